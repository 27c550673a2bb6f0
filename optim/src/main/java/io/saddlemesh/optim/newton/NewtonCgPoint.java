package io.saddlemesh.optim.newton;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.sums.HessianProducts;

/**
 * What {@link NewtonCg} knows of F at a point.
 *
 * @param mean that of the rows, weighted by their curvatures; 0 without an intercept
 * @param diagonal the Hessian's, about that mean
 * @param rounding a bound on the norm of the gradient's rounding error
 * @param gradientNorm that of the centred gradient of w, with its rounding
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
    double[] gradient = withPenalty(total.gradient(), x, penalty);
    double[] mean = new double[penalty.features()];
    double[] diagonal = Vectors.filled(x.length, total.mass());
    double squares = 0;
    for (int j = 0; j < mean.length; j++) {
      mean[j] = total.mass() > 0 ? total.columns()[j] / total.mass() : 0;
      diagonal[j] = Math.max(0, total.squares()[j] - mean[j] * total.columns()[j]) + penalty.l2();
      squares += Math.pow(centred(gradient, mean, j), 2);
    }
    double norm = Math.sqrt(squares) + total.rounding();
    double gap = norm * norm / (2 * penalty.l2()) + valueRounding(x, value, total.rounding());
    return new NewtonCgPoint(x, value, gradient, mean, diagonal, total.rounding(), norm, gap);
  }

  /** Adds the gradient that the penalty has at a point. */
  static double[] withPenalty(double[] slopes, double[] at, Penalty penalty) {
    double[] sum = slopes.clone();
    for (int j = 0; j < penalty.features(); j++) {
      sum[j] += penalty.l2() * at[j];
    }
    return sum;
  }

  /** An entry of a gradient, in variables in which the columns are centred. */
  private static double centred(double[] slopes, double[] mean, int j) {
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

  double[] precondition(double[] slopes) {
    double[] solved = new double[x.length];
    for (int j = 0; j < mean.length; j++) {
      solved[j] = centred(slopes, mean, j) / diagonal[j];
    }
    if (hasIntercept()) {
      int last = mean.length;
      solved[last] = slopes[last] / diagonal[last] - Vectors.dot(mean, 0, solved, last);
    }
    return solved;
  }
}
