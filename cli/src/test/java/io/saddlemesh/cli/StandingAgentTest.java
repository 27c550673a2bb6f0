package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.storage.DiskFolder;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.LinkSecurity;
import io.saddlemesh.transport.NetworkLoop;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One agent with --serve, and one coordinator after another at the same address. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StandingAgentTest implements RunObserver {
  private static final RunSettings PROX =
      RunSettings.of(Graphs.path(1), MethodSpec.DEFAULT, StopRule.DEFAULT);
  private static final RunSettings ENDLESS =
      RunSettings.of(
          Graphs.path(1),
          MethodSpec.pd(Schedule.PAPER, Schedule.PAPER),
          StopRule.exactly(1_000_000_000));

  @TempDir Path folder;
  private final NetworkLoop loop = new NetworkLoop();
  private final StringWriter said = new StringWriter();
  private final BlockingQueue<String> notes = new LinkedBlockingQueue<>();
  private final BlockingQueue<Progress> progress = new LinkedBlockingQueue<>();
  private final FutureTask<Integer> agent = new FutureTask<>(this::serve);
  private final Thread thread = new Thread(agent);
  private Address address;

  @Override
  public void note(String line) {
    notes.add(line);
  }

  @Override
  public void progress(Progress latest) {
    progress.add(latest);
  }

  @BeforeEach
  void chooseAddress() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = new Address("127.0.0.1", free.getLocalPort());
    }
  }

  @AfterEach
  void stop() {
    thread.interrupt();
    loop.close();
  }

  private int serve() {
    PrintWriter out = new PrintWriter(said, true);
    return Main.execute(out, out, "agent", folder.resolve("agent.yaml").toString(), "--serve");
  }

  private void write(Object center, String more) throws IOException {
    Files.writeString(
        folder.resolve("agent.yaml"),
        "version: 1\nname: agent-1\ncoordinator: %s\nobjective: {kind: squared-distance, center: %s}\n%s"
            .formatted(address, center, more));
  }

  private GrpcCoordinator coordinator(RunSettings settings, String name) {
    DiskFolder out = new DiskFolder(folder.resolve(name), false);
    RunStore store =
        new RunStore(out, new DiskFolder(out.path().resolve("state"), false), settings);
    awaitSelection();
    progress.clear();
    return new GrpcCoordinator(
        new RunSetup(settings, Map.of(), store, this),
        new Endpoint(address, null, LinkSecurity.PLAINTEXT, false),
        loop);
  }

  /** The port of a closed server is free only once its loop has polled the sockets again. */
  private void awaitSelection() {
    CompletableFuture<Void> polled = new CompletableFuture<>();
    Future<?> task = loop.repeat(1, () -> polled.complete(null));
    polled.join();
    task.cancel(false);
  }

  private RunOutcome run(String name) {
    return coordinator(PROX, name).outcome().join();
  }

  private void awaitRounds() throws InterruptedException {
    long first = progress.take().round();
    while (progress.take().round() <= first) {
      assertThat(agent).as(said.toString()).isNotDone();
    }
  }

  /** Stops the agent, and reads the result that it kept of each run. */
  private List<JsonNode> kept() throws Exception {
    thread.interrupt();
    assertThat(agent.get()).as(said.toString()).isZero();
    List<JsonNode> results = new ArrayList<>();
    try (Stream<Path> runs = Files.list(folder.resolve("results"))) {
      for (Path run : runs.filter(Files::isDirectory).toList()) {
        results.add(new ObjectMapper().readTree(run.resolve("result.json").toFile()));
      }
    }
    return results;
  }

  @Test
  void readsItsFileForEachRunAndOutlivesRefusalsAndFaults() throws Exception {
    write(2, "");
    thread.start();
    assertThat(run("first").status()).isEqualTo(Status.CONVERGED);

    write(3, "accept: {methods: [pd]}");
    assertThat(run("refused").explanation()).contains("accept.methods");

    write("three", "");
    GrpcCoordinator waiting = coordinator(PROX, "unreadable");
    while (!notes.take().contains("it refused its own input")) {
      assertThat(waiting.outcome()).isNotDone();
    }
    waiting.interrupt();
    waiting.outcome().join();

    write(5, "");
    assertThat(run("last").status()).isEqualTo(Status.CONVERGED);
    assertThat(kept())
        .extracting(result -> Math.round(result.get("x").get(0).asDouble()))
        .containsExactlyInAnyOrder(2L, 5L);
    assertThat(Files.readAllLines(folder.resolve("results/audit.jsonl")))
        .filteredOn(line -> line.matches(".*\"event\": ?\"exit\".*"))
        .hasSize(4);
  }

  @Test
  void aRefusedProgrammeLeavesNoFolderAndClaimsNone() throws Exception {
    Files.writeString(folder.resolve("own.lp"), "min\ntie\nend\n");
    Files.writeString(
        folder.resolve("agent.yaml"),
        "name: agent-1\ncoordinator: %s\nprogram: {file: own.lp, shared: tie, strict: true}\n"
            .formatted(address));
    thread.start();
    assertThat(run("refused").explanation()).contains("strict");
    assertThat(kept()).isEmpty();
    assertThat(said.toString()).doesNotContain(": written to");
  }

  @Test
  void aResumedRunKeepsItsFolder() throws Exception {
    write(2, "");
    thread.start();
    for (int start = 0; start < 2; start++) {
      GrpcCoordinator coordinator = coordinator(ENDLESS, "long");
      awaitRounds();
      coordinator.interrupt();
      assertThat(coordinator.outcome().join().status()).isEqualTo(Status.INTERRUPTED);
    }
    assertThat(kept()).hasSize(1);
  }

  @Test
  void aMistakeInTheFileEndsItAtOnce() throws IOException {
    write("two", "");
    assertThat(serve()).isEqualTo(2);
    assertThat(said.toString()).contains("agent.yaml", "center");
  }
}
