package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every example through the packaged jar. The answers come from central solvers. */
class ExamplesIT {
  private static final Path ROOT = Path.of(System.getProperty("saddlemesh.root"));

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("examples")
  void anExampleGivesItsKnownAnswer(String name) throws Exception {
    JsonNode result = run(name);
    assertThat(result.get("status").asText())
        .isEqualTo(name.matches("(paper|inexact|scaling).*") ? "completed" : "converged");
    switch (name) {
      case "paper.yaml" -> assertThat(paperError(result)).isLessThan(1e-4);
      case "paper-npd.yaml" -> assertThat(paperError(result)).isLessThan(1e-6);
      case "paper-npd-as-printed.yaml" -> assertThat(paperError(result)).isBetween(0.28, 0.30);
      case "inexact.yaml" ->
          assertThat(result.at("/suboptimality/delta").asDouble()).isCloseTo(5 * 0.1, within(1e-5));
      case "scaling.yaml" -> expectObjective(result, 52.68154743);
      case "visits.yaml" -> expectObjective(result, -210.8082269816807);
      case "visits-inference.yaml" ->
          assertThat(result.at("/inference/standard_errors/0").asDouble())
              .isCloseTo(0.032315883, within(1e-7));
      case "study.yaml" ->
          assertThat(result.get("analyses").findValuesAsText("status"))
              .hasSize(6)
              .containsOnly("answered");
      case "cohort.yaml" ->
          assertThat(result.get("analyses").findValuesAsText("status"))
              .hasSize(8)
              .containsOnly("answered");
      case "heart.yaml" -> {
        expectObjective(result, 122.48783149639392);
        assertThat(result.get("x")).hasSize(14).filteredOn(x -> x.asDouble() == 0).hasSize(4);
      }
      case "engel.yaml" -> {
        expectObjective(result, 3391.9837110282483);
        expectX(result, 0.6862994803719054, 67.35087208012978);
      }
      case "meeting-point.yaml" -> {
        expectObjective(result, 29.65300117947213);
        expectX(result, Math.sqrt(7 * 7 - 3.5 * 3.5), 3.5);
      }
      case "dispatch.yaml" -> {
        expectObjective(result, -8194.3561212702);
        expectX(result, 9.148262570618064);
      }
      case "ramped-dispatch.yaml" -> expectObjective(result, -97057.6172577796);
      case "power-flow.yaml" -> expectObjective(result, 2051.526309);
      case "farmer.yaml" -> {
        expectObjective(result, 3 * 108_390);
        expectX(result, 170, 80, 250);
      }
      default -> fail("%s has no known answer in this test", name);
    }
  }

  static List<String> examples() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("examples"))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".yaml"))
          .sorted()
          .toList();
    }
  }

  private JsonNode run(String name) throws IOException, InterruptedException {
    Path out = folder.resolve("out");
    Path log = folder.resolve("log.txt");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                ROOT.resolve("cli/target/saddlemesh.jar").toString(),
                "run",
                ROOT.resolve("examples").resolve(name).toString(),
                "--mode",
                "memory",
                "--out",
                out.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("%s ends", name).isTrue();
      assertThat(process.exitValue()).as("%s", Files.readString(log)).isZero();
    } finally {
      process.destroyForcibly();
    }
    return new ObjectMapper().readTree(out.resolve("result.json").toFile());
  }

  /** The paper's e(k) at the last round. */
  private static double paperError(JsonNode result) {
    double start = IntStream.of(1, 0, 5, -1, 3, 2, 6, -2, -3, -4).map(x -> (x - 5) * (x - 5)).sum();
    assertThat(result.get("agents")).hasSize(10);
    double end = 0;
    for (JsonNode agent : result.get("agents")) {
      end += Math.pow(agent.at("/x/0").asDouble() - 5, 2);
    }
    return Math.sqrt(end / start);
  }

  private static void expectObjective(JsonNode result, double optimum) {
    assertThat(result.get("objective").asDouble()).isCloseTo(optimum, withinPercentage(1e-4));
  }

  private static void expectX(JsonNode result, double... x) {
    assertThat(result.get("x")).hasSize(x.length);
    for (int i = 0; i < x.length; i++) {
      assertThat(result.get("x").get(i).asDouble()).isCloseTo(x[i], within(1e-4 * Math.abs(x[i])));
    }
  }
}
