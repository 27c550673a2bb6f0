package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.termination.AggregateCut.Sum;
import io.saddlemesh.optim.linalg.CentredMetric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import java.util.Arrays;

/**
 * The gap of a penalised model. The penalty limits how far the optimal coefficients w can be from
 * the candidate, so the gap is at most
 *
 * <pre>
 * (√E′ + ‖S_w‖/√(2·l2))²,      or      E′ + ‖S_w‖∞·2F/l1 for a loss that is never negative.</pre>
 *
 * E′ is E plus |S_b| times the distance to the best intercept b. That distance is estimated, and
 * the rest of the formula is rigorous.
 */
final class PenalisedGap {
  /** The metric is within a factor of a few hundred of a reliable loss's curvature. */
  private static final double NEWTON_STEPS = 1000;

  private PenalisedGap() {}

  /**
   * Returns the gap. It is infinite without a penalty, and while the agents' slopes in the
   * intercept are far from cancelling.
   */
  static double of(Candidate at, RoundingLevels rounding, ModelSpec model, double tolerance) {
    double error = Math.max(0, at.get(Sum.ERROR));
    error += model.intercept() ? interceptError(at, rounding, model, tolerance) : 0;
    double[] slope = Arrays.copyOf(at.cut().slope(), at.last() + (model.intercept() ? 0 : 1));
    double gap = Double.POSITIVE_INFINITY;
    if (model.l2() > 0) {
      gap = Math.pow(Math.sqrt(error) + Vectors.norm(slope) / Math.sqrt(2 * model.l2()), 2);
    }
    if (model.l1() > 0 && model.loss().isNonnegative()) {
      double steepest = Arrays.stream(slope).map(Math::abs).max().orElse(0);
      gap = Math.min(gap, error + steepest * 2 * at.scale() / model.l1());
    }
    return gap;
  }

  private static double interceptError(
      Candidate at, RoundingLevels rounding, ModelSpec model, double tolerance) {
    int last = at.last();
    double slope = Math.abs(at.cut().slope()[last]);
    double cancelled = Math.sqrt(tolerance) * at.cut().slopeSize()[last] + rounding.slopes()[last];
    if (!(at.metric() instanceof CentredMetric) || slope > cancelled) {
      return Double.POSITIVE_INFINITY;
    }
    double curvature = at.agents() * at.weight(last) / at.stiffness();
    double distance = Math.abs(at.centred(last)) + Math.sqrt(2 * at.scale() / curvature);
    boolean reliable = model.loss().hasReliableCurvature();
    return slope * (reliable ? Math.min(distance, NEWTON_STEPS * slope / curvature) : distance);
  }
}
