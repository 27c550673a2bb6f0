package io.saddlemesh.optim.loss;

/**
 * The loss of a generalized linear model (McCullagh and Nelder, 1989): a row's negative
 * log-likelihood at a dispersion of 1, apart from terms without z.
 */
public interface GlmLoss extends Loss {
  /** The unit deviance: twice the loss less its infimum over z. */
  double deviance(double z, double y);

  /** The expectation of the curvature over y. Under a canonical link that is the curvature. */
  default double information(double z, double y) {
    return curvature(z, y);
  }

  /** A row's term in the one sum that {@link #logLikelihood} needs beside the deviance. */
  default double constant(double y, double weight) {
    return 0;
  }

  @Override
  default boolean hasLikelihood() {
    return true;
  }
}
