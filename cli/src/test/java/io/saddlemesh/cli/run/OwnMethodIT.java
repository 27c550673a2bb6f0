package io.saddlemesh.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.cli.Main;
import io.saddlemesh.cli.config.CoordinatorFile;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.NetworkLoop;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The example's method, built outside the checkout against the packaged jar. */
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@DisabledOnOs(OS.WINDOWS)
class OwnMethodIT {
  private static final Path ROOT = Path.of(System.getProperty("saddlemesh.root"));
  private static final String PROGRAM = ROOT + "/cli/target/saddlemesh.jar";
  private static final String JAVA = System.getProperty("java.home") + "/bin/java";
  private static final String SERVICES = "META-INF/services/" + DecentralizedMethod.class.getName();

  @TempDir static Path example;
  private static String jar;

  @TempDir Path folder;
  private final List<Process> started = new ArrayList<>();

  private record Ended(int code, String said) {}

  @BeforeAll
  static void build() throws Exception {
    Files.createDirectories(example.resolve(SERVICES).getParent());
    for (String name : List.of("build", "Nids.java", "problem.yaml", SERVICES)) {
      Files.copy(ROOT.resolve("examples/own-method").resolve(name), example.resolve(name));
    }
    ProcessBuilder builder =
        new ProcessBuilder("sh", example + "/build", PROGRAM).redirectErrorStream(true);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Process build = builder.start();
    String said = new String(build.getInputStream().readAllBytes(), UTF_8);
    assertThat(build.waitFor()).as(said).isZero();
    jar = example.resolve("nids.jar").toString();
  }

  @AfterEach
  void endWhatIsLeft() {
    started.forEach(Process::destroyForcibly);
  }

  private static Ended execute(Object... arguments) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    return new Ended(
        Main.execute(out, out, Stream.of(arguments).map(Object::toString).toArray(String[]::new)),
        text.toString());
  }

  @Test
  void theExampleGivesItsAnswer() throws IOException {
    Ended run =
        execute(
            "compare",
            example.resolve("problem.yaml"),
            "--method-jar",
            jar,
            "--method",
            "nids",
            "--accuracy",
            "1e-12",
            "--out",
            folder);
    assertThat(run.said()).containsPattern("nids +completed +\\S+ +\\d+ ");
    Path typo = SmallProblem.write(folder, "stop: {rounds: 5}\nmethod:\n  name: nids\n  cc: 1");
    assertThat(execute("check", typo, "--method-jar", jar).said())
        .contains("problem.yaml:10: method.cc", "did you mean 'c'?");
  }

  /** The step is so small that x still moves in the last round. */
  @Test
  void aKilledAgentLeavesTheBitsOfAnUndisturbedRun() throws Exception {
    Path problem =
        SmallProblem.write(
            folder,
            """
            method: {name: nids, step: 1e-4, c: 0.4}
            links: {loss: 0.2, delay: 2, seed: 3}
            stop: {rounds: 600}
            clock: {checkpoint-every: 0.01s, window: 10}
            """);
    Path log = folder.resolve("log");
    Process run =
        new ProcessBuilder(
                JAVA,
                "-XX:TieredStopAtLevel=1",
                "-jar",
                PROGRAM,
                "run",
                "problem.yaml",
                "--method-jar",
                jar,
                "--mode",
                "processes",
                "--out",
                "out")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    started.add(run);
    while (!SmallProblem.hasCheckpoints(folder.resolve("out"))) {
      assertThat(run.waitFor(5, TimeUnit.MILLISECONDS)).as(Files.readString(log)).isFalse();
    }
    run.children().findFirst().orElseThrow().destroyForcibly();
    assertThat(run.waitFor()).as(Files.readString(log)).isZero();
    assertThat(log).content().containsPattern("resuming from round [1-9]");

    assertThat(
            execute(
                    "run",
                    problem,
                    "--method-jar",
                    jar,
                    "--mode",
                    "memory",
                    "--out",
                    folder.resolve("calm"))
                .code())
        .isZero();
    assertThat(folder.resolve("out/trace.csv"))
        .hasSameBinaryContentAs(folder.resolve("calm/trace.csv"));
  }

  /** Runs one agent against a coordinator that has no jar. */
  private Ended deployed(String method, String agentLines, Object... options) throws IOException {
    Path organiser =
        Files.writeString(
            folder.resolve("coordinator.yaml"),
            "graph: {kind: path, agents: [a]}\nstop: {rounds: 5}\nlinks: {delay: 1}\nmethod: "
                + method);
    RunSettings settings = CoordinatorFile.read(organiser, Map.of()).settings();
    try (NetworkLoop loop = new NetworkLoop()) {
      GrpcCoordinator coordinator =
          new GrpcCoordinator(RunSetup.unrecorded(settings), Endpoint.LOOPBACK, loop);
      Path file =
          Files.writeString(
              folder.resolve("agent.yaml"),
              "name: a\ncoordinator: %s\nobjective: {kind: l1}\n%s"
                  .formatted(coordinator.address(), agentLines));
      int code =
          execute(Stream.concat(Stream.of("agent", file), Stream.of(options)).toArray()).code();
      return new Ended(code, coordinator.outcome().join().explanation());
    }
  }

  @Test
  void aPartyRunsOnlyWhatItWasGivenAndAccepts() throws IOException {
    assertThat(deployed("{name: nids, c: 0.3}", "", "--method-jar", jar, "--out", folder).code())
        .isZero();
    assertThat(folder.resolve("audit.jsonl"))
        .content()
        .contains("\"method\":\"nids\"", "\"c\":\"0.3\"", "\"delay\":1");
    Map<String, Ended> refusals =
        Map.of(
            "a: the method 'nids' is not built in", deployed("nids", ""),
            "a: nids has no parameter 'gain'",
                deployed("{name: nids, gain: 1}", "", "--method-jar", jar),
            "accept.methods has only pd",
                deployed("nids", "accept: {methods: pd}", "--method-jar", jar),
            "a's term l1 is not smooth", deployed("gradient-tracking", ""));
    refusals.forEach(
        (words, ended) -> {
          assertThat(ended.code()).isEqualTo(2);
          assertThat(ended.said()).contains(words);
        });
  }

  @Test
  void aDeploymentHoldsNoCodeAndSaysSo() {
    Path problem = example.resolve("problem.yaml");
    assertThat(execute("deploy", problem, "--method-jar", jar, "--out", folder.resolve("a")).said())
        .contains("error:", "--image");
    Ended written =
        execute(
            "deploy",
            problem,
            "--method-jar",
            jar,
            "--image",
            "mine",
            "--out",
            folder.resolve("b"));
    assertThat(written.code()).as(written.said()).isZero();
    assertThat(written.said()).contains("each party needs the jar");
  }

  @Test
  void aCheckpointIsNotResumedWithOtherCode() throws IOException {
    Path out = folder.resolve("out");
    Path problem = SmallProblem.write(folder, "method: nids\nstop: {rounds: 5}");
    assertThat(
            execute("run", problem, "--method-jar", jar, "--mode", "memory", "--out", out).code())
        .isZero();
    Path changed = Files.copy(Path.of(jar), folder.resolve("changed.jar"));
    try (FileSystem entries = FileSystems.newFileSystem(changed)) {
      Files.writeString(entries.getPath("Added.class"), "");
    }
    SmallProblem.write(folder, "method: nids\nstop: {rounds: 9}");
    assertThat(
            execute(
                    "run",
                    problem,
                    "--method-jar",
                    changed,
                    "--mode",
                    "memory",
                    "--out",
                    out,
                    "--resume")
                .said())
        .contains("the code of the method nids has changed");
    assertThat(
            execute(
                    "run",
                    problem,
                    "--method-jar",
                    jar,
                    "--mode",
                    "memory",
                    "--out",
                    out,
                    "--resume")
                .said())
        .contains("resuming from round 5", "completed after 9 rounds");
  }
}
