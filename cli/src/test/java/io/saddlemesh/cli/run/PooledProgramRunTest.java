package io.saddlemesh.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.saddlemesh.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs of one pooled file, in which a semicolon stands for the end of a line. */
class PooledProgramRunTest {
  private static final String MIX = "max;3 x + 2 y;st;a: x + y <= 4;b: x + 3 y <= 9;c: x <= 3";

  @TempDir Path folder;
  private String said;

  private String graph = "{kind: path, agents: [a, b, c]}";

  private int run(String model, String settings, String... options) throws IOException {
    String end = model.endsWith("ENDATA") ? "\n" : "\nend\n";
    Files.writeString(folder.resolve("model.lp"), model.replace(';', '\n') + end);
    Path problem =
        Files.writeString(
            folder.resolve("problem.yaml"),
            "graph: " + graph + "\nprogram: {file: model.lp}\n" + settings);
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    Stream<String> command =
        Stream.of(
            "run", problem.toString(), "--mode", "memory", "--out", folder.resolve("out") + "");
    int code =
        Main.execute(out, out, Stream.concat(command, Stream.of(options)).toArray(String[]::new));
    said = text.toString();
    return code;
  }

  private JsonNode read(String file) throws IOException {
    return new ObjectMapper().readTree(folder.resolve("out").resolve(file).toFile());
  }

  private void assertOptimum(String model, double objective) throws IOException {
    assertThat(run(model, "")).as(said).isZero();
    assertThat(read("result.json").get("objective").asDouble())
        .isCloseTo(objective, withinPercentage(1e-4));
  }

  /** The first solve follows a ray of these equations, in whose rounding they seem to hold. */
  @Test
  void theLeastShortfallProvesInfeasibilityAfterAStall() throws IOException {
    String leftSides =
        """
        x0 - x2 + x5 + x7 - x11 - x28, x2 + x4 + x20 + x23, x1 - x24,
        x12 + x15, x0 + x3 - x5 + x8 - x13 + x24, - x0 - x1 - x2 + x5 - x15 - x16 - x20 - x28,
        - x7 + x8 - x12 + x22 - x24, - x0 + x10 + x18 - x19 - x22 - x25 - x26, x9 + x13 - x22 + x26,
        - x18 - x21 - x27, x3 - x4 - x10 + x14, - x5 + x11,
        x6 + x26 + x28, - x3 - x6 - x17 + x24 + x25, x14 + x21 - x23 + x27 + x28,
        x2 - x8 + x22, x18 + x27, - x9 + x17,
        - x3 - x8 - x14 + x16 + x19
        """;
    List<String> names = IntStream.rangeClosed(0, 28).mapToObj(j -> "x" + j).toList();
    String rows = leftSides.replace("\n", " ").replace(",", " = 0;") + " = 0";
    String bounds = String.join(" >= 1;", names) + " >= 1";
    graph = "{kind: star, agents: [a, b]}";

    run("min;" + String.join(" + ", names) + ";st;" + rows + ";bounds;" + bounds, "");

    assertThat(read("result.json").get("status").asText()).as(said).isEqualTo("infeasible");
    assertThat(read("agents/a.json").get("shortfalls")).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          min;2 x + s;st;n: x >= 3;v: s <= -5.6e-17                             | 6     | right side of v
          max;x + s;st;n: x <= 500;v: s <= -1.2e-13                             | 500   | right side of v
          max;x + s;st;n: x <= 5;v: s - t >= 5.6e-17;w: s - t <= 0;u: t <= 1    | 6     | right side of v
          min;2 x + s;st;n: x >= 3;bounds;0 <= s <= -5.6e-17                    | 6     | bound on s
          min;2 x - 5.6e-17 s;st;n: x >= 3;v: s - x >= 0                        | 6     | cost of s
          min;k + 5 g;st;d: s - k <= 0;n: t + 2.4e-16 k <= 0;l: s + g = 9       | 9     | of k in n
          min;k + 5 g;st;d: s - k <= 0;n: 2.4e-16 k <= 0;l: s + g = 9           | 9     | of k in n
          min;- x + [ x^2 + 2.0000001 x * y + y^2 ]/2;st;n: x + y <= 5          | -0.5  | multiplied by
          min;- x + y + [ x^2 - 1e-17 y^2 ]/2;st;n: x + y <= 5                  | -0.5  | tiny quadratic
          min;x + 2 y;st;a: x = 0.33333333;b: y = 0.66666666;c: x + y = 1       | 1.666667 | its rounding
          min;x + y;st;a: x + y >= 2;bounds;x <= 1.33333333;y <= 0.66666666     | 2     | its rounding
          """)
  void roundingIsForgivenWithAWarning(String model, double objective, String warning)
      throws IOException {
    assertOptimum(model, objective);
    assertThat(read("result.json").get("warnings").toString()).contains(warning);
    assertThat(read("agents/a.json").get("variables").has("")).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          min;2 x + y;st;a: x >= 3e-17;b: x + y >= 5e-17                        | 8e-17
          min;2e-17 x + 1e-17 y;st;a: x >= 3;b: x + y >= 5                      | 8e-17
          min;2 x + y;st;a: 1e-17 x >= 3e-17;b: 1e-17 x + 1e-17 y >= 5e-17      | 8
          min;2 x + y;st;a: x >= 3;b: 1e-17 x + 1e-17 y >= 5e-17                | 8
          min;2 x + 1e-17 y;st;a: x >= 3;b: x + 1e-17 y >= 5                    | 8
          min;2 x + 1e17 y;st;a: x >= 3;b: y >= 2e-17;c: x + y <= 9             | 8
          min;2 x + y;st;a: x >= 3e-12;b: x + y >= 5e-12;bounds;x <= 1e9        | 8e-12
          """)
  void tinyUnitsAreSolvedAsWritten(String model, double objective) throws IOException {
    assertOptimum(model, objective);
    assertThat(read("result.json").get("warnings")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          min;x;st;a: x >= 3e-17;b: x <= 2e-17                                  | infeasible
          min;x;st;a: x >= 1000000001;b: x <= 1000000000                        | infeasible
          min;x;st;a: x >= 1.000001;b: x <= 1                                   | infeasible
          min;1e-17 x - 2e-17 y;st;a: x + y >= 1                                | unbounded
          min;[ x^2 + 2.01 x * y + y^2 ]/2;st;a: x + y >= 1                     | is not convex
          """)
  void moreThanRoundingIsNotForgiven(String model, String verdict) throws IOException {
    assertThat(run(model, "")).isNotZero();
    assertThat(said).contains(verdict);
  }

  /** The file is named model.lp, but its content tells the format. */
  @Test
  void aTinyNegativeUpperBoundInMpsLeavesTheLowerBoundAtZero() throws IOException {
    assertOptimum(
        "NAME;ROWS; N c; G n;COLUMNS; x c 1 n 1; s c 5 n 1;RHS; r n 3;BOUNDS; UP b s -2.4e-13;ENDATA",
        3);
    assertThat(read("agents/a.json").get("warnings").toString()).contains("a bound on s");
  }

  @Test
  void aSolveWithWiderLimitsResumesToTheSameBits() throws IOException {
    String model = "min;x + 2 y;st;a: x = 0.33333333;b: y = 0.66666666;c: x + y = 1";
    assertThat(run(model, "")).isZero();
    JsonNode undisturbed = read("agents/a.json");
    long rounds = read("result.json").get("rounds").asLong();
    assertThat(run(model, "stop: {max-rounds: " + (rounds - 9) + "}", "--overwrite")).isEqualTo(3);
    assertThat(run(model, "stop: {max-rounds: " + (rounds - 1) + "}", "--resume")).isEqualTo(3);
    assertThat(run(model, "", "--resume")).isZero();
    JsonNode again = ((ObjectNode) read("agents/a.json")).without("run");
    assertThat(again).isEqualTo(((ObjectNode) undisturbed).without("run"));
  }

  @Test
  void aPooledFileDoesNotGoWithAnAgentsOwn() throws IOException {
    assertThat(run(MIX, "agents: {a: {program: {file: model.lp}}}")).isEqualTo(2);
    assertThat(said).contains("the programme on line 2 is shared out already");
  }

  /** An iteration takes six rounds here, so these limits fall in every phase of one. */
  @Test
  void atALimitThePartiesGetPartsOfOnePoint() throws IOException {
    for (int rounds = 24; rounds < 30; rounds++) {
      assertThat(run(MIX, "stop: {max-rounds: " + rounds + "}", "--overwrite")).isEqualTo(3);
      assertThat(said).contains("has a primal residual of", "(at the best point, not certified)");
      JsonNode result = read("result.json");
      double total = 0;
      for (String agent : new String[] {"a", "b", "c"}) {
        JsonNode own = read("agents/" + agent + ".json");
        assertThat(own.get("certified").asBoolean(true)).isFalse();
        assertThat(own.at("/residuals/gap").asDouble()).isPositive();
        assertThat(own.at("/variables/x")).isEqualTo(result.at("/x/0"));
        total += own.get("objective").asDouble();
      }
      assertThat(result.get("objective").asDouble()).isCloseTo(total, within(1e-12));
      assertThat(total).isCloseTo(11, within(0.5));
    }
  }

  @Test
  void aRunThatMeetsItsTimeLimitResumesToTheSameBits() throws IOException {
    assertThat(run(MIX, "")).isZero();
    JsonNode undisturbed = read("agents/a.json");
    assertThat(run(MIX, "stop: {time: 0.001ms}", "--overwrite")).as(said).isEqualTo(3);
    assertThat(read("result.json").get("status").asText()).isEqualTo("time-limit");
    assertThat(run(MIX, "stop: {time: 1h}", "--resume")).as(said).isZero();
    assertThat(said).contains("resuming from round");
    JsonNode resumed = ((ObjectNode) read("agents/a.json")).without("run");
    assertThat(resumed).isEqualTo(((ObjectNode) undisturbed).without("run"));
  }
}
