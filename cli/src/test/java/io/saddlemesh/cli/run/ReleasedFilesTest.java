package io.saddlemesh.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlemesh.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files that a release wrote open in every later one. The README in released/ describes the stored
 * runs. Add to them, and never change them.
 */
@Timeout(120)
class ReleasedFilesTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  @TempDir Path scratch;

  /** The folders that hold a file of this name. */
  private static List<Path> foldersWith(String name) throws IOException {
    try (Stream<Path> files = Files.walk(RELEASED)) {
      return files.filter(file -> file.endsWith(name)).map(Path::getParent).sorted().toList();
    }
  }

  static List<Path> outputFolders() throws IOException {
    return foldersWith("result.json");
  }

  static List<Path> unfinishedRuns() throws IOException {
    return foldersWith("problem.yaml").stream()
        .filter(run -> !Files.exists(run.resolve("finished")))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("outputFolders")
  void aStoredResultIsReportedAndItsModelPredicts(Path out) throws IOException {
    execute("report", out, "--out", scratch.resolve("page.html"));
    assertThat(scratch.resolve("page.html")).content().contains(result(out).get("status").asText());

    if (result(out).hasNonNull("model")) {
      Path rows =
          Stream.of("rows.csv", "rows.libsvm", "north.csv")
              .map(out::resolveSibling)
              .filter(Files::exists)
              .findFirst()
              .orElseThrow();
      long count = Files.readAllLines(rows).stream().filter(ReleasedFilesTest::isRow).count();
      assertThat(execute("predict", out, rows, "--force").lines().filter(ReleasedFilesTest::isRow))
          .hasSize((int) count);
    }
  }

  private static boolean isRow(String line) {
    return line.matches("-?\\d[-+\\d.,:eEpq ]*");
  }

  @ParameterizedTest
  @MethodSource("unfinishedRuns")
  void aResumedRunReachesTheObjectiveOfAFreshOne(Path stored) throws IOException {
    Path out = resume(stored, 2000);
    Path fresh = scratch.resolve("fresh");
    execute("run", out.resolveSibling("problem.yaml"), "--mode", "memory", "--out", fresh);
    assertThat(result(out).get("objective").asDouble())
        .isCloseTo(result(fresh).get("objective").asDouble(), Percentage.withPercentage(1e-4));
  }

  /** A second-order solver may start again from its beginning, so only its answer is compared. */
  @ParameterizedTest
  @ValueSource(
      strings = {"newton", "masked", "newton-cg", "interior-point", "terms", "dropped-site"})
  void aSecondOrderSolverReachesTheReleasedOptimum(String name) throws IOException {
    assertReleasedOptimum(resume(release020(name), 2000));
  }

  @Test
  void inferenceGivesTheReleasedStandardErrors() throws IOException {
    Path out = resume(release020("inference"), 2000);
    assertReleasedOptimum(out);
    assertDigits(
        numbers(result(out).at("/inference/standard_errors")),
        numbers(result(finished(out)).at("/inference/standard_errors")),
        7);
  }

  @Test
  void aProgrammeGivesAPartyItsReleasedValuesAndPrices() throws IOException {
    Path out = resume(release020("programme"), 2000);
    assertReleasedOptimum(out);
    JsonNode actual = json(out.resolve("agents/west.json"));
    JsonNode released = json(finished(out).resolve("agents/west.json"));
    for (String part : List.of("variables", "duals")) {
      assertDigits(numbers(actual.get(part)), numbers(released.get(part)), 7);
    }
  }

  /** The next iterate depends on the stored multipliers, midpoints, metric and centre. */
  @ParameterizedTest
  @ValueSource(strings = {"admm-diagonal", "admm-centred"})
  void admmGoesOnFromTheStoredIterate(String name) throws IOException {
    Path out = resume(release020(name), 2000);
    int next = rounds(release020(name).resolve("out")) + 1;
    assertDigits(tracedX(out, next), tracedX(finished(out), next), 7);
    assertReleasedOptimum(out);
  }

  @ParameterizedTest
  @ValueSource(strings = {"npd", "own-method"})
  void aRunOfFixedLengthKeepsItsBits(String name) throws IOException {
    Path out = resume(release020(name), 60);
    assertReleasedIterates(out, 60);
    assertThat(result(out).get("x")).isEqualTo(result(finished(out)).get("x"));
  }

  /** The stop rule may start afresh, and so end the run in another round. */
  @Test
  void pdWithAToleranceKeepsItsBits() throws IOException {
    Path out = resume(release020("pd-tolerance"), 2000);
    assertReleasedIterates(out, Math.min(rounds(out), rounds(finished(out))));
    assertReleasedOptimum(out);
  }

  private static Path release020(String name) {
    return RELEASED.resolve("0.2.0").resolve(name);
  }

  /** Resumes a copy of a stored run with a higher round limit, and returns its output folder. */
  private Path resume(Path stored, int limit) throws IOException {
    Path copy = scratch.resolve("run");
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(stored.relativize(file)));
      }
    }
    Path out = copy.resolve("out");
    Path problem = copy.resolve("problem.yaml");
    String before = Files.readString(out.resolve("trace.csv"));
    int round = rounds(out);
    boolean siteReturns = result(out).has("coverage");
    Files.writeString(
        problem, Files.readString(problem).replace("rounds: " + round, "rounds: " + limit));

    List<Object> command =
        new ArrayList<>(List.of("run", problem, "--mode", "memory", "--out", out, "--resume"));
    if (Files.exists(copy.resolve("nids.jar"))) {
      command.addAll(List.of("--method-jar", copy.resolve("nids.jar")));
    }
    assertThat(execute(command.toArray()))
        .contains((siteReturns ? "going on" : "resuming") + " from round " + round);
    assertThat(out.resolve("trace.csv")).content().startsWith(before);
    return out;
  }

  private static void assertReleasedOptimum(Path out) throws IOException {
    JsonNode actual = result(out);
    JsonNode released = result(finished(out));
    for (String field : List.of("status", "variables", "changes")) {
      assertThat(actual.get(field)).as(field).isEqualTo(released.get(field));
    }
    assertDigits(
        numbers(actual.get("x")), numbers(released.get("x")), released.get("digits").asInt());
    double objective = released.get("objective").asDouble();
    double tolerance = released.at("/parameters/tolerance").asDouble();
    assertThat(actual.get("objective").asDouble())
        .isCloseTo(objective, within(tolerance * Math.abs(objective)));
  }

  private static void assertReleasedIterates(Path out, int last) throws IOException {
    for (int round = 0; round <= last; round++) {
      assertThat(tracedX(out, round))
          .as("x in round %d", round)
          .isNotEmpty()
          .containsExactly(tracedX(finished(out), round));
    }
  }

  /** Compares significant digits. A zero has none, so it is measured against 1. */
  private static void assertDigits(double[] actual, double[] released, int digits) {
    assertThat(actual).isNotEmpty().hasSameSizeAs(released);
    for (int j = 0; j < released.length; j++) {
      double size = released[j] == 0 ? 1 : Math.abs(released[j]);
      assertThat(actual[j])
          .as("entry %d", j)
          .isCloseTo(released[j], within(size * Math.pow(10, 1 - digits)));
    }
  }

  /** The x of every agent in a round of the trace, one after another. */
  private static double[] tracedX(Path out, int round) throws IOException {
    List<String> lines = Files.readAllLines(out.resolve("trace.csv"));
    String[] header = lines.get(0).split(",", -1);
    return lines.stream()
        .filter(line -> line.startsWith(round + ","))
        .map(line -> line.split(",", -1))
        .flatMapToDouble(
            cells ->
                IntStream.range(0, header.length)
                    .filter(column -> header[column].startsWith("x["))
                    .mapToDouble(column -> Double.parseDouble(cells[column])))
        .toArray();
  }

  private static String execute(Object... args) {
    StringWriter said = new StringWriter();
    PrintWriter both = new PrintWriter(said);
    int code =
        Main.execute(both, both, Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    assertThat(code).as(said.toString()).isZero();
    return said.toString();
  }

  private static Path finished(Path out) {
    return out.resolveSibling("finished");
  }

  private static int rounds(Path out) throws IOException {
    return result(out).get("rounds").asInt();
  }

  private static JsonNode result(Path out) throws IOException {
    return json(out.resolve("result.json"));
  }

  private static JsonNode json(Path file) throws IOException {
    return new ObjectMapper().readTree(file.toFile());
  }

  private static double[] numbers(JsonNode values) {
    return values.valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }
}
