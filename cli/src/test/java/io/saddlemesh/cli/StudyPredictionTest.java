package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The expected values are those of R's predict, on the pooled rows. */
class StudyPredictionTest {
  private static final String HEADER = "health,chronic_diseases,deductible,site\n";

  @TempDir static Path folder;

  private record Output(int exit, List<String> lines, String errors) {
    double number(int line, int column) {
      return Double.parseDouble(lines.get(line).split(",", -1)[column]);
    }
  }

  private static Output saddlemesh(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    int exit = Main.execute(new PrintWriter(out, true), new PrintWriter(err, true), words);
    return new Output(exit, out.toString().lines().toList(), err.toString());
  }

  private static Output predict(String model, String rows, Object... options) throws IOException {
    Path data = Files.writeString(folder.resolve("new.csv"), HEADER + rows);
    Stream<Object> command = Stream.of("predict", folder.resolve("out").resolve(model), data);
    return saddlemesh(Stream.concat(command, Stream.of(options)).toArray());
  }

  @BeforeAll
  static void fit() throws IOException {
    String study =
        """
        version: 1
        graph: {kind: path}
        agents: {north: {data: 'DATA/visits-north.csv'}, south: {data: 'DATA/visits-south.csv'}}
        analyses:
          rate:
            formula: "visits ~ health + site + cut(chronic_diseases, c(-1, 10, Inf)) + offset(log(1 + deductible))"
            family: poisson
          any: {formula: "visits > 0 ~ ns(chronic_diseases, knots = 10, Boundary.knots = c(3, 20))", family: binomial}
          health: {formula: "health ~ chronic_diseases", family: multinomial}
        """
            .replace("DATA", Path.of("../examples/data").toAbsolutePath().toString());
    Path file = Files.writeString(folder.resolve("study.yaml"), study);
    Output run = saddlemesh("run", file, "--mode", "memory", "--out", folder.resolve("out"));
    assertThat(run.exit()).as(run.errors()).isZero();
  }

  @Test
  void appliesTheLevelsKnotsAndOffsetsOfTheFit() throws IOException {
    String row = "good,30,1,south\n";

    assertThat(predict("rate", row).number(1, 0)).isCloseTo(5.299263, within(1e-5));
    Output any = predict("any", row);
    assertThat(any.lines().get(1)).startsWith("TRUE,");
    assertThat(any.number(1, 1)).isCloseTo(0.856261, within(1e-5));
    Output health = predict("health", row);
    assertThat(health.lines().get(0)).startsWith("label,probability:excellent,probability:fair,");
    assertThat(health.number(1, 2)).isCloseTo(0.242873, within(1e-5));
  }

  @Test
  void refusesAnUnseenLevelWithItsLine() throws IOException {
    Output refused = predict("rate", "good,3,1,south\ngood,3,1,coast\n");

    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.errors()).contains("new.csv:3: site has a level", "north, south");
  }

  @Test
  void leavesARowWithAMissingValueEmptyOnlyIfAsked() throws IOException {
    String rows = "good,999,1,south\ngood,30,1,south\n";

    assertThat(predict("rate", rows, "--missing-values", 999).errors())
        .contains("new.csv:2:", "--allow-missing");
    Output allowed = predict("rate", rows, "--missing-values", 999, "--allow-missing");
    assertThat(allowed.lines().get(1)).isEqualTo("\"\"");
    assertThat(allowed.number(2, 0)).isCloseTo(5.299263, within(1e-5));
  }

  @Test
  void namesTheModelsOfAStudy() throws IOException {
    assertThat(predict("", "").errors()).contains("name the folder of one of its models", "rate");
  }
}
