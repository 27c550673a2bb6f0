package io.saddlemesh.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.runtime.TermsParty;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What each single fault leads to, and what the operator is told. */
class FaultsTest {
  private static final long ROUNDS = 600;

  private final Scenario scenario = Scenario.ring(ROUNDS);
  private final Cluster cluster = new Cluster(scenario, 1);

  private void finishesUnharmed() {
    cluster.finish().assertSameAs(new Cluster(scenario, 2).start().finish());
  }

  private String waitingWithin(long seconds) {
    long since = cluster.world.now();
    cluster.runUntil(
        () ->
            cluster.coordinator.progress != null
                && !cluster.coordinator.progress.waiting().isEmpty());
    assertThat(cluster.world.now() - since).isLessThan(seconds * World.SECOND);
    return cluster.coordinator.progress.waiting();
  }

  private AgentMachine agent(int number) {
    return cluster.agents.get(number - 1);
  }

  @Test
  void namesAnAgentThatNeverRegistersAndGivesUp() {
    cluster.machines().stream().filter(machine -> machine != agent(3)).forEach(Machine::boot);
    assertThat(waitingWithin(2)).isEqualTo("agent-3 (never registered)");
    cluster.runUntil(() -> cluster.coordinator.hasExited() && agent(1).hasExited());
    assertThat(cluster.coordinator.outcome.explanation())
        .isEqualTo("gave up after waiting 90 s for agent-3 (never registered)");
    assertThat(agent(1).exit.code()).isEqualTo(1);
  }

  @Test
  void agentsRefuseASecondRunWithoutOneOfThem() {
    replaceCoordinator(scenario.on(Graphs.ring(3)).settings());
    cluster.runUntil(() -> cluster.coordinator.hasExited() && agent(1).hasExited());
    assertThat(cluster.coordinator.outcome.explanation()).contains("has taken part in another run");
    assertThat(agent(1).exit.code()).isEqualTo(2);
    assertThat(cluster.result().get("rounds").asLong()).isZero();
  }

  @Test
  void agentsRepeatTheirRunForACoordinatorThatHasLostItsDisk() {
    replaceCoordinator(scenario.settings());
    finishesUnharmed();
  }

  @Test
  void aStandingAgentRegistersOnlyForTheRunThatItReadItsFilesFor() {
    agent(1).settings = agent(1).settings.invitedTo(7);
    cluster.start().runUntil(agent(1)::hasExited);
    assertThat(agent(1).exit.explanation()).isEqualTo("the coordinator has begun another run");
    assertThat(waitingWithin(2)).isEqualTo("agent-1 (never registered)");
  }

  private void replaceCoordinator(RunSettings settings) {
    cluster.start().runToRound(200);
    cluster.coordinator.crash(false);
    cluster.coordinator.disks().forEach(disk -> disk.list().forEach(disk::delete));
    cluster.coordinator.settings = settings;
  }

  @Test
  void namesAFrozenAgentAndStaysResumable() {
    cluster.start().runToRound(200);
    agent(2).pause(120 * World.SECOND);
    assertThat(waitingWithin(4)).startsWith("agent-2 (frozen");
    cluster.finish();
    assertThat(cluster.coordinator.outcome.status()).isEqualTo(Status.FAILED);
    assertThat(cluster.coordinator.outcome.explanation()).contains("agent-2");
    cluster.machines().forEach(Machine::boot);
    finishesUnharmed();
    assertThat(cluster.notes).anyMatch(note -> note.startsWith("resuming from round"));
  }

  @Test
  void namesALinkThatIsDown() {
    cluster.start().runToRound(100);
    cluster.network.partition(agent(1), agent(2), 20 * World.SECOND);
    assertThat(waitingWithin(8)).contains("link down", "agent-1", "agent-2");
    finishesUnharmed();
    assertThat(cluster.coordinator.outcome.result().timing().recoveries()).isEmpty();
  }

  @Test
  void waitsBeyondPatienceForAnAgentThatIsComputing() {
    agent(4).computeNanos = 100_000 * World.SECOND;
    cluster.start();
    assertThat(waitingWithin(4)).isNotEmpty();
    agent(4).computeNanos = World.MILLI;
    cluster.runUntil(() -> cluster.world.now() > 300 * World.SECOND);
    assertThat(cluster.coordinator.progress.waiting()).isEqualTo("agent-4 (still computing)");
    assertThat(cluster.coordinator.hasExited()).isFalse();
  }

  @Test
  void agentsExitWhenTheCoordinatorIsGoneForGood() {
    cluster.start().runToRound(100);
    cluster.coordinator.exit();
    cluster.finish();
    assertThat(agent(1).exit.explanation()).startsWith("no coordinator for 90 s");
    assertThat(agent(1).exit.code()).isEqualTo(1);
  }

  @Test
  void refusesASecondAgentWithANameInUse() {
    cluster.start().runToRound(100);
    AgentMachine twin = new AgentMachine(cluster, AgentSettings.of("agent-2", TermsParty.near(1)));
    twin.boot();
    finishesUnharmed();
    assertThat(twin.exit.code()).isEqualTo(2);
    assertThat(twin.exit.explanation()).contains("the name agent-2 is in use");
    assertThat(cluster.coordinator.outcome.result().timing().recoveries()).isEmpty();
  }

  @Test
  void refusesAnAgentWhoseProblemHasChanged() {
    cluster.start().runToRound(100);
    agent(2).exit();
    Party changed = new TermsParty(1, List.of(), List.of(), null, null);
    AgentMachine other = new AgentMachine(cluster, AgentSettings.of("agent-2", changed));
    other.boot();
    cluster.runUntil(other::hasExited);
    assertThat(other.exit.explanation()).contains("have changed since the run began");
    agent(2).boot();
    finishesUnharmed();
  }

  @Test
  void aLostDiskRestartsFromRoundZeroAndSaysSo() {
    cluster.start().runToRound(300);
    agent(3).crash(false);
    agent(3).disks().get(0).wipe();
    finishesUnharmed();
    assertThat(cluster.notes)
        .contains("restarting from round 0: agent-3 restarted, and agent-3 holds no checkpoint");
  }

  @Test
  void aCorruptCheckpointFallsBackToAnOlderOne() {
    cluster.start().runToRound(300);
    agent(3).crash(false);
    SimulatedDisk disk = agent(3).disks().get(0);
    String newest =
        Collections.max(
            disk.list(),
            Comparator.comparingLong(name -> Long.parseLong(name.split("[-.]", -1)[1])));
    disk.damage(newest);
    finishesUnharmed();
    assertThat(cluster.notes).anyMatch(note -> note.contains(newest + " is damaged"));
    assertThat(cluster.coordinator.outcome.result().timing().recoveries().get(0).to()).isPositive();
  }

  @Test
  void anInterruptedRunResumesWhereItStopped() {
    cluster.start().runToRound(200);
    cluster.coordinator.interrupt();
    RunResult stopped = cluster.finish().coordinator.outcome.result();
    assertThat(stopped.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(stopped.answer()).isNotNull();
    cluster.machines().forEach(Machine::boot);
    finishesUnharmed();
    assertThat(cluster.coordinator.outcome.result().timing().recoveries().get(0).to())
        .isEqualTo(stopped.rounds());
  }

  @Test
  void aSecondStudyLeavesTheCheckpointsOfTheFirst() {
    cluster.start().runToRound(200);
    cluster.coordinator.interrupt();
    long stoppedAt = cluster.finish().coordinator.outcome.result().rounds();

    Cluster second = new Cluster(Scenario.ring(300), 5);
    for (int i = 0; i < cluster.agents.size(); i++) {
      second.agents.get(i).disk = cluster.agents.get(i).disk;
    }
    assertThat(second.start().finish().coordinator.outcome.result().timing().recoveries())
        .isEmpty();

    cluster.machines().forEach(Machine::boot);
    finishesUnharmed();
    assertThat(cluster.coordinator.outcome.result().timing().recoveries())
        .extracting("to")
        .containsExactly(stoppedAt);
  }

  @Test
  void aRunGoesOnWithAHigherRoundLimit() {
    Cluster longer = new Cluster(Scenario.ring(1_003), 3).start().finish();
    longer.coordinator.settings = Scenario.ring(1_100).settings();
    longer.machines().forEach(Machine::boot);
    longer.finish().assertSameAs(new Cluster(Scenario.ring(1_100), 4).start().finish());
    assertThat(longer.notes).anyMatch(note -> note.startsWith("resuming from round 1,003"));
  }

  @Test
  void aFullDiskEndsTheRunAndLeavesWholeRows() {
    boolean[] full = {false};
    cluster.coordinator.out =
        new SimulatedDisk(cluster.world) {
          @Override
          public void append(String name, byte[] bytes, int offset, int length) {
            if (full[0]) {
              throw new RunFailedException("cannot write " + name + ": No space left on device");
            }
            super.append(name, bytes, offset, length);
          }
        };
    cluster.start().runToRound(300);
    full[0] = true;
    assertThat(cluster.finish().coordinator.outcome.explanation())
        .isEqualTo("cannot write trace.csv: No space left on device");
    assertThat(cluster.trace()).endsWith("\n");
    full[0] = false;
    cluster.machines().forEach(Machine::boot);
    finishesUnharmed();
  }

  @Test
  void divergenceNamesTheSameAgentAndRoundWhateverTheTiming() {
    MethodSpec wild = MethodSpec.pd(new Schedule(1e3, 0), Schedule.PAPER);
    Set<String> endings = new HashSet<>();
    for (int window : new int[] {0, 1, 7, 500}) {
      RunSettings settings = Scenario.settings(Graphs.ring(4), wild, StopRule.exactly(999), window);
      Cluster run =
          new Cluster(new Scenario(settings, scenario.parties()), window).start().finish();
      assertThat(run.coordinator.outcome.status()).isEqualTo(Status.DIVERGED);
      assertThat(run.coordinator.outcome.explanation())
          .matches("agent-\\d .* round \\d+\\. Try .*");
      endings.add(run.answer() + run.trace());
    }
    assertThat(endings).hasSize(1);
  }
}
