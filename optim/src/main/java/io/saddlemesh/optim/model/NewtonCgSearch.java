package io.saddlemesh.optim.model;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.sums.HessianProducts;
import java.util.List;

/**
 * The side of a truncated Newton method that sees only sums over all agents, for F(w, b) = Σ ℓ +
 * λ/2·‖w‖². Each step solves ∇²F·p = −∇F roughly, by conjugate gradients with the Hessian's
 * diagonal about the columns' means as the preconditioner, and backtracks until Armijo's condition
 * holds (Nocedal and Wright, Numerical Optimization, algorithm 7.1).
 *
 * <p>The slopes α = ℓ′ + s·ℓ″, with s such that they add up to 0, are a dual point. It proves
 *
 * <pre>
 * F − F* ≤ Σ Fenchel gaps + ‖∇_w F − mean·∂F/∂b‖² / 2λ,</pre>
 *
 * where the mean of the rows is weighted by ℓ″. Without an intercept, s and the mean are 0.
 */
public final class NewtonCgSearch implements Stateful {
  /** The usual constant of Armijo's condition. */
  private static final double ENOUGH_DECREASE = 1e-4;

  /** An exponential loss may overflow at a whole step, so a failed step is cut by much. */
  private static final double BACKTRACK = 0.25;

  private static final double LEAST_STEP_LENGTH = 1e-20;

  /** The share of the residual that a step leaves at most; it falls as the gradient does. */
  private static final double MOST_FORCING = 0.1;

  /** From six digits on, a verdict would vouch for each coefficient and not only for their norm. */
  private static final int MOST_DIGITS = 5;

  /** The search goes on for so many more digits than it claims, which small coefficients need. */
  private static final int GUARD_DIGITS = 2;

  /** What the agents are to sum next. */
  public enum Stage {
    /** {@link HessianProducts#measure} at the vector. */
    MEASURE,
    /** {@link HessianProducts#times} the vector. */
    MULTIPLY,
    /** {@link HessianProducts#fenchelGap} at the vector's only value. */
    CERTIFY,
    /** Nothing: the best point is optimal. */
    CONVERGED,
    /** Nothing: the search has given up. */
    FAILED
  }

  /** A stage, and what it is about. */
  public record Request(Stage stage, double[] vector) {}

  private final Penalty penalty;
  private final double tolerance;

  // At the best point so far.
  private double[] x = {};
  private double[] gradient = {};
  private double[] mean = {};
  private double[] diagonal = {};
  private double value = Double.POSITIVE_INFINITY;
  private double rounding;
  private double gradientNorm = Double.POSITIVE_INFINITY;
  private double gap = Double.POSITIVE_INFINITY;
  private double firstResidual;

  // Of the step from there. A residual r is measured as rᵀM⁻¹r, for the preconditioner M.
  private double[] step = {};
  private double[] residual = {};
  private double residualSize;
  private double wantedSize;
  private double stepLength;

  NewtonCgSearch(Penalty penalty, double tolerance) {
    this.penalty = penalty;
    this.tolerance = tolerance;
  }

  /** The best point so far. */
  public double[] x() {
    return x;
  }

  /** A bound on F − F* there, which is rigorous once the search has converged. */
  public double gap() {
    return gap;
  }

  public double relativeGap() {
    return gap == 0 ? 0 : gap / Math.abs(value);
  }

  /**
   * The digits of w as a whole, from λ‖w − w*‖ ≤ ‖∇F‖. The gradient's rounding is left out, since
   * it amounts to a change of the data in their last place.
   */
  public int digits() {
    double slope = gradientNorm - rounding;
    double proved =
        slope <= 0
            ? MOST_DIGITS
            : Math.log10(Math.sqrt(2 * penalty.l2() * penalty.value(x)) / slope);
    return (int) Math.max(1, Math.min(proved, wantedDigits()));
  }

  private double wantedDigits() {
    return Math.min(MOST_DIGITS, Math.floor(-Math.log10(tolerance) / 2));
  }

  /** Takes the total at a trial point. */
  public Request measured(double[] trial, HessianProducts.Local total) {
    double found = total.value() + penalty.value(trial);
    double allowed =
        x.length == 0
            ? Double.MAX_VALUE
            : value + ENOUGH_DECREASE * stepLength * Vectors.dot(gradient, step) + valueRounding();
    if (!(found <= allowed)) {
      stepLength *= BACKTRACK;
      return stepLength > LEAST_STEP_LENGTH ? tryStep() : end(Stage.FAILED);
    }
    double before = gradientNorm;
    moveTo(trial, found, total);
    // Slopes that have stopped falling are down to rounding, and will give no more digits.
    boolean settled = gradientNorm <= wantedNorm() || gradientNorm > before / 2;
    if (gap <= tolerance * Math.abs(value) && settled) {
      return hasIntercept()
          ? new Request(
              Stage.CERTIFY, new double[] {-gradient[mean.length] / diagonal[mean.length]})
          : end(Stage.CONVERGED);
    }
    return beginStep();
  }

  /** Takes the total of the Fenchel gaps. */
  public Request certified(double fenchelGap) {
    gap += fenchelGap;
    return gap <= tolerance * Math.abs(value) ? end(Stage.CONVERGED) : beginStep();
  }

  /** Takes the total of the products with a direction, for one step of conjugate gradients. */
  public Request multiplied(double[] direction, double[] product) {
    double[] curved = withPenalty(product, direction);
    double length = residualSize / Vectors.dot(direction, curved);
    if (!(length > 0 && Double.isFinite(length))) {
      return end(Stage.FAILED);
    }
    Vectors.addTo(step, length, direction);
    Vectors.addTo(residual, -length, curved);
    double[] next = precondition(residual);
    double before = residualSize;
    residualSize = Vectors.dot(residual, next);
    if (residualSize <= wantedSize) {
      return tryStep();
    }
    Vectors.addTo(next, residualSize / before, direction);
    return new Request(Stage.MULTIPLY, next);
  }

  private void moveTo(double[] trial, double found, HessianProducts.Local total) {
    Moments moments = total.moments();
    x = trial;
    value = found;
    gradient = withPenalty(total.gradient(), x);
    mean = moments.mean();
    diagonal = Vectors.filled(x.length, moments.mass());
    double squares = 0;
    for (int j = 0; j < mean.length; j++) {
      diagonal[j] = moments.entry(j, j) + penalty.l2();
      squares += Math.pow(centred(gradient, j), 2);
    }
    rounding = total.rounding();
    gradientNorm = Math.sqrt(squares) + rounding;
    gap = gradientNorm * gradientNorm / (2 * penalty.l2()) + valueRounding();
  }

  /** The error that the rounding of the predictions and of the sum leaves in F. */
  private double valueRounding() {
    return rounding * Vectors.norm(x) + 16 * Vectors.ROUNDING * Math.abs(value);
  }

  /** The norm of the gradient at which the gap is met, and w has its digits and guard digits. */
  private double wantedNorm() {
    double share = Math.pow(10, -wantedDigits() - GUARD_DIGITS);
    return Math.sqrt(
        2 * penalty.l2() * Math.min(tolerance * Math.abs(value), share * share * penalty.value(x)));
  }

  private Request beginStep() {
    step = new double[x.length];
    stepLength = 1;
    residual = Vectors.times(-1, gradient);
    double[] direction = precondition(residual);
    residualSize = Vectors.dot(residual, direction);
    firstResidual = firstResidual == 0 ? residualSize : firstResidual;
    // The second term keeps the last step from being solved more closely than the verdict needs.
    double forcing =
        Math.min(
            MOST_FORCING,
            Math.max(
                Math.pow(residualSize / firstResidual, 0.25), wantedNorm() / gradientNorm / 2));
    wantedSize = forcing * forcing * residualSize;
    boolean hopeless = valueRounding() > tolerance * Math.abs(value);
    return residualSize > 0 && !hopeless
        ? new Request(Stage.MULTIPLY, direction)
        : end(Stage.FAILED);
  }

  private Request tryStep() {
    return new Request(Stage.MEASURE, Vectors.plus(x, stepLength, step));
  }

  private Request end(Stage stage) {
    return new Request(stage, x);
  }

  private boolean hasIntercept() {
    return x.length > mean.length;
  }

  /** An entry of a gradient, in variables in which the columns are centred. */
  private double centred(double[] slopes, int j) {
    return hasIntercept() ? slopes[j] - mean[j] * slopes[mean.length] : slopes[j];
  }

  private double[] precondition(double[] slopes) {
    double[] solved = new double[x.length];
    for (int j = 0; j < mean.length; j++) {
      solved[j] = centred(slopes, j) / diagonal[j];
    }
    if (hasIntercept()) {
      int last = mean.length;
      solved[last] = slopes[last] / diagonal[last] - Vectors.dot(mean, 0, solved, last);
    }
    return solved;
  }

  /** Adds the gradient that the penalty has at a point. */
  private double[] withPenalty(double[] slopes, double[] at) {
    double[] sum = slopes.clone();
    for (int j = 0; j < penalty.features(); j++) {
      sum[j] += penalty.l2() * at[j];
    }
    return sum;
  }

  @Override
  public void save(StateWriter out) {
    List.of(x, gradient, mean, diagonal, step, residual).forEach(out::putDoubles);
    List.of(value, rounding, gradientNorm, gap, firstResidual, residualSize, wantedSize, stepLength)
        .forEach(out::putDouble);
  }

  @Override
  public void restore(StateReader in) {
    x = in.getDoubles();
    gradient = in.getDoubles();
    mean = in.getDoubles();
    diagonal = in.getDoubles();
    step = in.getDoubles();
    residual = in.getDoubles();
    value = in.getDouble();
    rounding = in.getDouble();
    gradientNorm = in.getDouble();
    gap = in.getDouble();
    firstResidual = in.getDouble();
    residualSize = in.getDouble();
    wantedSize = in.getDouble();
    stepLength = in.getDouble();
  }
}
