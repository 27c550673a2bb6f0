package io.saddlemesh.optim.newton;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.sums.HessianProducts;

/**
 * An iterate of {@link NewtonCg}, with the objective F, its derivatives and the gap there.
 *
 * @param gradient that of the loss and the l2 term
 * @param mean that of the rows, weighted by their curvatures; 0 without an intercept
 * @param diagonal the Hessian's, about that mean
 * @param rounding a bound on the norm of the gradient's rounding error
 * @param gradientNorm that of the least centred subgradient of w, with its rounding
 * @param gap a bound on F − F* but for the rows' Fenchel gaps
 */
record NewtonCgPoint(
    double[] x,
    double value,
    double[] gradient,
    double[] mean,
    double[] diagonal,
    double rounding,
    double gradientNorm,
    double gap) {

  /** Takes the total of the agents' measurements at x. */
  static NewtonCgPoint of(double[] x, HessianProducts.Local total, Penalty penalty) {
    double value = total.value() + penalty.value(x);
    double[] gradient = total.gradient().clone();
    for (int j = 0; j < penalty.features(); j++) {
      gradient[j] += penalty.l2() * x[j];
    }
    double[] mean = new double[penalty.features()];
    double[] diagonal = Vectors.filled(x.length, total.mass());
    double squares = 0;
    for (int j = 0; j < mean.length; j++) {
      mean[j] = total.mass() > 0 ? total.columns()[j] / total.mass() : 0;
      diagonal[j] = Math.max(0, total.squares()[j] - mean[j] * total.columns()[j]) + penalty.l2();
      double slope = centred(gradient, mean, j);
      double ofL1 =
          x[j] == 0
              ? Vectors.clamp(-slope, -penalty.l1(), penalty.l1())
              : Math.copySign(penalty.l1(), x[j]);
      squares += Math.pow(slope + ofL1, 2);
    }
    double norm = Math.sqrt(squares) + total.rounding();
    double gap = norm * norm / (2 * penalty.l2()) + valueRounding(x, value, total.rounding());
    NewtonCgPoint point =
        new NewtonCgPoint(x, value, gradient, mean, diagonal, total.rounding(), norm, gap);
    double scaled = point.scaledGap(penalty);
    return penalty.l2() > 0 && gap <= scaled
        ? point
        : new NewtonCgPoint(x, value, gradient, mean, diagonal, total.rounding(), norm, scaled);
  }

  /**
   * Returns the factor c that scales the gradient into [−l1, l1], with room for its rounding error.
   */
  double dualScale(Penalty penalty) {
    double largest = 0;
    for (int j = 0; j < mean.length; j++) {
      largest = Math.max(largest, Math.abs(centredGradient(j)));
    }
    return Math.min(1, penalty.l1() / (largest + rounding));
  }

  /** The penalty's part of the gap at the scaled dual point; infinite without l1. */
  double scaledGap(Penalty penalty) {
    if (penalty.l1() == 0) {
      return Double.POSITIVE_INFINITY;
    }
    double c = dualScale(penalty);
    double sum = valueRounding();
    for (int j = 0; j < mean.length; j++) {
      double shortfall = (1 - c) * x[j];
      sum += penalty.l1() * Math.abs(x[j]) + c * centredGradient(j) * x[j];
      sum += penalty.l2() / 2 * shortfall * shortfall;
    }
    return sum;
  }

  /** Whether the gap is that of the scaled dual point. */
  boolean isScaled(Penalty penalty) {
    return penalty.l1() > 0 && gap == scaledGap(penalty);
  }

  double centredGradient(int j) {
    return centred(gradient, mean, j);
  }

  /** An entry of a gradient, in variables in which the columns are centred. */
  static double centred(double[] slopes, double[] mean, int j) {
    return slopes.length > mean.length ? slopes[j] - mean[j] * slopes[mean.length] : slopes[j];
  }

  /** The error that the rounding of the predictions and of the sum leaves in F. */
  double valueRounding() {
    return valueRounding(x, value, rounding);
  }

  private static double valueRounding(double[] x, double value, double gradientRounding) {
    return gradientRounding * Vectors.norm(x) + 16 * Vectors.ROUNDING * Math.abs(value);
  }

  /** A gap as a share of F. */
  double relative(double absolute) {
    return absolute == 0 ? 0 : absolute / Math.abs(value);
  }

  boolean hasIntercept() {
    return x.length > mean.length;
  }

  /** Newton's step in the intercept alone. */
  double interceptStep() {
    return -gradient[mean.length] / diagonal[mean.length];
  }
}
