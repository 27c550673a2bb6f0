package io.saddlemesh.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.result.Status;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Outages that overlap, or that come and go, are judged by the progress of the run. */
class UncleanOutagesTest {
  private static final long PATIENCE = 30;
  private static final long NEVER = 100_000 * World.SECOND;

  private final Scenario strict = Scenario.ring(600);
  private Cluster cluster = new Cluster(strict.dropping(Duration.ofSeconds(PATIENCE)), 1);

  private AgentMachine agent(int number) {
    return cluster.agents.get(number - 1);
  }

  private void after(long seconds, Runnable event) {
    cluster.world.after(seconds * World.SECOND, event);
  }

  private void away(int number, long from, long until) {
    after(from, agent(number)::leave);
    after(until, agent(number)::comeBack);
  }

  private RunResult end() {
    cluster.runUntil(cluster.coordinator::hasExited);
    return cluster.coordinator.outcome.result();
  }

  private List<String> changes() {
    RunResult result = end();
    assertThat(result.status()).as(result.explanation()).isEqualTo(Status.COMPLETED);
    return result.changes().stream().map(each -> each.kind() + " " + each.agents()).toList();
  }

  /** The agent never finishes setting up, and is started again each time. */
  private void crashForEver(int number, long secondsUp, long secondsDown) {
    agent(number).computeNanos = NEVER;
    for (long at = secondsUp; at < 3_000; at += secondsUp + secondsDown) {
      away(number, at, at + secondsDown);
    }
  }

  @Test
  void aBriefRestartOutlivesThePatienceOfAnotherAgent() {
    cluster.start().runToRound(100);
    agent(4).leave();
    away(1, PATIENCE - 3, PATIENCE + 10);

    assertThat(changes()).containsExactly("left [agent-4]");
  }

  @Test
  void restartsThatOverlapDropNobody() {
    cluster.start().runToRound(100);
    for (int number = 1; number <= 4; number++) {
      away(number, 20L * number - 20, 20L * number + 3);
    }

    assertThat(changes()).isEmpty();
  }

  @Test
  void aLinkThatIsBrieflyDownOutlivesThePatienceOfAnother() {
    cluster.start().runToRound(100);
    cluster.network.cutForGood(agent(1), agent(2));
    after(10, () -> cluster.network.partition(agent(3), agent(4), 28 * World.SECOND));

    assertThat(changes()).containsExactly("link-dropped [agent-1, agent-2]");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void dropsALinkThatComesUpAndCarriesNoFrame(boolean silently) {
    cluster.start().runToRound(100);
    cluster.network.breakAtEveryFrame(agent(1), agent(2), silently);

    assertThat(changes()).containsExactly("link-dropped [agent-1, agent-2]");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void namesSuchALinkIfItMayNotBeDropped(boolean silently) {
    cluster = new Cluster(strict, 1);
    cluster.network.breakAtEveryFrame(agent(1), agent(2), silently);
    cluster.start();

    assertThat(end().explanation()).matches("gave up .* agent-[12] .link down to agent-[12]: .*");
  }

  @Test
  void keepsALinkThatBreaksWhileAThirdAgentComputes() {
    agent(4).computeNanos = NEVER;
    cluster.start();
    for (long at = 5; at < 10 * PATIENCE; at += 3) {
      after(at, () -> cluster.network.cut(agent(1), agent(2)));
    }
    cluster.runUntil(() -> cluster.world.now() > 10 * PATIENCE * World.SECOND);

    assertThat(cluster.coordinator.progress.waiting()).isEqualTo("agent-4 (still computing)");
    assertThat(cluster.notes).noneMatch(note -> note.startsWith("changing the graph"));
  }

  @Test
  void keepsASlowLinkThatBreaksOnce() {
    cluster = new Cluster(Scenario.ring(2).dropping(Duration.ofSeconds(PATIENCE)), 1);
    cluster.network.slowDown(PeerMessage.Frame.class::isInstance, 3 * PATIENCE * World.SECOND);
    after(20, () -> cluster.network.cut(agent(1), agent(2)));
    cluster.start();

    assertThat(changes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "100, 1", "2, 20", "2, 35"})
  void goesOnWithoutAnAgentThatCrashesForEver(long secondsUp, long secondsDown) {
    cluster = new Cluster(Scenario.ring(2_000).dropping(Duration.ofSeconds(PATIENCE)), 1);
    crashForEver(4, secondsUp, secondsDown);
    cluster.start();

    assertThat(changes()).last().isEqualTo("left [agent-4]");
    assertThat(changes())
        .filteredOn(change -> change.startsWith("joined"))
        .hasSizeLessThanOrEqualTo(3);
  }

  @Test
  void namesSuchAnAgentIfItMayNotBeDropped() {
    cluster = new Cluster(strict, 1);
    crashForEver(4, 5, 1);
    cluster.start();

    assertThat(end().explanation()).startsWith("gave up after waiting 90 s for agent-4 (restarted");
  }

  @Test
  void waitsForAnAgentThatComputesAfterSeveralRestarts() {
    agent(4).computeNanos = NEVER;
    for (long at = 3; at < 20; at += 4) {
      away(4, at, at + 1);
    }
    cluster.start().runUntil(() -> cluster.world.now() > 10 * PATIENCE * World.SECOND);

    assertThat(cluster.coordinator.progress.waiting()).isEqualTo("agent-4 (still computing)");
  }

  @Test
  void keepsAnAgentThatRestartsOftenWhileTheRunAdvances() {
    cluster = new Cluster(Scenario.ring(3_000).dropping(Duration.ofSeconds(PATIENCE)), 1);
    for (long at = 10; at < 3_000; at += 15) {
      away(4, at, at + 5);
    }
    cluster.start();

    assertThat(changes()).isEmpty();
    assertThat(end().timing().recoveries()).hasSizeGreaterThan(3);
  }

  @ParameterizedTest
  @ValueSource(longs = {2, 40})
  void slowRoundsAreSavedBeforeAndAtAnInterruption(long secondsARound) {
    cluster = new Cluster(Scenario.ring(10), 1);
    cluster.network.slowDown(PeerMessage.Frame.class::isInstance, secondsARound * World.SECOND);
    cluster.start().runToRound(4);
    cluster.coordinator.interrupt();
    cluster.finish().machines().forEach(Machine::boot);
    cluster.finish();

    long expected = secondsARound == 2 ? 6 : 3;
    assertThat(end().timing().recoveries()).extracting("to").containsExactly(expected);
  }
}
