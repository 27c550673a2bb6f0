package io.saddlemesh.optim.loss;

import io.saddlemesh.config.Kind;

/** r²/2, for r = y − z: the Huber loss with an infinite δ. */
public final class SquaredLoss extends HuberLoss implements GlmLoss {
  static final Kind<Loss> KIND =
      Kind.of("squared", "r²/2: least squares.", (values, d) -> new SquaredLoss());

  public SquaredLoss() {
    super(Double.POSITIVE_INFINITY);
  }

  @Override
  public boolean hasReliableCurvature() {
    return true;
  }

  @Override
  public double deviance(double z, double y) {
    return (y - z) * (y - z);
  }

  @Override
  public boolean hasDispersion() {
    return true;
  }

  /** A row's variance is the dispersion over its weight. */
  @Override
  public double constant(double y, double weight) {
    return Math.log(weight) / 2;
  }

  /** At the variance that maximises it, deviance/rows. */
  @Override
  public double logLikelihood(Totals totals) {
    double variance = totals.deviance() / totals.rows();
    return totals.constant() - totals.rows() / 2 * (Math.log(2 * Math.PI * variance) + 1);
  }
}
