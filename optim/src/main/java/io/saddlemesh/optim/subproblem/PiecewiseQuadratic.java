package io.saddlemesh.optim.subproblem;

import io.saddlemesh.optim.linalg.Vectors;

/**
 * The function of one variable s ↦ max over p in [min, max] of s·p − ap² − bp, with a ≥ 0.
 *
 * <p>Its slope is the maximiser, which rises from min to max between two knots, or jumps at b if a
 * is 0. With a = b = 0 and the range [−λ, λ] it is λ|s|.
 */
public record PiecewiseQuadratic(double a, double b, double min, double max) {
  /** Where the slope leaves min. */
  public double firstKnot() {
    return b + 2 * a * min;
  }

  /** Where the slope reaches max. */
  public double lastKnot() {
    return b + 2 * a * max;
  }

  public double value(double s) {
    double p = rightSlope(s);
    return (s - b - a * p) * p;
  }

  public double leftSlope(double s) {
    return s <= firstKnot() ? min : rightSlope(s);
  }

  public double rightSlope(double s) {
    return s >= lastKnot()
        ? max
        : s <= firstKnot() ? min : Vectors.clamp((s - b) / (2 * a), min, max);
  }
}
