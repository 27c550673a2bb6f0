package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.protocol.ProtocolVersions;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The setting {@code oracle}, and the Δ that comes with it. */
@Timeout(120)
class InexactOracleTest {
  /** The optimum is 2, at b's bound. There a's slope is 1, so Lv* is (−1, 1), and f* is 16.5. */
  private static final String BOUNDED =
      """
      graph: {edges: [[a, b, 3]]}
      agents:
        a: {objective: {kind: squared-distance, center: 1}}
        b:
          objective: [{kind: squared-distance, center: 6}, {kind: l1, weight: 4}]
          set: {kind: box, lower: 2}
      """;

  @TempDir Path folder;
  private String said;

  private int run(String yaml, String out, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("problem.yaml"), yaml);
    StringWriter text = new StringWriter();
    PrintWriter writer = new PrintWriter(text, true);
    Stream<String> command = Stream.of("run", file.toString(), "--out", folder + "/" + out);
    int code =
        Main.execute(
            writer, writer, Stream.concat(command, Stream.of(options)).toArray(String[]::new));
    said = text.toString();
    return code;
  }

  private JsonNode result(String yaml) throws IOException {
    assertThat(run(yaml, "out", "--mode", "memory")).as(said).isZero();
    return new ObjectMapper().readTree(folder.resolve("out/result.json").toFile());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          worst  | 0.1                  | 0.5 | 0.001
          random | 0.1                  | 0   | 0.01
          worst  | {scale: 1, power: 1} | 0   | 0.003
          """)
  void theExampleShowsTheorems42And44(String oracle, String epsilon, double delta, double leeway)
      throws IOException {
    String yaml =
        Files.readString(Path.of("../examples/inexact.yaml"))
            .replace("oracle: worst", "oracle: " + oracle)
            .replace("epsilon: 0.1", "epsilon: " + epsilon)
            .replace("20000", "3000");
    JsonNode result = result(yaml);
    assertThat(result.at("/suboptimality/delta").asDouble()).isCloseTo(delta, within(leeway));
    assertThat(result.at("/epsilon/overruns").asLong()).isZero();
    assertThat(result.at("/parameters/oracle").asText()).isEqualTo(oracle);
  }

  @Test
  void deltaHasTheMultipliersAndTheLaplacianInIt() throws IOException {
    JsonNode result =
        result(
            BOUNDED
                + "oracle: worst\nmethod: {name: pd, step: 0.1, epsilon: 0.25}\nstop: {rounds: 3}");
    double a = result.at("/agents/a/x/0").asDouble();
    double b = result.at("/agents/b/x/0").asDouble();
    double objectives = Math.pow(a - 1, 2) / 2 + Math.pow(b - 6, 2) / 2 + 4 * b;
    assertThat(Math.abs(a - b)).isGreaterThan(0.1);
    assertThat(result.at("/suboptimality/delta").asDouble())
        .isCloseTo(objectives - 16.5 + (b - a) + 3 * Math.pow(a - b, 2), within(1e-5));
    assertThat(said).contains("(Nε = 0.5)");
  }

  @Test
  void aWrongReferenceGivesNoDelta() throws IOException {
    JsonNode result =
        result(BOUNDED + "oracle: worst\nmethod: pd\nstop: {rounds: 3}\nreference: 2.5");
    assertThat(result.has("suboptimality")).isFalse();
    assertThat(said).contains("there is no Δ");
  }

  @ParameterizedTest
  @CsvSource({"worst, npd", "random, pd", "random, subgradient"})
  void everyModeAndAResumedRunGiveTheSameBits(String oracle, String method) throws IOException {
    String yaml =
        BOUNDED + "oracle: %s\nseed: 5\nmethod: %s\nstop: {rounds: 40}".formatted(oracle, method);
    assertThat(run(yaml, "whole", "--mode", "memory")).as(said).isZero();
    assertThat(run(yaml.replace("40", "15"), "parts", "--mode", "grpc")).as(said).isZero();
    assertThat(run(yaml, "parts", "--mode", "grpc", "--resume")).as(said).isZero();
    assertThat(run(yaml.replace("oracle: " + oracle, ""), "plain", "--mode", "memory")).isZero();
    assertThat(Files.readString(folder.resolve("whole/trace.csv")))
        .isEqualTo(Files.readString(folder.resolve("parts/trace.csv")))
        .isNotEqualTo(Files.readString(folder.resolve("plain/trace.csv")));
  }

  @Test
  void aReleasedAgentMustUpgrade() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("p.yaml"), BOUNDED + "oracle: worst\nmethod: pd\nstop: {rounds: 3}");
    int needed = ProblemFile.read(file).settings().leastProtocol();
    assertThat(ProtocolVersions.refusal(ProtocolVersions.SECOND, needed).orElseThrow())
        .contains("the agent must upgrade");
  }

  @ParameterizedTest
  @CsvSource({"prox", "pg-extra"})
  void aMethodWithoutSubgradientsIsRefused(String method) throws IOException {
    assertThat(run(BOUNDED + "oracle: worst\nstop: {rounds: 3}\nmethod: " + method, "out"))
        .isEqualTo(2);
    assertThat(said).contains("problem.yaml:7: oracle: " + method + " takes proximal steps");
  }
}
