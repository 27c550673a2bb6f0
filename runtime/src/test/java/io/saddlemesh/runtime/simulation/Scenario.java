package io.saddlemesh.runtime.simulation;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.settings.OutagePolicy;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.runtime.TermsParty;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A problem and the settings to run it with. */
record Scenario(RunSettings settings, List<Party> parties) {
  static final Duration PATIENCE = Duration.ofSeconds(90);
  static final MethodSpec PD = MethodSpec.pd(new Schedule(0.3, 0.6), Schedule.PAPER);

  /** The full metric has two finishes to cover, so it is drawn more often. */
  private static final List<MetricKind> METRICS =
      List.of(
          MetricKind.SCALAR,
          MetricKind.DIAGONAL,
          MetricKind.FULL,
          MetricKind.FULL,
          MetricKind.FULL);

  /** Four agents on a ring under pd. */
  static Scenario ring(long rounds) {
    List<Party> parties = IntStream.range(0, 4).<Party>mapToObj(TermsParty::near).toList();
    return new Scenario(settings(Graphs.ring(4), PD, StopRule.exactly(rounds), 0), parties);
  }

  /** Any method on a random graph, with objectives that keep warm starts. */
  static Scenario random(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int agents = random.nextInt(1, 7);
    int dimension = random.nextInt(2, 4);
    MethodSpec method =
        switch (Math.floorMod(seed, 3)) {
          case 0 -> PD;
          case 1 -> MethodSpec.npd(new Schedule(2, 0.6), Schedule.PAPER, 0.1);
          default -> MethodSpec.prox(METRICS.get(random.nextInt(METRICS.size())), null);
        };
    long rounds = random.nextInt(40, 160);
    StopRule stop = random.nextBoolean() ? StopRule.exactly(rounds) : new StopRule(1e-7, rounds);
    if (method.metricFor(dimension) == MetricKind.FULL && !stop.isExact()) {
      // Enough for the interior-point method to reach its verdict.
      stop = new StopRule(1e-7, 1000);
    }
    String[] losses = {"logistic", "hinge", null, null};
    String loss = losses[random.nextInt(losses.length)];
    List<Party> parties = new ArrayList<>();
    for (int i = 0; i < agents; i++) {
      parties.add(loss == null ? terms(random, dimension) : model(random, dimension, loss));
    }
    int window = new int[] {0, 0, 1, 6}[random.nextInt(4)];
    return new Scenario(settings(Graphs.random(agents, seed), method, stop, window), parties);
  }

  /** Parties that make two goods under one quota. With an odd seed they cannot meet the demand. */
  static Scenario program(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int agents = random.nextInt(2, 6);
    List<Party> parties = new ArrayList<>();
    for (int i = 0; i < agents; i++) {
      parties.add(ProgramParty.of(random, seed % 2 == 0 ? 1 : 100));
    }
    return new Scenario(
        settings(Graphs.random(agents, seed), MethodSpec.DEFAULT, StopRule.DEFAULT, 6), parties);
  }

  /** The same, going on without dead links and absent agents. */
  Scenario dropping(Duration patience) {
    return new Scenario(
        settings
            .with(RunSettings.PATIENCE, patience)
            .with(OutagePolicy.DEAD_LINK, OutagePolicy.DROP)
            .with(OutagePolicy.ABSENT, OutagePolicy.DROP),
        parties);
  }

  /** The problem of some of the agents, on a graph of theirs. */
  Scenario on(Graph graph) {
    List<String> names = settings.graph().names();
    return new Scenario(
        new RunSettings(graph, settings.values()),
        graph.names().stream().map(name -> parties.get(names.indexOf(name))).toList());
  }

  static RunSettings settings(Graph graph, MethodSpec method, StopRule stop, int window) {
    return RunSettings.of(graph, method, stop)
        .with(RunSettings.WINDOW, (long) window)
        .with(RunSettings.PATIENCE, PATIENCE)
        .with(RunSettings.CHECKPOINT_EVERY, Duration.ofMillis(150));
  }

  private static Party terms(SplittableRandom random, int dimension) {
    Coordinates center = Coordinates.of(random.doubles(dimension, -5, 5).toArray());
    List<Spec<Term>> terms =
        List.of(
            random.nextBoolean()
                ? Specs.term("squared-distance", center, 1)
                : Specs.term("distance", center, 2),
            Specs.term("l1", 0.2));
    Spec<Region> set =
        random.nextBoolean()
            ? Specs.set("box", Coordinates.all(-2), Coordinates.all(random.nextDouble(0.5, 3)))
            : Specs.set("ball", Coordinates.all(0), random.nextDouble(1, 4));
    return new TermsParty(dimension, terms, List.of(set), null, null);
  }

  private static Party model(SplittableRandom random, int dimension, String loss) {
    int rows = random.nextInt(2, 9);
    double[] labels = random.doubles(rows).map(u -> u < 0.5 ? -1 : 1).toArray();
    double[] values = random.doubles(rows * (dimension - 1L), -2, 2).toArray();
    Coordinates unbounded = Coordinates.all(Double.POSITIVE_INFINITY);
    Coordinates below = Coordinates.all(Double.NEGATIVE_INFINITY);
    return new TermsParty(
        dimension,
        List.of(),
        List.of(),
        Specs.model(loss, 0.5, 1, 0.1, 0.5, below, unbounded, true),
        new DesignMatrix(dimension - 1, labels, values, new int[0], new int[0]));
  }
}
