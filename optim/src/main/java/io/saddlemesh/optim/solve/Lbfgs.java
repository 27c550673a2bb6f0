package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The state of L-BFGS (Nocedal's two-loop recursion) on a smooth convex function. The caller
 * supplies one evaluation at a time, so that each evaluation can be a sum over all agents.
 *
 * @param base the latest point that was accepted; empty at the start
 * @param promise the decrease that the latest quasi-Newton step promised
 */
public record Lbfgs(
    double[] base, double[] baseGradient, double baseValue, double promise, List<Pair> pairs) {
  public static final Lbfgs START =
      new Lbfgs(new double[0], new double[0], 0, Double.POSITIVE_INFINITY, List.of());

  /** The pairs kept: enough for badly conditioned problems, but at most this many numbers. */
  private static final int MOST_PAIRS = 40;

  private static final int MOST_NUMBERS = 4_000_000;

  /** The usual constant of Armijo's condition. */
  private static final double ENOUGH_DECREASE = 1e-4;

  /** A step, and the change in the gradient along it. */
  public record Pair(double[] step, double[] change) {
    double curvature() {
      return Vectors.dot(step, change);
    }
  }

  /** The state after an evaluation, and the next point to evaluate. */
  public record Step(Lbfgs state, double[] x) {}

  /**
   * Takes in an evaluation at x.
   *
   * @param precondition applies an estimate of the inverse Hessian, and returns a fresh array
   */
  public Step next(
      double[] x, double value, double[] gradient, UnaryOperator<double[]> precondition) {
    List<Pair> kept = pairs;
    if (base.length > 0) {
      double[] step = Vectors.minus(x, base);
      double slope = Vectors.dot(baseGradient, step);
      double slopeAfter = Vectors.dot(gradient, step);
      // By convexity a slope that is still negative proves a decrease, even one lost in rounding.
      if (!(slopeAfter <= 0 || value <= baseValue + ENOUGH_DECREASE * slope)) {
        double secant = slope / (slope - slopeAfter);
        return new Step(this, Vectors.plus(base, secant > 0 ? Math.min(secant, 0.9) : 0.1, step));
      }
      kept = with(new Pair(step, Vectors.minus(gradient, baseGradient)));
    }
    double[] newton = inverseHessianTimes(kept, gradient, precondition);
    return new Step(
        new Lbfgs(x, gradient, value, Vectors.dot(gradient, newton), kept),
        Vectors.minus(x, newton));
  }

  private List<Pair> with(Pair latest) {
    if (!(latest.curvature() > 0)) {
      return pairs;
    }
    List<Pair> more = new ArrayList<>(pairs);
    more.add(latest);
    if (more.size() > Math.min(MOST_PAIRS, 1 + MOST_NUMBERS / (2 * latest.step().length))) {
      more.remove(0);
    }
    return more;
  }

  private static double[] inverseHessianTimes(
      List<Pair> pairs, double[] gradient, UnaryOperator<double[]> precondition) {
    int count = pairs.size();
    double[] q = gradient.clone();
    double[] shares = new double[count];
    for (int k = count - 1; k >= 0; k--) {
      Pair pair = pairs.get(k);
      shares[k] = Vectors.dot(pair.step(), q) / pair.curvature();
      Vectors.addTo(q, -shares[k], pair.change());
    }
    double[] r = precondition.apply(q);
    if (count > 0) {
      Pair last = pairs.get(count - 1);
      double[] change = last.change();
      r = Vectors.times(last.curvature() / Vectors.dot(change, precondition.apply(change)), r);
    }
    for (int k = 0; k < count; k++) {
      Pair pair = pairs.get(k);
      Vectors.addTo(r, shares[k] - Vectors.dot(pair.change(), r) / pair.curvature(), pair.step());
    }
    return r;
  }
}
