package io.saddlemesh.cli.compare;

import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.result.SaddlePoint;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.protocol.plan.TraceRule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Gathers the agents' estimates in some rounds of a run, and reduces each round to a point. */
final class CurveSampler {
  /** Every round up to 100, and then 90 for each tenfold. */
  private static final TraceRule SAMPLED = new TraceRule(0, 2, true, false);

  /**
   * One agent after a round, with its totals so far.
   *
   * @param oracleCalls negative if the method counts none
   */
  record Reading(int round, long exchanges, long bytes, long oracleCalls, double[] x) {}

  /** The whole network after a round. A figure that does not apply is NaN. */
  record Point(
      int round,
      long exchanges,
      long bytes,
      double oracleCalls,
      double residual,
      double objectiveGap,
      double disagreement,
      double delta) {}

  private final Reference reference;
  private final Graph graph;
  private final @Nullable SaddlePoint saddlePoint;
  private final Map<Integer, Map<Integer, Reading>> incomplete = new HashMap<>();
  private final List<Point> points = new ArrayList<>();

  CurveSampler(Reference reference, Graph graph, @Nullable SaddlePoint saddlePoint) {
    this.reference = reference;
    this.graph = graph;
    this.saddlePoint = saddlePoint;
  }

  static boolean samples(int round) {
    return round == 0 || SAMPLED.after(round - 1) == round;
  }

  /** Takes an agent's reading. The residual is asked for once all agents have given theirs. */
  synchronized void add(int agent, Reading reading, IntToDoubleFunction residual) {
    int round = reading.round();
    Map<Integer, Reading> readings = incomplete.computeIfAbsent(round, none -> new TreeMap<>());
    readings.put(agent, reading);
    if (readings.size() == graph.names().size()) {
      incomplete.remove(round);
      double error = residual.applyAsDouble(round);
      if (Double.isFinite(error)) {
        points.add(reduce(List.copyOf(readings.values()), error));
      }
    }
  }

  private Point reduce(List<Reading> readings, double residual) {
    List<double[]> estimates = readings.stream().map(Reading::x).toList();
    double[] mean = new double[reference.x().length];
    estimates.forEach(x -> Vectors.addTo(mean, 1.0 / estimates.size(), x));
    double disagreement = 0;
    for (double[] x : estimates) {
      for (int j = 0; j < x.length; j++) {
        disagreement = Math.max(disagreement, Math.abs(x[j] - mean[j]));
      }
    }
    long calls = readings.stream().mapToLong(Reading::oracleCalls).sum();
    Reading first = readings.get(0);
    return new Point(
        first.round(),
        first.exchanges(),
        readings.stream().mapToLong(Reading::bytes).sum(),
        calls < 0 ? Double.NaN : (double) calls,
        residual,
        reference.gapAt(mean),
        disagreement,
        saddlePoint == null
            ? Double.NaN
            : saddlePoint.delta(graph, estimates, reference.objectives(graph.names(), estimates)));
  }

  synchronized List<Point> points() {
    return List.copyOf(points);
  }
}
