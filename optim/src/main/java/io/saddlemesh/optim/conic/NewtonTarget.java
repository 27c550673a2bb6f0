package io.saddlemesh.optim.conic;

import org.apache.commons.numbers.core.DD;

/**
 * The right side of a Newton system, as a combination of four. With the residuals r and Mehrotra's
 * second-order term k, the direction solves
 *
 * <pre>
 * ∇r·Δ = −residual·r,     s∘Δz + z∘Δs = −complementarity·s∘z + centring·e − correction·k.</pre>
 */
public record NewtonTarget(
    double residual, double complementarity, double centring, double correction) {
  public static final NewtonTarget RESIDUAL = new NewtonTarget(1, 0, 0, 0);
  public static final NewtonTarget COMPLEMENTARITY = new NewtonTarget(0, 1, 0, 0);
  public static final NewtonTarget CENTRING = new NewtonTarget(0, 0, 1, 0);
  public static final NewtonTarget CORRECTION = new NewtonTarget(0, 0, 0, 1);

  /** Gives the part of r_dᵀΔx − r_pᵀΔz that comes from the primal residuals. */
  public static final NewtonTarget COUPLING = new NewtonTarget(-1, 0, 0, 0);

  /** Combines four numbers without rounding, so that the root's sums and a cone's step agree. */
  DD combine(DD ofResidual, DD ofComplementarity, DD ofCentring, DD ofCorrection) {
    DD sum = residual == 0 ? DD.ZERO : ofResidual.multiply(residual);
    sum = complementarity == 0 ? sum : sum.add(ofComplementarity.multiply(complementarity));
    sum = centring == 0 ? sum : sum.add(ofCentring.multiply(centring));
    return correction == 0 ? sum : sum.add(ofCorrection.multiply(correction));
  }

  /** Δs + (s/z)·Δz, for one complementary pair with the second-order term k. */
  DD pair(double s, double z, double k) {
    return combine(DD.ZERO, DD.of(-s), DD.of(1 / z), DD.of(-k / z));
  }
}
