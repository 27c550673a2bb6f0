package io.saddlemesh.optim.loss;

import io.saddlemesh.config.Kind;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;

/** log(1 + e^(−yz)), for y = ±1. */
public record LogisticLoss() implements GlmLoss {
  static final Kind<Loss> KIND =
      Kind.of("logistic", "log(1 + e^(−yz)), for two classes.", (values, d) -> new LogisticLoss());

  /** A guard only: Newton's method takes a handful of steps. */
  private static final int MOST_STEPS = 100;

  @Override
  public Targets targets() {
    return Targets.CLASSES;
  }

  @Override
  public Prediction prediction() {
    return new Prediction("probability", z -> 1 / (1 + StrictMath.exp(-z)));
  }

  @Override
  public boolean isNonnegative() {
    return true;
  }

  @Override
  public boolean hasReliableCurvature() {
    return true;
  }

  @Override
  public Recession.Cause separationCause() {
    return Recession.Cause.SEPARABLE;
  }

  @Override
  public double value(double z, double y) {
    return Math.max(0, -y * z) + logOnePlus(Math.exp(-Math.abs(z)));
  }

  @Override
  public double slope(double z, double y) {
    return -y * errorProbability(y * z);
  }

  /** Solves m − q·errorProbability(m) = yu for the margin m by Newton's method inside a bracket. */
  @Override
  public double implicitSlope(double u, double q, double y, double guess) {
    double target = y * u;
    double low = target;
    double high = target + q;
    double margin = Vectors.clamp(y * guess, low, high);
    for (int step = 0; step < MOST_STEPS; step++) {
      double p = errorProbability(margin);
      double change = (target + q * p - margin) / (1 + q * p * (1 - p));
      if (Math.abs(change) < 1e-3) { // a last step this short is taken to first order

        return -y * p * (1 - (1 - p) * change);
      }
      if (change > 0) {
        low = margin;
      } else {
        high = margin;
      }
      boolean safe = Math.abs(change) < 0.75 * (high - low) || Math.abs(change) < 1;
      margin = safe ? margin + change : (low + high) / 2;
    }
    return -y * errorProbability(margin);
  }

  @Override
  public double gap(double z, double alpha, double y) {
    double p = -y * alpha;
    if (!(p >= 0 && p <= 1)) {
      return Double.POSITIVE_INFINITY;
    }
    double exact = errorProbability(y * z);
    double off = p - exact;
    double variance = Math.min(p * (1 - p), exact * (1 - exact));
    // Near the true slope the closed form cancels, and a quadratic bounds it from above.
    if (Math.abs(off) < 0.1 * variance) {
      return off * off / (2 * variance);
    }
    return Math.max(0, value(z, y) + entropy(p) + entropy(1 - p) - alpha * z);
  }

  @Override
  public double recession(double dz, double y) {
    return Math.max(0, -y * dz);
  }

  @Override
  public double separationRate(double dz, double y) {
    return Math.max(0, y * dz);
  }

  @Override
  public double curvature(double z, double y) {
    double p = errorProbability(Math.abs(z));
    return p * (1 - p);
  }

  @Override
  public double deviance(double z, double y) {
    return 2 * value(z, y);
  }

  @Override
  public String ratio() {
    return "odds ratio";
  }

  /** The probability given to the wrong class. */
  private static double errorProbability(double margin) {
    return 1 / (1 + Math.exp(margin));
  }

  private static double entropy(double p) {
    return p > 0 ? p * Math.log(p) : 0;
  }

  /** As exact as {@link Math#log1p}, which is a slow native call. */
  private static double logOnePlus(double t) {
    double sum = 1 + t;
    return Math.log(sum) + (t - (sum - 1)) / sum;
  }
}
