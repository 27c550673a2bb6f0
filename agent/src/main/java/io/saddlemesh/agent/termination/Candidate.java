package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.termination.AggregateCut.Sum;
import io.saddlemesh.optim.linalg.CentredMetric;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;

/**
 * A candidate optimum x̄, with the sum of the agents' cuts at it. That sum says F(y) ≥ F(x̄) − E +
 * Sᵀ(y − x̄) for every feasible y. If the metric centres a model's columns, the slopes are those of
 * the centred variables, and the last coordinate is the prediction at the columns' means.
 *
 * @param lengths the {@link Lengths} of x̄
 * @param stiffness how many times stiffer than the problem's own curvature the metric is
 */
public record Candidate(
    double[] x, double[] lengths, AggregateCut cut, int agents, Metric metric, double stiffness) {
  /** Where the f_i cancel to an optimum of 0, the gap is compared with this share of Σ|f_i|. */
  private static final double LEAST_VALUE = 1e-4;

  int last() {
    return x.length - 1;
  }

  double get(Sum sum) {
    return cut.get(sum);
  }

  /** The size of F, to which the tolerance is relative. */
  double scale() {
    return scale(get(Sum.VALUE), get(Sum.VALUE_SIZE));
  }

  /** The same from F and Σ|f_i|. */
  public static double scale(double value, double size) {
    return Math.max(Math.abs(value), LEAST_VALUE * size);
  }

  /** The metric's weight on a coordinate. */
  double weight(int j) {
    return (metric instanceof CentredMetric centred ? centred.inner() : metric).entry(j, j);
  }

  double mean(int j) {
    return metric instanceof CentredMetric centred ? centred.mean()[j] : 0;
  }

  double centred(int j) {
    return j == last() && metric instanceof CentredMetric c
        ? x[j] + Vectors.dot(c.mean(), x)
        : x[j];
  }

  /** The sum of the sizes of the terms in the prediction at the mean. */
  double levelSize() {
    return metric instanceof CentredMetric centred ? Vectors.absDot(centred.mean(), x) : 0;
  }
}
