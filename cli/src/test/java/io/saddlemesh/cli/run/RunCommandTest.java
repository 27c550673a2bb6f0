package io.saddlemesh.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlemesh.cli.Main;
import io.saddlemesh.common.Version;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class RunCommandTest {
  @TempDir Path folder;
  private String said;
  private String printed;

  private int execute(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Main.execute(new PrintWriter(out), new PrintWriter(err), args);
    printed = out.toString();
    said = err.toString();
    assertThat(said).doesNotContain("\tat ");
    return code;
  }

  private int run(String lines, String... more) throws IOException {
    return runIn("out", SmallProblem.write(folder, lines), more);
  }

  private int runIn(String out, Path problem, String... more) {
    Stream<String> args =
        Stream.of(
            "run", problem.toString(), "--mode", "memory", "--out", folder.resolve(out).toString());
    return execute(Stream.concat(args, Stream.of(more)).toArray(String[]::new));
  }

  private JsonNode result() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("out/result.json").toFile());
  }

  @Test
  void printsTheAnswerAndWritesTheFiles() throws IOException {
    assertThat(run("method: {name: prox}")).as(said).isZero();
    assertThat(printed).startsWith("converged after").contains("x[1]  3.833");
    assertThat(result().at("/x/0").asDouble()).isCloseTo(11.5 / 3, within(1e-3));
    assertThat(result().at("/provenance/program").asText()).matches("saddlemesh \\d.*");
    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder("result.json", "trace.csv", "report.html");
  }

  @Test
  void warnsOfALargeDisagreementAndPrintsTheAgreedDigits() throws IOException {
    assertThat(run("stop: {rounds: 5}")).isZero();
    assertThat(said).containsPattern("(?m)^warning: The agents still disagree");
    assertThat(printed).containsPattern("(?m)x\\[1]  \\d(\\.\\d)?$");
    assertThat(result().has("digits")).isFalse();
    assertThat(folder.resolve("out/report.html")).content().contains("\"warning\":\"The agents");

    assertThat(run("method: prox\nstop: {rounds: 200}", "--overwrite")).isZero();
    assertThat(said).doesNotContain("warning");
    assertThat(printed).contains("x[1]  3.833333");

    assertThat(run("method: prox", "--overwrite")).isZero();
    assertThat(result().get("digits").asInt()).isBetween(1, 17);
  }

  @Test
  void neverOverwritesUnasked() throws IOException {
    assertThat(run("stop: {rounds: 5}")).isZero();
    assertThat(run("stop: {rounds: 9}")).isEqualTo(2);
    assertThat(said).contains("already holds a result", "--overwrite", "--resume");
    assertThat(result().get("rounds").asInt()).isEqualTo(5);
    assertThat(run("stop: {rounds: 3}", "--overwrite")).isZero();
    assertThat(result().get("rounds").asInt()).isEqualTo(3);
  }

  @Test
  void keepsAPageThatNoRunWrote() throws IOException {
    Path page = Files.createDirectory(folder.resolve("out")).resolve("report.html");
    Files.writeString(page, "mine");
    assertThat(run("stop: {rounds: 5}")).isEqualTo(2);
    assertThat(page).hasContent("mine");
  }

  @Test
  void resumesWithAHigherRoundLimit() throws IOException {
    assertThat(run("stop: {max-rounds: 20}")).isEqualTo(3);
    assertThat(result().get("status").asText()).isEqualTo("round-limit");
    assertThat(said).contains("--resume");
    assertThat(run("stop: {max-rounds: 10}", "--resume")).isEqualTo(2);
    assertThat(run("stop: {max-rounds: 40}", "--resume")).isEqualTo(3);
    assertThat(said).contains("resuming from round 20");
    runIn("straight", folder.resolve("problem.yaml"));
    assertThat(folder.resolve("out/trace.csv"))
        .hasSameBinaryContentAs(folder.resolve("straight/trace.csv"));
  }

  @Test
  void saysThatARunKilledBeforeItsFirstCheckpointStartsOver() throws IOException {
    String lines = "stop: {rounds: 20}\nclock: {checkpoint-every: 0}";
    assertThat(run(lines)).as(said).isZero();
    assertThat(said).doesNotContain("from round 0");
    Files.delete(folder.resolve("out/result.json"));

    assertThat(run(lines)).as(said).isZero();
    assertThat(said).contains("restarting from round 0", "before its first checkpoint");
    assertThat(result().get("recoveries")).hasSize(1);
  }

  @Test
  void refusesTheCheckpointsOfAnotherProblem() throws IOException {
    assertThat(run("stop: {rounds: 20}")).isZero();
    assertThat(run("stop: {rounds: 30}\nmethod: {name: npd}", "--resume")).isEqualTo(2);
    assertThat(said).contains("another problem");
    Path problem = SmallProblem.write(folder, "stop: {rounds: 30}");
    Files.writeString(problem, Files.readString(problem).replace("center: 9", "center: 8"));
    assertThat(runIn("out", problem, "--resume")).isEqualTo(2);
    assertThat(said).contains("data of agent-3 have changed");
    assertThat(result().get("rounds").asInt()).isEqualTo(20);
  }

  @Test
  void anOverflowEndsAsDiverged() throws IOException {
    assertThat(run("method: {name: pd, step: {scale: 1000, power: 0}}\nstop: {rounds: 999}"))
        .isEqualTo(3);
    assertThat(said).containsPattern("agent-\\d met a NaN or an overflow in round \\d+. Try");
    assertThat(result().get("status").asText()).isEqualTo("diverged");
    assertThat(result().get("x").isNull()).isTrue();
  }

  @Test
  void keepsTheIteratesOutOfTheTraceOnRequest() throws IOException {
    assertThat(run("stop: {rounds: 7}\ntrace: {vectors: false, every: 5}")).isZero();
    List<String> rows = Files.readAllLines(folder.resolve("out/trace.csv"));
    assertThat(rows.get(0)).doesNotContain("x[", "v[");
    assertThat(rows.stream().skip(1).map(row -> row.split(",", -1)[0]).distinct())
        .containsExactly("0", "5", "7");
  }

  @Test
  void namesAFolderThatCannotBeWritten() throws IOException {
    Files.writeString(folder.resolve("out"), "a file");
    assertThat(run("stop: {rounds: 5}")).isEqualTo(1);
    assertThat(said).contains("cannot write in the folder", "is a file");
  }

  @Test
  void namesAPortInUse() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + taken.getLocalPort();
      Path file =
          Files.writeString(
              folder.resolve("coordinator.yaml"),
              "version: 1\ngraph: {kind: path, agents: 2}\nlisten: " + address);
      assertThat(execute("coordinator", file.toString(), "--out", folder + "/out")).isEqualTo(2);
      assertThat(said).contains(address, "already in use");
    }
  }

  @Test
  void answersHelpVersionAndMistakes() {
    assertThat(execute("--help")).isZero();
    assertThat(printed).contains("run", "check", "agent", "coordinator");
    assertThat(execute("run", "--version")).isZero();
    assertThat(printed).startsWith("saddlemesh " + Version.number());
    assertThat(execute("rnu")).isEqualTo(2);
    assertThat(execute("run", "p.yaml", "--mod", "memory")).isEqualTo(2);
    assertThat(said).contains("--mode");
  }

  private Path directed(String lines) throws IOException {
    return Files.writeString(
        folder.resolve("directed.yaml"),
        """
        graph: {kind: ring, direction: keep}
        agents:
          a: {objective: {kind: squared-distance, center: 1}}
          b: {objective: {kind: squared-distance, center: 5}}
          c: {objective: {kind: squared-distance, center: 9}}
        """
            + lines);
  }

  @Test
  void recordsTheSeedAndTheBytesOfTheRoundsThatTookPlace() throws IOException {
    String lines = "method: pd-directed\nseed: %s\nstop: {rounds: %s}";
    assertThat(runIn("out", directed(lines.formatted(7, 10)))).as(said).isZero();
    assertThat(result().at("/parameters/seed").asInt()).isEqualTo(7);
    assertThat(result().at("/agents/a/bytes_sent").asInt()).isEqualTo(10 * 8);
    assertThat(runIn("out", directed(lines.formatted(8, 20)), "--resume")).isEqualTo(2);
    assertThat(said).contains("seed");
    assertThat(runIn("out", directed(lines.formatted(7, 20)), "--resume")).isZero();
    assertThat(result().at("/agents/a/bytes_sent").asInt()).isEqualTo(20 * 8);
  }

  @Test
  void neverAdvisesTheDefaultMethodOnADirectedGraph() throws IOException {
    runIn("out", directed("method: push-pull\nstop: {rounds: 2}"));
    assertThat(said).contains("still disagree").doesNotContain("default method");
    assertThat(folder.resolve("out/report.html")).content().contains("Run more rounds.");
    runIn("long", directed("method: {name: push-pull, step: 1e9}\nstop: {rounds: 99}"));
    assertThat(printed + said).contains("Try a smaller method.step.");
  }

  @Test
  void checkShowsAStudyBeforeItReportsTheOrganisersMissingFiles() throws IOException {
    String study = "graph: {kind: path, agents: [a, b]}\nanalyses: {table: {describe: [age]}}\n";
    Path file = Files.writeString(folder.resolve("coordinator.yaml"), study);
    assertThat(execute("check", file.toString())).as(said).isZero();
    String hash = printed.lines().filter(line -> line.startsWith("study")).findAny().orElseThrow();
    Files.writeString(file, study + "tls: {ca: ca.pem, certificate: c.pem, key: c.key}");
    assertThat(execute("check", file.toString())).isEqualTo(2);
    assertThat(printed).startsWith("analysis").contains(hash);
    assertThat(said).contains("ca.pem");
  }
}
