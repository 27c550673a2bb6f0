package io.saddlemesh.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.runtime.TermsParty;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A slow link or a long computation is waited for, and is not taken for a fault. */
class SlowPartiesTest {
  private static final long BEYOND_PATIENCE = 2 * Scenario.PATIENCE.toNanos();

  private final Scenario scenario = Scenario.ring(2);
  private final Cluster cluster = new Cluster(scenario, 1);

  /** Runs for a while, or until the coordinator exits, and returns whom it said it waited for. */
  private static Set<String> waitsOf(Cluster run, long nanos) {
    Set<String> said = new HashSet<>();
    long end = run.world.now() + nanos;
    run.runUntil(
        () -> {
          if (run.coordinator.progress != null) {
            said.add(run.coordinator.progress.waiting());
          }
          return run.coordinator.hasExited() || run.world.now() > end;
        });
    return said;
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        PeerMessage.Frame.class,
        ToAgent.Start.class,
        ToCoordinator.Stopped.class,
        ToAgent.Evaluate.class
      })
  void aMessageMayTakeLongerThanAnyTimeout(Class<?> kind) {
    cluster.network.slowDown(kind::isInstance, BEYOND_PATIENCE);

    assertThat(waitsOf(cluster.start(), 5 * BEYOND_PATIENCE))
        .anyMatch(line -> line.contains("slow link"))
        .noneMatch(line -> line.contains("frozen") || line.contains("link down"));
    cluster.finish().assertSameAs(new Cluster(scenario, 2).start().finish());
    assertThat(cluster.coordinator.outcome.result().timing().recoveries()).isEmpty();
  }

  @Test
  void aRegistrationMayTakeLongerThanALinksTimeout() {
    cluster.network.slowDown(ToCoordinator.Register.class::isInstance, 30 * World.SECOND);

    assertThat(cluster.start().finish().coordinator.outcome.status()).isEqualTo(Status.COMPLETED);
  }

  @Test
  void aLinkThatNeverCarriesAWholeMessageIsNotWaitedForWithoutLimit() {
    cluster.network.slowDown(PeerMessage.Frame.class::isInstance, BEYOND_PATIENCE);
    for (long at = 20 * World.SECOND; at < 4 * BEYOND_PATIENCE; at += 20 * World.SECOND) {
      cluster.world.after(
          at,
          () ->
              cluster.agents.forEach(
                  from -> cluster.agents.forEach(to -> cluster.network.cut(from, to))));
    }

    assertThat(cluster.start().finish().coordinator.outcome.explanation()).startsWith("gave up");
  }

  @Test
  void aComputingAgentIsCalledFrozenOnlyAfterALongerPause() {
    AgentMachine busy = cluster.agents.get(0);
    busy.computeNanos = 100_000 * World.SECOND;
    waitsOf(cluster.start(), 5 * World.SECOND);

    busy.pause(12 * World.SECOND);
    assertThat(waitsOf(cluster, 20 * World.SECOND)).containsExactly("agent-1 (still computing)");

    busy.pause(BEYOND_PATIENCE);
    assertThat(cluster.finish().coordinator.outcome.explanation()).contains("agent-1 (frozen");
  }

  @Test
  void theStopRulesLocalSolvesAreLeftToTheWorker() {
    List<Party> parties =
        IntStream.range(0, 4)
            .<Party>mapToObj(
                i ->
                    new TermsParty(
                        50,
                        List.of(Specs.term("squared-distance", Coordinates.all(i), 1)),
                        List.of(),
                        null,
                        null))
            .toList();
    Scenario stopping =
        new Scenario(
            Scenario.settings(Graphs.ring(4), Scenario.PD, new StopRule(1e-12, 1_000), 0), parties);
    Cluster run = new Cluster(stopping, 1).start();
    run.runToRound(10);
    run.agents.get(0).computeNanos = 100_000 * World.SECOND;

    assertThat(waitsOf(run, 10 * World.SECOND)).contains("agent-1 (still computing)");
    assertThat(run.coordinator.progress.round()).isLessThan(100);
  }
}
