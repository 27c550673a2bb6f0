package io.saddlemesh.agent.spec;

/** One term of an objective. */
public sealed interface TermSpec {
  /** weight/2·‖x − center‖². */
  record SquaredDistance(Coordinates center, double weight) implements TermSpec {}

  /** weight·‖x − center‖. */
  record Distance(Coordinates center, double weight) implements TermSpec {}

  /** weight·‖x‖₁. */
  record L1(double weight) implements TermSpec {}

  /** coefficientsᵀx. */
  record Linear(Coordinates coefficients) implements TermSpec {}

  /** ½xᵀ·matrix·x + coefficientsᵀx. */
  record Quadratic(double[][] matrix, Coordinates coefficients) implements TermSpec {}

  /** The largest entry of rows·x + offsets. */
  record MaxAffine(double[][] rows, Coordinates offsets) implements TermSpec {}

  /** The largest x·p − ap² − bp − c over p in [min, max], less x·demand. */
  record Generator(double a, double b, double c, double min, double max, Coordinates demand)
      implements TermSpec {}

  /** A generator over one period for each variable, whose output moves by at most ramp a period. */
  record RampedGenerator(Generator unit, double ramp) implements TermSpec {}

  /** A function served by an Oracle gRPC service. */
  record Remote(String address) implements TermSpec {}
}
