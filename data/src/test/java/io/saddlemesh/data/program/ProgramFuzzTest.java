package io.saddlemesh.data.program;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.data.program.ProgramWriter.Format;
import io.saddlemesh.optim.program.QuadraticProgram;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProgramFuzzTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final String[] INSERTIONS =
      ("\n| |\t|:|::|[|]|(|)|^|*|/|\\|$|-|+|<=|=|->|.|e|0|1e999|1e20|inf|NaN|é|\0|free|\nst\n|\nend\n"
              + "|\nRHS\n|\nQMATRIX\n|\nOBJNAME obj\n|\nROWS\n| 'MARKER' |\n FX |\n N |\u2003")
          .split("\\|", -1);

  private final Random random = new Random(1);
  @TempDir Path folder;

  /** A nonzero multiple of 1/8, so that ranges are exact and fit the fields of fixed MPS. */
  private double number() {
    return random.nextInt(1, 800) / (random.nextBoolean() ? 8.0 : -8.0);
  }

  private String name(Format format, int index) {
    String[] shapes = {
      "x%", "e%", "f[a,%]", "g(-%)", "_%.b", format == Format.FIXED_MPS ? "a %" : "é%"
    };
    return shapes[random.nextInt(shapes.length)].replace("%", Integer.toString(index));
  }

  private QuadraticProgram program(Format format) {
    int count = random.nextInt(1, 6);
    List<QuadraticProgram.Variable> variables = new ArrayList<>();
    List<QuadraticProgram.Product> products = new ArrayList<>();
    for (int j = 0; j < count; j++) {
      double lower = random.nextBoolean() ? number() : -INFINITY;
      double upper = random.nextBoolean() ? number() : INFINITY;
      variables.add(new QuadraticProgram.Variable(name(format, j), number(), lower, upper, 0));
      if (random.nextBoolean()) {
        products.add(new QuadraticProgram.Product(j, random.nextInt(j, count), number(), 0));
      }
    }
    List<QuadraticProgram.Row> rows = new ArrayList<>();
    for (int i = random.nextInt(5); i > 0; i--) {
      int[] columns = IntStream.range(0, count).filter(j -> random.nextBoolean()).toArray();
      double[] values = Arrays.stream(columns).mapToDouble(j -> number()).toArray();
      double side = number();
      double[][] limits = {{side, side}, {side, INFINITY}, {-INFINITY, side}, {side, side + 2.5}};
      double[] limit = limits[random.nextInt(limits.length)];
      rows.add(new QuadraticProgram.Row(name(format, i), columns, values, limit[0], limit[1], 0));
    }
    return new QuadraticProgram(random.nextBoolean(), number(), variables, products, rows);
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @EnumSource
  void randomProgrammesReadBackEqual(Format format) throws IOException {
    for (int trial = 0; trial < 300; trial++) {
      QuadraticProgram program = program(format);
      String text = ProgramWriter.write(program, format, random);
      byte[] bytes = random.nextBoolean() ? gzip(text) : text.getBytes(UTF_8);
      assertThat(Reading.of(folder, bytes).parts()).as(text).isEqualTo(Reading.parts(program));
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyTruncationIsRefused(Format format) throws IOException {
    String text = ProgramWriter.write(program(format), format, random);
    for (byte[] whole : List.of(text.getBytes(UTF_8), gzip(text))) {
      for (int length = 0; length < whole.length; length++) {
        byte[] cut = Arrays.copyOf(whole, length);
        assertThatThrownBy(() -> Reading.of(folder, cut)).isInstanceOf(BadInputException.class);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aMutatedFileIsRefusedOrGivesAValidProgramme(Format format) {
    int trials = 2000;
    int refused = 0;
    for (int trial = 0; trial < trials; trial++) {
      StringBuilder text = new StringBuilder(ProgramWriter.write(program(format), format, random));
      for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(4), INSERTIONS[random.nextInt(INSERTIONS.length)]);
      }
      try {
        assertValid(Reading.of(folder, text.toString()).program());
      } catch (BadInputException e) {
        assertThat(e).hasMessageStartingWith(folder.resolve("model") + ":");
        refused++;
      }
    }
    assertThat(refused).isStrictlyBetween(0, trials);
  }

  private static void assertValid(QuadraticProgram program) {
    assertThat(program.constant()).isFinite();
    assertThat(program.variables())
        .allMatch(v -> Double.isFinite(v.cost()) && v.lower() < INFINITY && v.upper() > -INFINITY)
        .map(QuadraticProgram.Variable::name)
        .doesNotHaveDuplicates();
    assertThat(program.products())
        .allMatch(p -> p.first() <= p.second() && Double.isFinite(p.coefficient()));
    assertThat(program.rows()).map(QuadraticProgram.Row::name).doesNotHaveDuplicates();
    for (QuadraticProgram.Row row : program.rows()) {
      assertThat(row.columns()).isSorted().doesNotHaveDuplicates();
      assertThat(Arrays.stream(row.values())).allMatch(v -> v != 0 && Double.isFinite(v));
      assertThat(row.lower() < INFINITY && row.upper() > -INFINITY).isTrue();
    }
  }
}
