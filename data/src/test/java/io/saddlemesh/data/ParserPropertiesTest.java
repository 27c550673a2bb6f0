package io.saddlemesh.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.protocol.layout.Layout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded random files, cut into chunks at random sizes. A failure names its seed. */
class ParserPropertiesTest {
  private static final int SEEDS = 150;
  private static final String[] LINE_ENDS = {"\n", "\r\n", "\r"};
  private static final String[] REMARKS = {
    "plain", "a,b;c|d", "two\nlines", "say \"hi\"", "1 2\t3", "é\r\n\"", ""
  };

  @TempDir Path folder;
  private Random random;

  private SampleFiles samples(int seed) {
    random = new Random(seed * 7919L);
    return new SampleFiles(folder).inChunksOf(32 + random.nextInt(600));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private double[][] matrix(double density) {
    double[][] rows =
        new double[1 + random.nextInt(random.nextInt(10) == 0 ? 600 : 40)][2 + random.nextInt(6)];
    for (double[] row : rows) {
      Arrays.setAll(
          row,
          c ->
              random.nextDouble() > density
                  ? 0
                  : random.nextBoolean() ? random.nextInt(2000) - 1000 : random.nextGaussian());
    }
    return rows;
  }

  private static Object[] arrays(DesignMatrix rows) {
    return new Object[] {rows.targets(), rows.values(), rows.starts(), rows.columns()};
  }

  private static String quoted(String cell) {
    return '"' + cell.replace("\"", "\"\"") + '"';
  }

  /** Writes columns x0, x1 and so on, then remark, then y. */
  private String table(double[][] rows) {
    String delimiter = pick(",", ";", "\t", "|", " ", ", ", " ; ", "   ");
    char mark = random.nextBoolean() ? '.' : ',';
    boolean quoteAll = random.nextInt(4) == 0 || delimiter.indexOf(mark) >= 0;
    StringBuilder text = new StringBuilder(pick("", "", "A title\n\n", "# made by a program\n"));
    int last = rows[0].length - 1;
    for (int c = 0; c < last; c++) {
      text.append(pick("x" + c, quoted(" X" + c))).append(delimiter);
    }
    text.append("remark").append(delimiter).append(pick("y", "Y", "\"y\""));
    for (double[] row : rows) {
      text.append(pick(LINE_ENDS)).append(random.nextInt(9) == 0 ? " " + pick(LINE_ENDS) : "");
      for (int c = 0; c <= last; c++) {
        String cell = Text.exact(row[c]).replace('.', mark);
        text.append(c == last ? quoted(pick(REMARKS)) + delimiter : "");
        text.append(quoteAll ? quoted(cell) : cell).append(c == last ? "" : delimiter);
      }
    }
    return text.append(pick("", "\n", "\r\n\r\n")).toString();
  }

  private String libsvm(double[][] rows, int first) {
    StringBuilder text = new StringBuilder(pick("", "# a comment, with: marks\n"));
    int last = rows[0].length - 1;
    for (double[] row : rows) {
      List<String> entries = new ArrayList<>();
      for (int c = 0; c < last; c++) {
        if (row[c] != 0 || row == rows[0]) {
          entries.add(pick(" ", "  ", "\t") + (c + first) + ":" + row[c]);
        }
      }
      if (random.nextInt(5) == 0) {
        Collections.shuffle(entries, random);
      }
      text.append(pick("", " "))
          .append(row[last])
          .append(pick("", " qid:7"))
          .append(String.join("", entries));
      text.append(pick("", " ", " # 9:9 \"")).append(pick(LINE_ENDS)).append(pick("", "", " \n"));
    }
    return text.toString();
  }

  @Test
  void anyDialectOfATableGivesItsNumbers() {
    for (int seed = 0; seed < SEEDS; seed++) {
      SampleFiles samples = samples(seed);
      double[][] rows = matrix(1);
      assertThat(SampleFiles.rows(samples.read(table(rows), "target=y ignore=remark")))
          .as("seed %s", seed)
          .isEqualTo(rows);
    }
  }

  @Test
  void anyFormOfLibsvmGivesItsNumbers() {
    for (int seed = 0; seed < SEEDS; seed++) {
      SampleFiles samples = samples(seed);
      double[][] rows = matrix(Math.min(1, 1.5 * random.nextDouble()));
      assertThat(SampleFiles.rows(samples.read(libsvm(rows, random.nextInt(2)), "")))
          .as("seed %s", seed)
          .isEqualTo(rows);
    }
  }

  @Test
  void theFirstFaultIsReportedWithItsLine() {
    for (int seed = 0; seed < SEEDS; seed++) {
      SampleFiles samples = samples(seed);
      double[][] rows = matrix(1);
      for (double[] row : rows) {
        row[0] = random.nextInt(20) == 0 || row == rows[rows.length - 1] ? -77_777 : 1;
        row[row.length - 1] = row[0];
      }
      boolean table = random.nextBoolean();
      String text = table ? table(rows) : libsvm(rows, 1);
      long line = text.substring(0, text.indexOf("-77777") + 1).lines().count();
      assertThatThrownBy(
              () -> samples.read(text, "loss=poisson" + (table ? " target=y ignore=remark" : "")),
              "seed %s",
              seed)
          .hasMessageContaining("rows.txt:" + line + ": the target is -77777");
    }
  }

  @Test
  void aDamagedFileGivesFiniteRowsOrARefusalAndNeverACrash() {
    byte[] damage = "\"\"\n\r,;:# \t-.e9\0é".getBytes(UTF_8);
    int refused = 0;
    for (int seed = 0; seed < 5 * SEEDS; seed++) {
      SampleFiles samples = samples(seed);
      double[][] rows =
          Arrays.stream(matrix(1)).limit(1 + random.nextInt(8)).toArray(double[][]::new);
      boolean table = random.nextBoolean();
      byte[] bytes = (table ? table(rows) : libsvm(rows, 1)).getBytes(UTF_8);
      for (int hits = random.nextInt(6); hits > 0; hits--) {
        bytes[random.nextInt(bytes.length)] = damage[random.nextInt(damage.length)];
      }
      String settings =
          table
              ? pick(
                  "target=y ignore=remark",
                  "target=1 features=2",
                  "target=y categorical=remark missing=drop",
                  "target=1 header=false footer=1",
                  "target=1 header=true skip=1")
              : pick("", "missing=drop", "loss=hinge positive=1");
      try {
        Table read =
            samples.read(
                Arrays.copyOf(
                    bytes, random.nextBoolean() ? bytes.length : random.nextInt(bytes.length)),
                settings);
        assertThat(
                Arrays.stream(read.examples(SampleFiles.layout(read)).values())
                    .allMatch(Double::isFinite))
            .as("seed %s", seed)
            .isTrue();
      } catch (BadInputException e) {
        assertThat(e).as("seed %s", seed).hasMessageContaining("rows.txt");
        refused++;
      }
    }
    assertThat(refused).isBetween(SEEDS, 5 * SEEDS - 25);
  }

  @Test
  void aWrittenShardReadsBackBitForBit() throws IOException {
    for (int seed = 0; seed < SEEDS / 3; seed++) {
      SampleFiles samples = samples(seed);
      double[][] rows = matrix(random.nextDouble());
      Table whole =
          random.nextBoolean()
              ? samples.read(libsvm(rows, random.nextInt(2)), "")
              : samples.read(table(rows), "target=y ignore=remark");
      Layout layout = SampleFiles.layout(whole);
      for (Table shard :
          whole.split(RowSplit.valueOf(pick("BLOCKS", "INTERLEAVED", "BY_TARGET")), 3)) {
        Table copy = Tables.read(shard.writeTo(folder), SampleFiles.model("squared"));
        assertThat(Arrays.deepEquals(arrays(copy.examples(layout)), arrays(shard.examples(layout))))
            .as("seed %s", seed)
            .isTrue();
      }
    }
  }
}
