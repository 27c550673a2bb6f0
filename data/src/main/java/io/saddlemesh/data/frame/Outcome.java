package io.saddlemesh.data.frame;

/**
 * What a model takes its outcome for, which decides how that is coded and which values it may have.
 */
public enum Outcome {
  GAUSSIAN,
  BINOMIAL,
  POISSON,
  GAMMA,
  MULTINOMIAL,
  SURVIVAL
}
