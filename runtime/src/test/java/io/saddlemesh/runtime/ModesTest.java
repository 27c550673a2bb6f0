package io.saddlemesh.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.CallOptions;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Status.Code;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import io.saddlemesh.agent.grpc.GrpcAgent;
import io.saddlemesh.coordinator.clock.run.RunHandle;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.storage.DiskFolder;
import io.saddlemesh.storage.NoFolder;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.NetworkLoop;
import io.saddlemesh.transport.StreamingRpc;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Memory and real sockets run the same code, and give the same bits. */
@Timeout(120)
class ModesTest {
  private static final Map<String, MethodSpec> METHODS =
      Map.of(
          "pd", MethodSpec.pd(new Schedule(0.3, 0.6), Schedule.PAPER),
          "npd", MethodSpec.npd(new Schedule(2, 0.6), Schedule.PAPER, 0.1),
          "prox", MethodSpec.DEFAULT);

  @TempDir Path scratch;

  private static RunSettings settings(int agents, String method, long rounds, int window) {
    return RunSettings.of(Graphs.path(agents), METHODS.get(method), new StopRule(1e-7, rounds))
        .with(RunSettings.WINDOW, (long) window)
        .with(RunSettings.PATIENCE, Duration.ofSeconds(60))
        .with(RunSettings.CHECKPOINT_EVERY, Duration.ZERO);
  }

  private static List<LocalAgent> agents(RunSettings settings, int dimension) {
    Random random = new Random(5);
    return settings.graph().names().stream()
        .map(
            name ->
                LocalAgent.unrecorded(name, TermsParty.near(random.doubles(dimension).toArray())))
        .toList();
  }

  /** Runs, and returns the trace and the answer as text. */
  private String bits(
      BiFunction<RunSetup, List<LocalAgent>, RunHandle> mode, RunSettings settings, int dimension)
      throws IOException {
    Path out = Files.createTempDirectory(scratch, "out");
    RunStore store = new RunStore(new DiskFolder(out, false), new NoFolder(), settings);
    RunSetup setup = new RunSetup(settings, Map.of(), store, RunObserver.NONE);
    RunOutcome outcome = mode.apply(setup, agents(settings, dimension)).outcome().join();
    assertThat(outcome.status())
        .as(outcome.explanation())
        .isIn(
            settings.stop().isExact()
                ? List.of(Status.COMPLETED)
                : List.of(Status.CONVERGED, Status.ROUND_LIMIT));
    return Files.readString(out.resolve("trace.csv"))
        + Arrays.toString(outcome.result().answer().x());
  }

  @ParameterizedTest
  @CsvSource({"pd,1", "pd,4", "npd,2", "npd,4", "prox,1", "prox,2", "prox,4"})
  void allModesAndWindowsGiveTheSameBits(String method, int agents) throws IOException {
    String expected = bits(MemoryRun::new, settings(agents, method, 120, 0), 2);
    for (int window : new int[] {1, 3, 1_000}) {
      assertThat(bits(MemoryRun::new, settings(agents, method, 120, window), 2))
          .isEqualTo(expected);
    }
    assertThat(bits(LoopbackRun::new, settings(agents, method, 120, 5), 2)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"npd", "pg-extra"})
  void soDoSimulatedLinksAndTheirSeedDecides(String method) throws IOException {
    RunSettings settings =
        RunSettings.of(
                Graphs.path(4),
                new MethodSpec(MethodSpec.KINDS.named(method).defaults()),
                StopRule.exactly(60))
            .with(RunSettings.LINKS, new SimulatedLinks(0.3, 2, 5));
    assertThat(bits(MemoryRun::new, settings, 2))
        .isEqualTo(bits(LoopbackRun::new, settings, 2))
        .isNotEqualTo(
            bits(
                MemoryRun::new,
                settings.with(RunSettings.LINKS, new SimulatedLinks(0.3, 2, 6)),
                2));
  }

  @Test
  void messagesBeyondFourMegabytesCrossTheWire() throws IOException {
    RunSettings settings = settings(2, "pd", 2, 0);
    String wire = bits(LoopbackRun::new, settings, 300_000);
    assertThat(wire.equals(bits(MemoryRun::new, settings, 300_000))).isTrue();
  }

  @Test
  void malformedAndOversizedMessagesDoNoHarm() throws IOException {
    RunSettings settings = settings(2, "pd", 50, 0);
    BiFunction<RunSetup, List<LocalAgent>, RunHandle> withBadMessages =
        (setup, agents) -> {
          NetworkLoop loop = new NetworkLoop();
          GrpcCoordinator coordinator = new GrpcCoordinator(setup, Endpoint.LOOPBACK, loop);
          for (LocalAgent each : agents) {
            GrpcAgent agent =
                new GrpcAgent(
                    each.settings(),
                    Endpoint.LOOPBACK,
                    coordinator.address(),
                    each.state(),
                    loop,
                    line -> {});
            if (each.equals(agents.get(0))) {
              isRejected(
                  agent.address().orElseThrow(),
                  StreamingRpc.EXCHANGE,
                  new byte[] {0x12, 0x7f, 1},
                  Code.UNKNOWN);
              isRejected(
                  agent.address().orElseThrow(),
                  StreamingRpc.EXCHANGE,
                  new byte[5 << 20],
                  Code.CANCELLED,
                  Code.RESOURCE_EXHAUSTED);
              isRejected(
                  coordinator.address(),
                  StreamingRpc.SESSION,
                  new byte[] {-1, -1, -1},
                  Code.UNKNOWN);
            }
          }
          return coordinator;
        };
    assertThat(bits(withBadMessages, settings, 2)).isEqualTo(bits(MemoryRun::new, settings, 2));
  }

  /** The code matters: a well-formed message that opens no link also ends the call, as ABORTED. */
  private static void isRejected(
      Address address, StreamingRpc<?, ?> rpc, byte[] message, Code... codes) {
    MethodDescriptor.Marshaller<InputStream> raw =
        new MethodDescriptor.Marshaller<>() {
          @Override
          public InputStream stream(InputStream bytes) {
            return bytes;
          }

          @Override
          public InputStream parse(InputStream bytes) {
            return bytes;
          }
        };
    ManagedChannel channel =
        io.grpc.Grpc.newChannelBuilder(address.toString(), InsecureChannelCredentials.create())
            .build();
    var method = rpc.method().toBuilder(raw, raw).build();
    assertThatThrownBy(
            () ->
                ClientCalls.blockingUnaryCall(
                    channel, method, CallOptions.DEFAULT, new ByteArrayInputStream(message)))
        .isInstanceOfSatisfying(
            StatusRuntimeException.class,
            e -> assertThat(e.getStatus().getCode()).isIn(List.of(codes)));
    channel.shutdownNow();
  }
}
