package io.saddlemesh.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.result.GraphChange;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.StopRule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Links die for good and agents leave and return, among all the other faults. Once that stops, the
 * run ends as near to the optimum of the agents that remain as an undisturbed run of their problem,
 * and with the very bits of one that starts from the same estimates. -Dseeds=N runs more seeds, and
 * -Dseed=S replays one.
 */
class ChangingGraphSimulationTest {
  /** Longer than the passing faults last, apart from rare runs of them. */
  private static final Duration PATIENCE = Duration.ofSeconds(25);

  /** Outages begin before this round, so that most of a run of fixed length follows them. */
  private static final int LAST_OUTAGE = 40;

  private static final int ROUNDS = 400;

  /** The objectives of {@link Scenario#random}, with steps that converge. */
  private static Scenario scenario(long seed) {
    Scenario drawn = Scenario.random(seed);
    RunSettings settings = drawn.settings();
    StopRule stop =
        settings.method().isDefaultKind() ? new StopRule(1e-7, 3_000) : StopRule.exactly(ROUNDS);
    return new Scenario(
            settings.with(RunSettings.STOP, stop).with(RunSettings.WINDOW, 6L), drawn.parties())
        .dropping(PATIENCE);
  }

  /** Cuts links and removes agents, such that the rest stay connected whoever returns. */
  private static void changeGraph(Cluster cluster, Graph graph) {
    World world = cluster.world;
    Set<String> gone = new HashSet<>();
    Set<Set<String>> cut = new HashSet<>();
    for (int left = world.random.nextInt(1, 4); left > 0 && !graph.edges().isEmpty(); left--) {
      long round = world.random.nextInt(LAST_OUTAGE);
      cluster.runUntil(
          () ->
              cluster.coordinator.hasPublished()
                  || (cluster.coordinator.progress != null
                      && cluster.coordinator.progress.round() >= round));
      if (cluster.coordinator.hasPublished()) {
        return;
      }
      Graph.Edge edge = world.anyOf(graph.edges());
      AgentMachine one = cluster.agents.get(edge.from());
      AgentMachine other = cluster.agents.get(edge.to());
      Set<String> pair = Set.of(one.name, other.name);
      if (world.chance(0.5) && cut.add(pair)) {
        if (staysConnected(graph, gone, cut)) {
          cluster.network.cutForGood(one, other);
        } else {
          cut.remove(pair);
        }
      } else if (gone.add(other.name)) {
        if (staysConnected(graph, gone, cut)) {
          other.leave();
          if (world.chance(0.5)) {
            world.after(PATIENCE.toNanos() + world.upTo(4 * World.SECOND), other::comeBack);
          }
        } else {
          gone.remove(other.name);
        }
      }
    }
  }

  private static boolean staysConnected(Graph graph, Set<String> gone, Set<Set<String>> cut) {
    return graph.without(gone, cut).components().size() == 1
        && gone.stream()
            .allMatch(
                back -> {
                  Set<String> others = new HashSet<>(gone);
                  others.remove(back);
                  return graph.without(others, cut).components().size() == 1;
                });
  }

  private static Graph finalGraph(Graph given, JsonNode result) {
    Set<String> absent = new HashSet<>(given.names());
    result.get("agents").fieldNames().forEachRemaining(absent::remove);
    Set<Set<String>> dropped = new HashSet<>();
    for (JsonNode change : result.get("changes")) {
      if (change.get("kind").asText().equals(GraphChange.LINK_DROPPED)) {
        dropped.add(Set.of(change.at("/agents/0").asText(), change.at("/agents/1").asText()));
      }
    }
    return given.without(absent, dropped);
  }

  private static JsonNode undisturbed(Scenario scenario, MethodSpec method, StopRule stop) {
    RunSettings settings =
        scenario
            .settings()
            .with(RunSettings.METHOD, method)
            .with(RunSettings.STOP, stop)
            .with(RunSettings.WINDOW, 0L)
            .with(RunSettings.CHECKPOINT_EVERY, Duration.ZERO);
    return new Cluster(new Scenario(settings, scenario.parties()), 0).start().finish().result();
  }

  /** The excess of the objective, plus the distances that an early stop leaves. */
  private static double error(JsonNode result, double optimum) {
    return Math.abs(result.get("objective").asDouble() - optimum)
        + result.get("violation").asDouble()
        + result.get("disagreement").asDouble();
  }

  /** Notes the x with which each agent begins each view, from its first message. */
  private static final class FirstEstimates implements BiConsumer<String, Object> {
    private final Map<Long, Map<String, double[]>> byView = new HashMap<>();
    private final Map<Long, Long> firstRounds = new HashMap<>();
    private long generation;
    private long view;

    @Override
    public void accept(String sender, Object message) {
      if (message instanceof ToAgent.NewGeneration announcement) {
        generation = announcement.generation();
      } else if (message instanceof ToAgent.Start start) {
        view = start.view();
        firstRounds.putIfAbsent(view, start.round());
      } else if (message instanceof PeerMessage.Frame frame
          && frame.generation() == generation
          && frame.round() <= firstRounds.get(view) + 1
          && frame.phase() == 0) {
        // ADMM begins after the first round, and sends its start in the second.
        byView
            .computeIfAbsent(view, id -> new HashMap<>())
            .merge(
                sender, frame.values().clone(), (first, next) -> first.length > 0 ? first : next);
      }
    }

    /** The same problem, started from the estimates of the last view. */
    Scenario starting(Scenario rest) {
      List<Party> parties = new ArrayList<>();
      for (String name : rest.settings().graph().names()) {
        parties.add(new Started(rest.parties().get(parties.size()), byView.get(view).get(name)));
      }
      return new Scenario(rest.settings(), parties);
    }
  }

  private record Started(Party party, double[] x) implements Party {
    @Override
    public Offer offer() {
      return party.offer();
    }

    @Override
    public String fingerprint() {
      return party.fingerprint();
    }

    @Override
    public LocalProblem problem(Layout layout, int agents) {
      return party.problem(layout, agents);
    }

    @Override
    public double[] start(int dimension) {
      return Arrays.copyOf(x, dimension);
    }
  }

  private final Map<String, Integer> counts = new TreeMap<>();
  private final List<Double> ratios = new ArrayList<>();

  private void check(long seed) {
    Scenario scenario = scenario(seed);
    Cluster cluster = new Cluster(scenario, seed);
    FirstEstimates estimates = new FirstEstimates();
    cluster.corruptsMessages = true;
    cluster.network.tap(estimates);
    Nemesis.injectFaults(cluster.start(), 20 * World.SECOND);
    changeGraph(cluster, scenario.settings().graph());
    JsonNode result = cluster.finish().result();
    if (result.get("status").asText().equals("failed")) {
      // Passing faults can add up to an outage, at an agent or a link that holds the rest together.
      assertThat(result.get("explanation").asText())
          .as("notes: %s", cluster.notes)
          .containsAnyOf("would split the graph", "no agent would be left");
      counts.merge("failed for a split", 1, Integer::sum);
      return;
    }
    result
        .get("changes")
        .findValuesAsText("kind")
        .forEach(kind -> counts.merge(kind, 1, Integer::sum));
    Scenario rest = scenario.on(finalGraph(scenario.settings().graph(), result));
    MethodSpec method = scenario.settings().method();
    StopRule stop = scenario.settings().stop();
    long since = estimates.firstRounds.get(estimates.view);
    if (rest.parties().size() > 1 && since < stop.maxRounds()) {
      StopRule remainder = new StopRule(stop.tolerance(), stop.maxRounds() - since);
      JsonNode alike = undisturbed(estimates.starting(rest), method, remainder);
      assertThat(result.get("x")).as("notes: %s", cluster.notes).isEqualTo(alike.get("x"));
      assertThat(result.get("status")).isEqualTo(alike.get("status"));
    }
    double optimum =
        undisturbed(rest, MethodSpec.prox(MetricKind.FULL, null), new StopRule(1e-9, 3_000))
            .get("objective")
            .asDouble();
    if (result.get("status").asText().equals("converged")) {
      assertThat(result.get("objective").asDouble())
          .isCloseTo(optimum, within(1e-6 * (1 + Math.abs(optimum))));
      counts.merge("converged", 1, Integer::sum);
    } else if (!stop.isExact()) {
      counts.merge("round-limit", 1, Integer::sum);
      counts.merge(
          "round-limit undisturbed",
          undisturbed(rest, method, stop).get("status").equals(result.get("status")) ? 1 : 0,
          Integer::sum);
    } else if (since > 0) {
      ratios.add(
          (error(result, optimum) + 1e-9)
              / (error(undisturbed(rest, method, stop), optimum) + 1e-9));
    }
  }

  @Test
  void endsAsNearToTheOptimumOfThoseThatRemain() {
    Long only = Long.getLong("seed");
    long[] seeds =
        only != null
            ? new long[] {only}
            : LongStream.range(0, Long.getLong("seeds", 150)).toArray();
    for (long seed : seeds) {
      try {
        check(seed);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("replay with -Dseed=" + seed, e);
      }
    }
    if (only != null) {
      return;
    }
    // Subgradient methods oscillate, so single runs differ by chance in either direction.
    Collections.sort(ratios);
    double median = ratios.get(ratios.size() / 2);
    double high = ratios.get(ratios.size() * 9 / 10);
    System.out.printf(
        "%d seeds: %s; error of pd and npd against an undisturbed run: median %.2f, ninth decile %.2f%n",
        seeds.length, counts, median, high);
    assertThat(median).isLessThan(1.25);
    assertThat(high).isLessThan(4);
    assertThat(counts.getOrDefault("failed for a split", 0)).isLessThan(seeds.length / 50);
    assertThat(counts.get("converged")).isGreaterThan(seeds.length * 3 / 10);
    for (String kind : List.of(GraphChange.LINK_DROPPED, GraphChange.LEFT, GraphChange.JOINED)) {
      assertThat(counts.get(kind)).as(kind).isGreaterThan(seeds.length / 10);
    }
  }
}
