package io.saddlemesh.optim.loss;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.SmoothFunction;
import io.saddlemesh.optim.linalg.AffineRow;

/**
 * The loss ℓ of one row, as a convex function of its prediction z, given its target y.
 *
 * <p>A smooth loss needs only the methods without a default, here and in {@link SmoothFunction}. No
 * default claims anything that could make a verdict wrong.
 */
public interface Loss extends ModelLoss, SmoothFunction {
  /** The least weight of a row in the metric, so that rows far out on a flat tail still count. */
  double LEAST_WEIGHT = 1e-3;

  double value(double z, double y);

  /** The Fenchel gap ℓ(z) + ℓ*(α) − αz, or a little more; infinite if α is no slope of ℓ. */
  double gap(double z, double alpha, double y);

  /**
   * The rate at which dz separates a row, whose loss then falls towards an infimum that it never
   * attains. It is 0 for a loss without a separation cause.
   */
  default double separationRate(double dz, double y) {
    return 0;
  }

  /**
   * The slope α of ℓ at u − q·α, which is a dual coordinate step. The guess is of u − q·α. The
   * default solves z + q·ℓ′(z) = u by Newton's method, and bisects where that is slow.
   */
  default double implicitSlope(double u, double q, double y, double guess) {
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    double last = Double.POSITIVE_INFINITY;
    double z = guess;
    // Doubling finds a bracket, and halving closes it, well within this many steps.
    for (int step = 0; step < 200 && last > 1e-13 * (1 + Math.abs(z)); step++) {
      double excess = z + q * slope(z, y) - u;
      low = excess > 0 ? low : z;
      high = excess > 0 ? z : high;
      double next = z - excess / (1 + q * curvature(z, y));
      if (!(next >= low && next <= high && Math.abs(next - z) <= last / 2)) {
        next =
            Double.isFinite(high - low)
                ? (low + high) / 2
                : z - Math.copySign(1 + Math.abs(z), excess);
      }
      last = Math.abs(next - z);
      z = next;
    }
    return slope(z, y);
  }

  /** The row's weight in the metric. Only a kinked loss uses the width. */
  default double metricWeight(double z, double y, double width) {
    return Math.max(LEAST_WEIGHT, curvature(z, y));
  }

  /** Adds a row's weighted loss to a conic program. A loss that is not smooth overrides this. */
  default void addTo(ConicProgram program, AffineRow prediction, double y, double weight) {
    program.addSmooth(prediction, weight == 1 ? this : new WeightedFunction(this, weight), y);
  }

  /** The row's weight in a primal-dual Newton step, given the estimate α of its final slope. */
  default double newtonWeight(double z, double y, double damping, double alpha) {
    return curvature(z, y);
  }

  /** Moves an estimate of the final slope as far towards the proposal as its range allows. */
  default double nextEstimate(double alpha, double proposal, double y) {
    return proposal;
  }

  /**
   * The longest change in z over which a Newton step's slopes prove that a minimum exists. On an
   * exponential tail without one, each step changes z by 1.
   */
  default double trustedChange() {
    return separationCause() == null ? Double.POSITIVE_INFINITY : 0.5;
  }
}
