package io.saddlemesh.optim.loss;

import io.saddlemesh.config.Kind;
import io.saddlemesh.optim.problem.Recession;
import org.apache.commons.numbers.gamma.LogGamma;

/** e^z − yz, for y ≥ 0. */
record PoissonLoss() implements GlmLoss {
  static final Kind<Loss> KIND =
      Kind.of("poisson", "e^z − yz, for counts.", (values, d) -> new PoissonLoss());

  /** A guard only: Newton's method takes a handful of steps. */
  private static final int MOST_STEPS = 100;

  @Override
  public Targets targets() {
    return Targets.COUNTS;
  }

  @Override
  public Prediction prediction() {
    return new Prediction("mean", StrictMath::exp);
  }

  @Override
  public Recession.Cause separationCause() {
    return Recession.Cause.ZERO_COUNTS;
  }

  @Override
  public double value(double z, double y) {
    return Math.exp(z) - y * z;
  }

  @Override
  public double slope(double z, double y) {
    return Math.exp(z) - y;
  }

  /** Solves z + q·e^z = u + qy by Newton's method, kept below a bound on the root. */
  @Override
  public double implicitSlope(double u, double q, double y, double guess) {
    if (q == 0) {
      return slope(u, y);
    }
    double target = u + q * y;
    double logQ = Math.log(q);
    double high = Math.min(target, Math.log(Math.max(1, target + logQ)) - logQ);
    double z = Math.min(guess, high);
    for (int step = 0; step < MOST_STEPS; step++) {
      double rate = Math.exp(z);
      double change = (u - z - q * (rate - y)) / (1 + q * rate);
      if (Math.abs(change) < 1e-3) { // a last step this short is taken to first order

        return rate * (1 + change) - y;
      }
      z = Math.min(z + change, high);
    }
    return slope(z, y);
  }

  @Override
  public double gap(double z, double alpha, double y) {
    double claimed = alpha + y;
    if (!(claimed >= 0)) {
      return Double.POSITIVE_INFINITY;
    }
    double rate = Math.exp(z);
    double off = claimed - rate;
    double least = Math.min(claimed, rate);
    // Near the true slope the closed form cancels, and a quadratic bounds it from above.
    if (Math.abs(off) < 0.1 * least) {
      return off * off / (2 * least);
    }
    return claimed == 0 ? rate : Math.max(0, claimed * (Math.log(claimed) - z) - off);
  }

  /** The rate moves towards the count, so their mean is a safer guess than the rate alone. */
  @Override
  public double metricWeight(double z, double y, double width) {
    return Math.max(LEAST_WEIGHT, (Math.min(Math.exp(z), 10 * (y + 1)) + y) / 2);
  }

  @Override
  public double recession(double dz, double y) {
    return dz > 0 ? Double.POSITIVE_INFINITY : -y * dz;
  }

  @Override
  public double separationRate(double dz, double y) {
    return y == 0 ? Math.max(0, -dz) : 0;
  }

  @Override
  public double curvature(double z, double y) {
    return Math.exp(z);
  }

  @Override
  public double deviance(double z, double y) {
    double excess = z - Math.log(y);
    return 2 * (y == 0 ? Math.exp(z) : y * (Math.expm1(excess) - excess));
  }

  /** The log-likelihood of the saturated model. */
  @Override
  public double constant(double y, double weight) {
    return y == 0 ? 0 : weight * (y * Math.log(y) - y - LogGamma.value(y + 1));
  }

  @Override
  public String ratio() {
    return "rate ratio";
  }
}
