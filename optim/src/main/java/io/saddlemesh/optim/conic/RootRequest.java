package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.linalg.DoubleDoubleVector;

/**
 * What the root asks of all agents. An iteration is three requests: predict, correct and advance.
 *
 * @param vector the shared variables' direction, or their scales
 */
@SuppressWarnings("EnumOrdinal") // Messages are arrays of numbers.
record RootRequest(Kind kind, double[] figures, DoubleDoubleVector vector) {
  enum Kind {
    /** Estimate scales. The one figure is 1 if only a feasible point is wanted. */
    SCALE,
    /** Start from those scales, and linearise. */
    START,
    /** Complete the predictor, whose figures are its target and Δτ. */
    PREDICT,
    /** Complete the final direction, whose figures are its target. */
    CORRECT,
    /** Take the step that the figures give, check the new point, and linearise there. */
    ADVANCE,
    /** Check the same point again, with the threshold of the step that the figures give. */
    RECHECK
  }

  static RootRequest of(Kind kind, double... figures) {
    return new RootRequest(kind, figures, DoubleDoubleVector.zeros(0));
  }

  static RootRequest of(Kind kind, NewtonTarget target, double tauChange, DoubleDoubleVector dx) {
    double[] figures = {
      target.residual(), target.complementarity(), target.centring(), target.correction(), tauChange
    };
    return new RootRequest(kind, figures, dx);
  }

  static RootRequest of(double[][] parts) {
    Kind kind = Kind.values()[(int) parts[0][0]];
    return new RootRequest(kind, parts[1], new DoubleDoubleVector(parts[2], parts[3]));
  }

  double[][] parts() {
    return new double[][] {{kind.ordinal()}, figures, vector.hi(), vector.lo()};
  }

  NewtonTarget target() {
    return new NewtonTarget(figures[0], figures[1], figures[2], figures[3]);
  }

  double tauChange() {
    return figures[4];
  }

  TakenStep step() {
    return TakenStep.of(figures);
  }
}
