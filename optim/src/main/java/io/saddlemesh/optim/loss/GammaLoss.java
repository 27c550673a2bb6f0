package io.saddlemesh.optim.loss;

import io.saddlemesh.config.Kind;
import org.apache.commons.numbers.gamma.LogGamma;

/** y·e^(−z) + z, for y > 0: Gamma regression with the log link. */
record GammaLoss() implements GlmLoss {
  static final Kind<Loss> KIND =
      Kind.of("gamma", "y e^(−z) + z, for positive targets.", (values, d) -> new GammaLoss());

  @Override
  public Targets targets() {
    return new Targets("numbers above 0", y -> y > 0);
  }

  @Override
  public Prediction prediction() {
    return new Prediction("mean", StrictMath::exp);
  }

  @Override
  public double value(double z, double y) {
    return y * Math.exp(-z) + z;
  }

  @Override
  public double slope(double z, double y) {
    return 1 - y * Math.exp(-z);
  }

  @Override
  public double curvature(double z, double y) {
    return y * Math.exp(-z);
  }

  @Override
  public double gap(double z, double alpha, double y) {
    double ratio = y * Math.exp(-z);
    double claimed = 1 - alpha;
    if (!(claimed > 0)) {
      return claimed == 0 ? ratio : Double.POSITIVE_INFINITY;
    }
    double off = claimed - ratio;
    double least = Math.min(claimed, ratio);
    // Near the true slope the closed form cancels, and a quadratic bounds it from above.
    if (Math.abs(off) < 0.1 * least) {
      return off * off / (2 * least);
    }
    return Math.max(0, claimed * (Math.log(claimed / y) + z) - off);
  }

  @Override
  public double recession(double dz, double y) {
    return dz < 0 ? Double.POSITIVE_INFINITY : dz;
  }

  /** The curvature at the start is y itself, which says nothing of that at the optimum. */
  @Override
  public double metricWeight(double z, double y, double width) {
    return information(z, y);
  }

  @Override
  public double information(double z, double y) {
    return 1;
  }

  @Override
  public double deviance(double z, double y) {
    double excess = Math.log(y) - z;
    return 2 * (Math.expm1(excess) - excess);
  }

  @Override
  public boolean hasDispersion() {
    return true;
  }

  @Override
  public double constant(double y, double weight) {
    return -weight * Math.log(y);
  }

  /** At the shape Σweight/deviance, which R's {@code Gamma} family takes for its AIC. */
  @Override
  public double logLikelihood(Totals totals) {
    double shape = totals.weight() / totals.deviance();
    return totals.constant()
        + totals.weight() * (shape * (Math.log(shape) - 1) - LogGamma.value(shape) - 0.5);
  }

  @Override
  public String ratio() {
    return "mean ratio";
  }
}
