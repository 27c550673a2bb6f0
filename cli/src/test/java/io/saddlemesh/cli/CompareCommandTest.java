package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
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

  /** The cells of curves.csv for one run, from the seed on. Its label must hold no comma. */
  private List<List<String>> curve(String label) throws IOException {
    return Files.readAllLines(folder.resolve("out/curves.csv")).stream()
        .filter(line -> line.startsWith(label + ","))
        .map(line -> List.of(line.substring(label.length() + 1).split(",", -1)))
        .toList();
  }

  /** The figures of one curve on the page. */
  private JsonNode plotted(String label, String figure) throws IOException {
    String page = Files.readString(folder.resolve("out/report.html"));
    String data = page.substring(page.indexOf("{\"runs\":"));
    return new ObjectMapper().readTree(data).get("costs").get("curves").get(label).get(figure);
  }

  /** From 0, a step of ½ takes the agents to 0.5 and 1.5 in one round; the optimum is 2. */
  @Test
  void theCurvesHoldEveryFigureAndTheLastRound() throws IOException {
    String[] options = {
      "--method", "subgradient,pg-extra", "--vary", "method.step=0.5", "--rounds", "105"
    };
    assertThat(compare(PAIR.formatted(3) + "reference: 2", options)).as(said).isZero();
    assertThat(folder.resolve("out/curves.csv"))
        .content()
        .startsWith(
            "run,seed,round,exchanges,bytes,oracle_calls,residual,objective_gap,disagreement,delta\n");
    List<List<String>> curve = curve("subgradient step=0.5");
    assertThat(curve.get(0)).containsExactly("0", "0", "0", "0", "0", "1", "4", "0", "");
    assertThat(curve.get(1))
        .containsExactly("0", "1", "1", "16", "2", "" + Math.sqrt(2.5 / 8), "1", "0.5", "");
    assertThat(curve).hasSize(102);
    assertThat(curve("pg-extra step=0.5").get(101)).startsWith("0", "105", "105", "1680", "420");
  }

  /** prox projects its start before round 0, so its trace begins a thousand times nearer. */
  @Test
  void thePlotAndTheTableHaveOneResidual() throws IOException {
    String yaml = PAIR.formatted(3).replace("}}", "}, set: {kind: box, upper: 3}, start: 1002}");
    assertThat(
            compare(
                yaml + "reference: 2", "--method", "prox,pd", "--rounds", "5", "--accuracy", "0.1"))
        .as(said)
        .isZero();
    assertThat(plotted("prox", "residual").get(0).get(0).asDouble()).isEqualTo(1e-3);
    for (String row : rows()) {
      List<String> cells = List.of(row.split(",", -1));
      assertThat(plotted(cells.get(0), "residual").get(0).get(5).asDouble())
          .isEqualTo(Double.parseDouble(cells.get(2)));
    }
  }

  @Test
  void aWideProblemHasAResidualCurve() throws IOException {
    String yaml = PAIR.formatted(3) + "dimension: 1001\nreference: 2";
    assertThat(compare(yaml, "--method", "pd", "--rounds", "20")).as(said).isZero();
    assertThat(plotted("pd", "residual").get(0)).hasSize(21).allMatch(JsonNode::isNumber);
  }

  /** With the curvature L at both agents, the step 1/L reaches the optimum in one round. */
  @ParameterizedTest
  @CsvSource({"5, 0.2", "1e9, 1e-9", "1e-3, 1000"})
  void tuningFindsTheBestStepAtAnyScale(String curvature, String step) throws IOException {
    String yaml = PAIR.formatted(1).replace("1}", "1, weight: " + curvature + "}");
    assertThat(compare(yaml + "reference: 1", "--method", "pg-extra", "--tune", "--rounds", "20"))
        .as(said)
        .isZero();
    assertThat(rows())
        .allMatch(row -> row.startsWith("pg-extra (step " + step + "),") && row.endsWith(",1,16"));
    assertThat(compare(yaml, "--tune", "--vary", "method.step=1,2")).isEqualTo(2);
  }

  @Test
  void seedsGiveAMedianAndABand() throws IOException {
    String yaml = PAIR.formatted(3) + "reference: 2\nmethod: pd\nstop: {rounds: 30}\nseed: 7\n";
    for (String chance : List.of("links: {loss: 0.5}", "oracle: random")) {
      assertThat(compare(yaml + chance, "--method", "pd", "--seeds", "3", "--overwrite"))
          .as(said)
          .isZero();
      List<List<String>> ends =
          curve("pd").stream().filter(cells -> cells.get(1).equals("30")).toList();
      assertThat(ends).map(cells -> cells.get(0)).containsExactly("7", "8", "9");
      List<Double> errors =
          ends.stream().map(cells -> Double.valueOf(cells.get(5))).sorted().distinct().toList();
      assertThat(plotted("pd", "residual"))
          .map(line -> line.get(30).asDouble())
          .containsExactly(errors.get(1), errors.get(2), errors.get(0));
      assertThat(rows().get(0)).startsWith("pd,completed," + errors.get(1) + ",");
    }
  }

  @Test
  void theFilesOwnMethodNeedNotSuitAVariantsGraph() throws IOException {
    Files.writeString(folder.resolve("rows.csv"), "x,y\n" + "1,2\n1,3\n1,7\n".repeat(8));
    String yaml =
        """
        graph: {kind: ring, agents: 4}
        model: {loss: squared, intercept: false}
        data: {file: rows.csv, target: y}
        method: {name: pg-extra, step: 0.03}
        stop: {rounds: 50}
        """;
    String graph = "graph={kind: ring, agents: 3, direction: keep}";
    assertThat(compare(yaml, "--method", "push-pull", "--vary", graph)).as(said).isZero();
    assertThat(rows()).isNotEmpty().noneMatch(row -> row.contains("refused"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"graph={kind: ring},{kind: complete} | 64 | 96", "graph.agents=2,8 | 16 | 128"})
  void aSharedFileIsSplitOverEveryGraph(String variation, String first, String second)
      throws IOException {
    Files.writeString(folder.resolve("rows.csv"), "x,y\n" + "1,2\n1,3\n1,7\n".repeat(8));
    String yaml =
        """
        graph: {kind: ring, agents: 4}
        model: {loss: squared, intercept: false}
        data: {file: rows.csv, target: y}
        method: {name: pg-extra, step: 0.03}
        stop: {rounds: 300}
        """;
    assertThat(compare(yaml, "--vary", variation, "--accuracy", "1e-6")).as(said).isZero();
    assertThat(rows()).hasSize(2).noneMatch(row -> row.endsWith(","));
    assertThat(Files.readAllLines(folder.resolve("out/curves.csv")))
        .filteredOn(line -> line.contains(",0,1,1,"))
        .map(line -> line.replaceFirst(".*,0,1,1,(\\d+),.*", "$1"))
        .containsExactly(first, second);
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
          --seeds    | 0                   | from 1 to 100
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

  @Test
  void aSectionKeepsTheKeysVariedWithinItAndNoKeyIsSetTwice() throws IOException {
    String yaml = PAIR.formatted(3) + "reference: 2\nmethod: pd\nstop: {rounds: 5}";
    assertThat(compare(yaml, "--vary", "links.loss=0.5", "--vary", "links={delay: 1}"))
        .as(said)
        .isZero();
    assertThat(folder.resolve("out/1-pd-loss-0.5-links-delay-1/result.json"))
        .content()
        .contains("\"loss\": 0.5", "\"delay\": 1");
    for (String other :
        List.of(
            "--vary=method.step.scale=2",
            "--vary=method.step=2",
            "--method={name: pd, step: {scale: 2}}")) {
      assertThat(compare(yaml, "--vary=method.step.scale=1", other)).isEqualTo(2);
      assertThat(said).contains("method.step.scale is set twice");
    }
  }

  @Test
  void aConvergedRunExposesAWrongReference() throws IOException {
    assertThat(compare(PAIR.formatted(3) + "reference: 5", "--method=prox")).isZero();
    assertThat(said)
        .contains("prox converged at e = 6e-1, which contradicts")
        .doesNotContain("--tune");
    assertThat(compare(PAIR.formatted(3) + "reference: 2", "--method=prox", "--overwrite"))
        .isZero();
    assertThat(said).doesNotContain("contradicts");
  }

  @Test
  void anEpsilonThatDiffersUnaskedIsRemarkedOn() throws IOException {
    String yaml =
        PAIR.formatted(3) + "reference: 2\nmethod: {name: pd, epsilon: 0.1}\nstop: {rounds: 5}";
    assertThat(compare(yaml, "--method=prox,pd,npd,subgradient")).isZero();
    assertThat(said).contains("differ in ε: 0.1 for pd; 3/(k+1) for npd, subgradient.");
    assertThat(compare(yaml, "--method=pd,npd", "--vary=method.epsilon=1,2", "--overwrite"))
        .isZero();
    assertThat(said).doesNotContain("differ in ε");
  }

  @Test
  void overwritingDeletesOnlyWhatTheEarlierComparisonWrote() throws IOException {
    String yaml = PAIR.formatted(3) + "reference: 2\nstop: {rounds: 5}";
    assertThat(compare(yaml, "--method=pd,npd,{name: pd, step: {scale: 1, power: 1}}")).isZero();
    Path out = folder.resolve("out");
    Files.writeString(out.resolve("2-npd/notes.txt"), "mine");
    Files.writeString(Files.createDirectory(out.resolve("4-mine")).resolve("result.json"), "{}");
    assertThat(compare(yaml, "--method=pd", "--overwrite")).isZero();
    assertThat(out.toFile().list((parent, name) -> name.matches("\\d.*")))
        .containsExactlyInAnyOrder("1-pd", "2-npd", "4-mine");
    assertThat(out.resolve("2-npd").toFile().list()).containsExactly("notes.txt");
    assertThat(out.resolve("1-pd/result.json")).exists();
  }
}
