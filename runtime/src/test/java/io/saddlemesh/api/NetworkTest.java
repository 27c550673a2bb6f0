package io.saddlemesh.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.api.function.ConvexFunction;
import io.saddlemesh.api.function.Cut;
import io.saddlemesh.api.function.InnerProblem;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.NetworkLoop;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class NetworkTest {
  /** ‖x − c‖₁ + site·‖x − c‖∞, as the Python example serves it. */
  private static ConvexFunction nonsmooth(int site) {
    return (x, budget) -> {
      double[] slope = new double[x.length];
      double sum = 0;
      double widest = -1;
      int at = 0;
      for (int j = 0; j < x.length; j++) {
        double gap = x[j] - 3 * Math.sin(site * (j + 1));
        slope[j] = Math.copySign(1, gap);
        sum += Math.abs(gap);
        at = Math.abs(gap) > widest ? j : at;
        widest = Math.max(widest, Math.abs(gap));
      }
      slope[at] *= 1 + site;
      return Cut.exact(sum + site * widest, slope);
    };
  }

  private static Agent pulledTo(String name, double target) {
    return Agent.of(name, 1)
        .plus((x, budget) -> Cut.exact(Math.pow(x[0] - target, 2), 2 * (x[0] - target)));
  }

  @Test
  void tenNonsmoothDimensionsOfBlackBoxesAreSolvedUnderDefaultSettings() {
    // The optimum of the equivalent linear programme, from HiGHS.
    double optimum = 58.686442224;
    Result result =
        Network.ring(
                IntStream.rangeClosed(1, 3)
                    .mapToObj(site -> Agent.of("site-" + site, 10).plus(nonsmooth(site)))
                    .toList())
            .solve();
    assertThat(result.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(result.objective()).isCloseTo(optimum, within(1e-6 * optimum));
  }

  @Test
  void anInnerProblemIsATerm() {
    // x²/2 is the largest x·u − u²/2, and the solver halves u's distance to x.
    InnerProblem halfSquare =
        new InnerProblem() {
          @Override
          public double[] start(int dimension) {
            return new double[1];
          }

          @Override
          public void improve(double[] x, double[] u) {
            u[0] = (u[0] + x[0]) / 2;
          }

          @Override
          public Cut certify(double[] x, double[] u) {
            return new Cut(x[0] * x[0] / 2, u, Math.pow(x[0] - u[0], 2) / 2, 1);
          }
        };
    Network network = Network.ring(List.of(Agent.of("a", 1).plus(halfSquare), pulledTo("b", 3)));
    assertThat(network.solve().objective()).isCloseTo(3, within(3e-6));
    Result explicit = network.using(Algorithm.pd(0.5, 0.55, 1, 2)).until(0, 3_000).solve();
    assertThat(explicit.status()).isEqualTo(Result.Status.COMPLETED);
    assertThat(explicit.x()[0]).isCloseTo(2, within(1e-2));
  }

  @Test
  void aBoundIsMetExactly() {
    Agent capped = pulledTo("a", 5).within(new double[] {0}, new double[] {0.3}).startingAt(0.1);
    Result result =
        Network.of(List.of(capped, Agent.of("relay", 1), pulledTo("b", 7)))
            .link("a", "relay")
            .link("relay", "b")
            .solve();
    assertThat(result.x()).containsExactly(0.3);
  }

  @Test
  void aFaultyFunctionFailsTheRunAndIsNamed() {
    Result result =
        Network.ring(
                List.of(
                    pulledTo("a", 1),
                    Agent.of("b", 1).plus((x, budget) -> Cut.exact(Double.NaN, 0))))
            .solve();
    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.explanation()).contains("b", "returned the value NaN");
  }

  @Test
  void agentsThatDoNotFitAreRefused() {
    Agent a = pulledTo("a", 1);
    assertThatThrownBy(() -> Network.of(List.of(a, pulledTo("b", 1))).solve())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("not connected");
    assertThatThrownBy(() -> Network.ring(List.of(a, Agent.of("b", 2))).solve())
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> Network.ring(List.of(a, a))).hasMessageContaining("same name");
    assertThatThrownBy(() -> a.within(new double[] {1}, new double[] {0}))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("box is empty");
  }

  @Test
  void anInterruptEndsTheRun() {
    Thread.currentThread().interrupt();
    Result result =
        Network.ring(List.of(pulledTo("a", 1), pulledTo("b", 2))).until(0, 1L << 40).solve();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(result.status()).isEqualTo(Result.Status.INTERRUPTED);
  }

  @Test
  void moreFunctionsThanCoresCanBlockAtOnce() {
    int count = 16;
    Phaser everyone = new Phaser(count);
    IntFunction<Agent> waiting =
        i -> {
          AtomicBoolean first = new AtomicBoolean(true);
          return Agent.of("site-" + i, 1)
              .plus(
                  (x, budget) -> {
                    if (first.getAndSet(false)) {
                      everyone.arriveAndAwaitAdvance();
                    }
                    return Cut.exact(x[0] * x[0], 2 * x[0]);
                  });
        };
    Result result =
        Network.ring(IntStream.range(0, count).mapToObj(waiting).toList()).until(0, 2).solve();
    assertThat(result.status()).isEqualTo(Result.Status.COMPLETED);
  }

  @Test
  void embeddedAgentsJoinARealCoordinator(@TempDir Path folder) {
    RunSettings settings = RunSettings.of(Graphs.path(2), MethodSpec.DEFAULT, StopRule.DEFAULT);
    try (NetworkLoop loop = new NetworkLoop()) {
      GrpcCoordinator coordinator =
          new GrpcCoordinator(RunSetup.unrecorded(settings), Endpoint.LOOPBACK, loop);
      Connection connection = Connection.to(coordinator.address().toString());
      CompletableFuture<Ending> first =
          CompletableFuture.supplyAsync(() -> pulledTo("agent-1", 1).join(connection));
      Ending second = pulledTo("agent-2", 5).join(connection.withCheckpoints(folder, "1"));
      assertThat(second.status()).isEqualTo(Result.Status.CONVERGED);
      assertThat(second.x())
          .containsExactly(first.join().x())
          .containsExactly(new double[] {3}, within(1e-2));
      coordinator.outcome().join();
    }
  }

  @Test
  void everyStatusHasAPublicName() {
    var stalled = io.saddlemesh.protocol.result.Status.STALLED;
    var incomplete = io.saddlemesh.protocol.result.Status.INCOMPLETE;
    var timeLimit = io.saddlemesh.protocol.result.Status.TIME_LIMIT;
    assertThat(
            EnumSet.complementOf(EnumSet.of(stalled, incomplete, timeLimit)).stream()
                .map(Result.Status::of))
        .containsExactlyInAnyOrder(Result.Status.values());
    assertThat(Result.Status.of(stalled)).isEqualTo(Result.Status.FAILED);
    assertThat(Result.Status.of(incomplete)).isEqualTo(Result.Status.FAILED);
    assertThat(Result.Status.of(timeLimit)).isEqualTo(Result.Status.ROUND_LIMIT);
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        Agent.class,
        Algorithm.class,
        Connection.class,
        Ending.class,
        Network.class,
        Result.class,
        Result.Status.class
      })
  void noPublicSignatureHoldsAnInternalType(Class<?> type) {
    Stream<Executable> members =
        Stream.concat(
            Stream.of(type.getDeclaredMethods()), Stream.of(type.getDeclaredConstructors()));
    assertThat(
            members
                .filter(member -> Modifier.isPublic(member.getModifiers()))
                .map(Executable::toGenericString))
        .isNotEmpty()
        .noneMatch(signature -> signature.matches(".*io\\.saddlemesh\\.(?!api\\.).*"));
  }
}
