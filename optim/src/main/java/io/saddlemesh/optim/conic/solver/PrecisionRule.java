package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.optim.linalg.Precision;

/** Chooses the arithmetic of the Newton system. */
final class PrecisionRule {
  private static final double CHEAP_FLOPS = 1e30;

  private PrecisionRule() {}

  /** The precision to begin with, for factorisations of so many operations. */
  static Precision first(double flops) {
    return flops <= CHEAP_FLOPS ? Precision.DOUBLE_DOUBLE : Precision.DOUBLE;
  }
}
