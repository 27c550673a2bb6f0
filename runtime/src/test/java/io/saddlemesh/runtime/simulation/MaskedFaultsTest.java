package io.saddlemesh.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.agent.mask.FixedPoint;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.graph.Topology;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Masked runs under the faults of {@link SimulationTest}. -Dseeds=N runs more seeds. */
class MaskedFaultsTest {
  /**
   * A masked frame opens with a zero, so its first words are its mask alone. Two frames that open
   * alike must then be the same frame, sent again.
   */
  private static final class MaskLedger implements BiConsumer<String, Object> {
    final Map<List<Long>, List<Long>> frames = new HashMap<>();
    final Map<Long, Set<Long>> generationsByRound = new HashMap<>();
    private final int height;
    int reused;

    MaskLedger(Cluster cluster) {
      height = Topology.of(cluster.coordinator.settings.graph()).facts().height();
      cluster.network.tap(this);
    }

    @Override
    public void accept(String sender, Object message) {
      if (message instanceof PeerMessage.Frame frame
          && frame.phase() < height
          && frame.values().length > 0) {
        List<Long> words =
            Arrays.stream(frame.values()).mapToObj(Double::doubleToRawLongBits).toList();
        List<Long> use =
            Stream.concat(Stream.of(frame.generation(), frame.round()), words.stream()).toList();
        List<Long> earlier = frames.putIfAbsent(words.subList(0, FixedPoint.NARROW.words()), use);
        reused += earlier == null || earlier.equals(use) ? 0 : 1;
        generationsByRound
            .computeIfAbsent(frame.round(), round -> new HashSet<>())
            .add(frame.generation());
      }
    }
  }

  /** Some have a column too small for the narrow format, or bounds that exclude 0. */
  private static Scenario scenario(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Map<String, String>> keys =
        List.of(
            Map.of("inference", "classical"),
            Map.of("l1", "0.5"),
            Map.of("lower", "0.01", "l2", "1"),
            Map.of());
    ModelSpec model =
        Site.model(
            List.of("logistic", "poisson", "huber").get((int) (seed % 3)),
            keys.get(random.nextInt(keys.size())));
    double scale = random.nextBoolean() ? 1 : 1e-40;
    int agents = random.nextInt(3, 6);
    List<Party> sites = new ArrayList<>();
    for (int i = 0; i < agents; i++) {
      sites.add(Site.random(random, model, random.nextInt(2, 9), scale));
    }
    RunSettings settings =
        Scenario.settings(
            Graphs.random(agents, seed),
            MethodSpec.DEFAULT,
            StopRule.DEFAULT,
            random.nextInt(1, 4));
    return new Scenario(settings.with(RunSettings.PRIVACY, Privacy.MASKED), sites);
  }

  @Test
  void aDisturbedRunEndsWithTheSameBitsAndUsesNoMaskTwice() {
    long seeds = Long.getLong("seeds", 18);
    int resumed = 0;
    int maskedAgain = 0;
    for (long seed = 0; seed < seeds; seed++) {
      Cluster calm = new Cluster(scenario(seed), ~seed).start().finish();
      assertThat(calm.coordinator.outcome.status())
          .as("seed %d: %s", seed, calm.coordinator.outcome.explanation())
          .isIn(Status.CONVERGED, Status.UNBOUNDED);
      Cluster cluster = new Cluster(scenario(seed), seed);
      cluster.corruptsMessages = true;
      MaskLedger ledger = new MaskLedger(cluster);
      cluster.start().runToRound(2);
      Nemesis.injectFaults(cluster, calm.world.now() / 4);
      cluster.finish().assertSameAs(calm);
      assertThat(ledger.frames).isNotEmpty();
      assertThat(ledger.reused).as("masks used twice under seed %d", seed).isZero();
      resumed += cluster.notes.stream().anyMatch(note -> note.startsWith("resuming")) ? 1 : 0;
      maskedAgain +=
          ledger.generationsByRound.values().stream().anyMatch(all -> all.size() > 1) ? 1 : 0;
    }
    System.out.println(
        seeds + " masked seeds: " + resumed + " resumed, " + maskedAgain + " repeated a round");
    assertThat(Math.min(resumed, maskedAgain)).isGreaterThanOrEqualTo((int) seeds / 5);
  }

  /** Restarts the first site with other rows, once there are checkpoints. */
  private static void changeRows(Cluster cluster, boolean losingCheckpoints) {
    AgentMachine agent = cluster.start().agents.get(0);
    cluster.runUntil(
        () -> agent.disk.list().stream().anyMatch(file -> file.endsWith(".checkpoint")));
    Site before = (Site) agent.settings.party();
    agent.settings =
        AgentSettings.of(agent.name, Site.random(new SplittableRandom(9), before.model(), 7, 1));
    agent.crash(false);
    if (losingCheckpoints) {
      agent.disk.wipe();
    }
    cluster.finish();
  }

  private static Cluster lockstep() {
    Scenario scenario = scenario(1);
    return new Cluster(
        new Scenario(scenario.settings().with(RunSettings.WINDOW, 1L), scenario.parties()), 1);
  }

  @Test
  void otherRowsAnswerTheSameQuestionUnderOtherMasks() {
    Cluster cluster = lockstep();
    MaskLedger ledger = new MaskLedger(cluster);
    changeRows(cluster, true);
    assertThat(cluster.coordinator.outcome.status()).isEqualTo(Status.CONVERGED);
    assertThat(ledger.generationsByRound.get(1L)).hasSizeGreaterThan(1);
    assertThat(ledger.reused).isZero();
  }

  @Test
  void checkpointsOfOtherRowsAreRefusedWithoutAFingerprint() {
    Cluster cluster = lockstep();
    changeRows(cluster, false);
    assertThat(cluster.coordinator.outcome.status()).isEqualTo(Status.FAILED);
    assertThat(cluster.coordinator.outcome.explanation()).contains("agent-1", "have changed");
  }
}
