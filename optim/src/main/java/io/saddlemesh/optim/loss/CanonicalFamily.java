package io.saddlemesh.optim.loss;

/**
 * An exponential family with its canonical link (McCullagh and Nelder, 1989). Unlike a {@link Loss}
 * it takes a proportion as a binomial outcome, and has four derivatives. With ℓ half the deviance,
 * μ the mean at the linear predictor z, and V the variance function,
 *
 * <pre>ℓ′ = μ − y,   ℓ″ = V,   ℓ‴ = V′·V,   ℓ⁗ = (V″·V + V′²)·V.</pre>
 */
public enum CanonicalFamily {
  GAUSSIAN,
  BINOMIAL,
  POISSON;

  private static final GlmLoss COUNTS = new PoissonLoss();
  private static final GlmLoss CLASSES = new LogisticLoss();

  public double link(double mean) {
    return switch (this) {
      case GAUSSIAN -> mean;
      case BINOMIAL -> Math.log(mean / (1 - mean));
      case POISSON -> Math.log(mean);
    };
  }

  public double mean(double z) {
    return switch (this) {
      case GAUSSIAN -> z;
      case BINOMIAL -> 1 / (1 + Math.exp(-z));
      case POISSON -> Math.exp(z);
    };
  }

  /** The unit deviance, which is 0 where the mean is y. */
  public double deviance(double z, double y) {
    return switch (this) {
      case GAUSSIAN -> (y - z) * (y - z);
      case BINOMIAL -> classDeviance(z, y) + classDeviance(-z, 1 - y);
      case POISSON -> COUNTS.deviance(z, y);
    };
  }

  private static double classDeviance(double z, double share) {
    return share == 0 ? 0 : share * (CLASSES.deviance(z, 1) + 2 * Math.log(share));
  }

  /** ℓ″ at a mean. */
  public double variance(double mean) {
    return switch (this) {
      case GAUSSIAN -> 1;
      case BINOMIAL -> mean * (1 - mean);
      case POISSON -> mean;
    };
  }

  /** ℓ‴ at a mean. */
  public double third(double mean) {
    return this == GAUSSIAN ? 0 : variance(mean) * (this == BINOMIAL ? 1 - 2 * mean : 1);
  }

  /** ℓ⁗ at a mean. */
  public double fourth(double mean) {
    return this == GAUSSIAN ? 0 : variance(mean) * (this == BINOMIAL ? 1 - 6 * variance(mean) : 1);
  }
}
