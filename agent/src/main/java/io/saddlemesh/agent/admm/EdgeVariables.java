package io.saddlemesh.agent.admm;

import io.saddlemesh.agent.metric.IterateChange;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.List;
import java.util.stream.Stream;

/**
 * The midpoint m and the multiplier v of each of an agent's edges. The other end holds the same m
 * and exactly −v. A multiplier is kept as u = W⁻¹v, so that an update needs no product with W.
 *
 * <p>An agent without neighbours gets one edge to itself, which turns ADMM into the proximal point
 * method.
 */
final class EdgeVariables implements Stateful.OfArrays {
  /** θ. A half is plain ADMM, and anything below 1 converges. */
  private static final double RELAXATION = 0.8;

  private final double[][] midpoints;
  private final double[][] multipliers;
  private final double[][] markedMidpoints;
  private final double[][] markedMultipliers;

  EdgeVariables(int neighbours, int dimension) {
    int count = Math.max(1, neighbours);
    midpoints = new double[count][dimension];
    multipliers = new double[count][dimension];
    markedMidpoints = new double[count][dimension];
    markedMultipliers = new double[count][dimension];
  }

  int count() {
    return midpoints.length;
  }

  /** Puts each midpoint halfway between the two ends. */
  void begin(double[] x, double[][] others) {
    for (int e = 0; e < count(); e++) {
      double[] other = others.length == 0 ? x : others[e];
      for (int j = 0; j < x.length; j++) {
        midpoints[e][j] = (x[j] + other[j]) / 2;
      }
    }
    mark();
  }

  /** u ← u + θ(x_i − x_j) and m ← m + 2θ((x_i + x_j)/2 − m). */
  void update(double[] x, double[][] others) {
    if (others.length == 0) {
      System.arraycopy(x, 0, midpoints[0], 0, x.length);
    }
    for (int e = 0; e < others.length; e++) {
      double[] other = others[e];
      double[] m = midpoints[e];
      double[] u = multipliers[e];
      for (int j = 0; j < x.length; j++) {
        u[j] += RELAXATION * (x[j] - other[j]);
        m[j] += RELAXATION * (x[j] + other[j] - 2 * m[j]);
      }
    }
  }

  double[] meanMidpoint() {
    return mean(midpoints);
  }

  double[] meanMultiplier() {
    return mean(multipliers);
  }

  private static double[] mean(double[][] vectors) {
    double[] mean = Vectors.times(1.0 / vectors.length, vectors[0]);
    for (int e = 1; e < vectors.length; e++) {
      Vectors.addTo(mean, 1.0 / vectors.length, vectors[e]);
    }
    return mean;
  }

  /** A copy of all midpoints, followed by all multipliers. */
  double[][] state() {
    double[][] state = new double[2 * count()][];
    for (int e = 0; e < count(); e++) {
      state[e] = midpoints[e].clone();
      state[count() + e] = multipliers[e].clone();
    }
    return state;
  }

  /** Takes over the arrays of a {@link #state}. */
  void setState(double[][] state) {
    System.arraycopy(state, 0, midpoints, 0, count());
    System.arraycopy(state, count(), multipliers, 0, count());
  }

  /** Σ_e ‖x − m_e‖²_W. Before an update, its sum over all agents is the fixed-point residual. */
  double distance(Metric metric, double[] x) {
    double sum = 0;
    for (double[] midpoint : midpoints) {
      sum += metric.squaredDistance(x, midpoint);
    }
    return sum;
  }

  /** Keeps every v as it is across a change of the metric. */
  void convert(Metric from, Metric to) {
    for (int e = 0; e < count(); e++) {
      multipliers[e] = to.solve(from.times(multipliers[e]));
    }
    mark();
  }

  private void mark() {
    for (int e = 0; e < count(); e++) {
      markedMidpoints[e] = midpoints[e].clone();
      markedMultipliers[e] = multipliers[e].clone();
    }
  }

  /** The movement since the metric last changed. */
  IterateChange movement(Metric metric, boolean overran) {
    double ofMidpoints = 0;
    double ofMultipliers = 0;
    for (int e = 0; e < count(); e++) {
      ofMidpoints += metric.squaredDistance(midpoints[e], markedMidpoints[e]);
      ofMultipliers += metric.squaredDistance(multipliers[e], markedMultipliers[e]);
    }
    return new IterateChange(ofMidpoints, ofMultipliers, overran ? 1 : 0);
  }

  @Override
  public List<double[]> arrays() {
    return Stream.of(midpoints, multipliers, markedMidpoints, markedMultipliers)
        .flatMap(Stream::of)
        .toList();
  }
}
