package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.protocol.plan.MethodSpec;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class CompareCommandTest {
  private static final String PAIR =
      """
      graph: {kind: path}
      agents:
        a: {objective: {kind: squared-distance, center: 1}}
        b: {objective: {kind: squared-distance, center: %s}}
      """;

  @TempDir Path folder;
  private String said;

  private int compare(String yaml, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("problem.yaml"), yaml);
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    Stream<String> command =
        Stream.of("compare", file.toString(), "--out", folder.resolve("out").toString());
    int code =
        Main.execute(out, out, Stream.concat(command, Stream.of(options)).toArray(String[]::new));
    said = text.toString();
    return code;
  }

  private List<String> rows() throws IOException {
    return Files.readAllLines(folder.resolve("out/comparison.csv")).stream().skip(1).toList();
  }

  /** Two agents with one objective stay equal, so a step of ½ halves e in each round. */
  @Test
  void theCostsAreExactAndADivergingRunIsARow() throws IOException {
    String[] options = {
      "--method",
      "subgradient",
      "--vary",
      "method.step=0.5,5,1e9",
      "--rounds",
      "50",
      "--accuracy",
      "0.1,1e-3,1e-20"
    };
    assertThat(compare(PAIR.formatted(1) + "reference: 1", options)).as(said).isZero();
    assertThat(rows().subList(0, 3))
        .map(row -> row.replaceFirst("subgradient step=0.5,completed,[^,]+,", ""))
        .containsExactly("0.1,4,64", "0.001,10,160", "1.0E-20,,");
    assertThat(said)
        .containsPattern("step=0.5 +completed +8.9e-16 +4 +64 B +10 +160 B +- +-")
        .containsPattern("step=5 +diverging")
        .containsPattern("step=1e9 +diverged");
    assertThat(folder.resolve("out/report.html"))
        .content()
        .contains("\"label\":\"subgradient step=1e9\"", "160 B");
    assertThat(compare(PAIR.formatted(1), options)).isEqualTo(2);
    assertThat(said).contains("--overwrite");
  }

  @Test
  void byDefaultEveryMethodRunsAgainstTheAnswerOfProx() throws IOException {
    String yaml =
        PAIR.formatted("5}, set: {kind: box, upper: 2")
            + "method: {name: pg-extra, step: 0.5}\nstop: {rounds: 100}";
    assertThat(compare(yaml, "--accuracy", "1e-6")).as(said).isZero();
    assertThat(rows()).map(row -> row.split(",", 2)[0]).isEqualTo(MethodSpec.KINDS.names());
    assertThat(said)
        .contains("The reference is from prox", "b's set box")
        .containsPattern("pg-extra +completed +\\S+ +\\d+ ");
    assertThat(folder.resolve("out/6-pg-extra/result.json")).content().contains("\"scale\": 0.5");
  }

  @Test
  void withoutAnOptimumThereIsNoComparison() throws IOException {
    assertThat(
            compare(PAIR.formatted(1).replace("squared-distance, center", "linear, coefficients")))
        .isEqualTo(1);
    assertThat(said).contains("no reference", "unbounded");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --method   | pdd                 | did you mean 'pd'
          --method   | pd,pd               | twice
          --method   | {name: pd           | not a list of YAML values
          --vary     | links.los=1         | did you mean 'loss'
          --vary     | stop.rounds=1       | under method, links or graph
          --vary     | links.loss=         | a value is missing
          --accuracy | 2                   | below 1
          --rounds   | 0                   | from 1 to
          """)
  void badOptionsAreRefusedBeforeAnythingIsWritten(String option, String value, String words)
      throws IOException {
    assertThat(compare(PAIR.formatted(2), option, value)).isEqualTo(2);
    assertThat(said).contains(words);
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
