package io.saddlemesh.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.protocol.plan.StopRule;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * The promise of recovery, on the real agent and coordinator: once the faults stop, the run ends
 * with the bits of an undisturbed one. -Dseeds=N runs more seeds, and -Dseed=S replays one.
 */
class SimulationTest {
  private static Cluster disturbed(
      Scenario scenario, long seed, long runNanos, Consumer<Cluster> bug) {
    Cluster cluster = new Cluster(scenario, seed);
    cluster.corruptsMessages = true;
    bug.accept(cluster);
    Nemesis.injectFaults(cluster.start(), runNanos);
    return cluster.finish();
  }

  private static Cluster check(long seed, UnaryOperator<Scenario> change, Consumer<Cluster> bug) {
    Scenario scenario = change.apply(Scenario.random(seed));
    Cluster calm = new Cluster(scenario, ~seed).start().finish();
    assertThat(calm.coordinator.outcome.status().isCutShort())
        .as(calm.coordinator.outcome.explanation())
        .isFalse();
    Cluster cluster = disturbed(scenario, seed, calm.world.now(), bug);
    cluster.assertSameAs(calm);
    return cluster;
  }

  private static boolean fails(long seed, UnaryOperator<Scenario> change, Consumer<Cluster> bug) {
    try {
      check(seed, change, bug);
      return false;
    } catch (AssertionError e) {
      return true;
    }
  }

  @Test
  void aDisturbedRunEndsWithTheSameBits() {
    Long only = Long.getLong("seed");
    long[] seeds =
        only != null
            ? new long[] {only}
            : LongStream.range(0, Long.getLong("seeds", 400)).toArray();
    int resumed = 0;
    int interior = 0;
    for (long seed : seeds) {
      try {
        Cluster cluster = check(seed, same -> same, unchanged -> {});
        if (cluster.notes.stream().anyMatch(note -> note.startsWith("resuming"))) {
          resumed++;
          interior += cluster.coordinator.outcome.explanation().contains("every row") ? 1 : 0;
        }
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("replay with -Dseed=" + seed, e);
      }
    }
    System.out.println(seeds.length + " seeds, of which " + resumed + " resumed from a checkpoint");
    assertThat(resumed).isGreaterThanOrEqualTo(seeds.length / 5);
    assertThat(interior)
        .as("resumed runs that the interior-point method ended")
        .isGreaterThanOrEqualTo(seeds.length / 50);
  }

  @Test
  void aDisturbedRunOverSimulatedLinksEndsWithTheSameBits() {
    List<String> methods = List.of("pd", "npd", "subgradient", "pg-extra");
    int resumed = 0;
    for (long seed = 0; seed < Long.getLong("seeds", 400) / 20; seed++) {
      Scenario usual = Scenario.random(seed);
      MethodSpec method =
          new MethodSpec(
              MethodSpec.KINDS
                  .named(methods.get((int) (seed % 4)))
                  .defaults()
                  .with(MethodSpec.STEP, new Schedule(0.05, 0)));
      RunSettings settings =
          usual
              .settings()
              .with(RunSettings.METHOD, method)
              .with(RunSettings.STOP, StopRule.exactly(100))
              .with(RunSettings.LINKS, new SimulatedLinks(0.3, 2, seed));
      Cluster cluster =
          check(seed, other -> new Scenario(settings, usual.parties()), unchanged -> {});
      resumed += cluster.notes.stream().anyMatch(note -> note.startsWith("resuming")) ? 1 : 0;
    }
    assertThat(resumed).isPositive();
  }

  @Test
  void aDisturbedProgrammeEndsWithTheSameBitsAtEveryParty() {
    int resumed = 0;
    for (long seed = 0; seed < Long.getLong("seeds", 400) / 10; seed++) {
      Scenario program = Scenario.program(seed);
      Cluster cluster = check(seed, other -> program, unchanged -> {});
      resumed += cluster.notes.stream().anyMatch(note -> note.startsWith("resuming")) ? 1 : 0;
      for (Party party : program.parties()) {
        assertThat(((ProgramParty) party).solutions()).as("seed %d", seed).hasSize(1);
      }
    }
    assertThat(resumed).isPositive();
  }

  @Test
  void aSeedReplaysExactly() {
    for (long seed = 0; seed < 9; seed++) {
      Cluster first = check(seed, same -> same, cluster -> {});
      Cluster second = check(seed, same -> same, cluster -> {});
      assertThat(second.world.events()).isEqualTo(first.world.events());
      assertThat(second.world.now()).isEqualTo(first.world.now());
      assertThat(second.notes).isEqualTo(first.notes);
    }
  }

  @Test
  void catchesATraceThatIsNotCutBack() {
    Consumer<Cluster> bug =
        cluster ->
            cluster.coordinator.out =
                new SimulatedDisk(cluster.world) {
                  @Override
                  public void truncate(String name, long length) {}
                };
    assertThat(LongStream.range(0, 60).anyMatch(seed -> fails(seed, same -> same, bug))).isTrue();
  }

  @Test
  void catchesWarmStartsThatAreLeftOutOfCheckpoints() {
    UnaryOperator<Scenario> bug =
        scenario ->
            new Scenario(
                scenario.settings(),
                scenario.parties().stream().<Party>map(Forgetful::new).toList());
    assertThat(LongStream.range(0, 60).anyMatch(seed -> fails(seed, bug, cluster -> {}))).isTrue();
  }

  @Test
  void noAgentDialsANonNeighbour() {
    for (long seed = 0; seed < 30; seed++) {
      Cluster cluster = check(seed, same -> same, same -> {});
      Graph graph = cluster.coordinator.settings.graph();
      Set<List<String>> allowed = new HashSet<>();
      graph.names().forEach(name -> allowed.add(List.of(name, "coordinator")));
      Set<List<String>> backwards = new HashSet<>();
      for (Graph.Edge edge : graph.edges()) {
        String first = graph.names().get(Math.min(edge.from(), edge.to()));
        String second = graph.names().get(Math.max(edge.from(), edge.to()));
        allowed.add(List.of(first, second));
        backwards.add(List.of(second, first));
      }
      cluster.network.dialled().removeAll(backwards);
      assertThat(cluster.network.dialled()).isEqualTo(allowed);
    }
  }

  /** A party whose problem neither saves nor restores anything. */
  private record Forgetful(Party party) implements Party {
    @Override
    public LocalProblem problem(Layout layout, int agents) {
      LocalProblem real = party.problem(layout, agents);
      return (LocalProblem)
          java.lang.reflect.Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {LocalProblem.class},
              (proxy, method, arguments) ->
                  method.getName().matches("save|restore") ? null : method.invoke(real, arguments));
    }

    @Override
    public Offer offer() {
      return party.offer();
    }

    @Override
    public String fingerprint() {
      return party.fingerprint();
    }

    @Override
    public double[] start(int dimension) {
      return party.start(dimension);
    }
  }
}
