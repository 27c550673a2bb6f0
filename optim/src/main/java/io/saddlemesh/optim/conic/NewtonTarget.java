package io.saddlemesh.optim.conic;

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

  /** Δs + (s/z)·Δz, for one complementary pair with the second-order term k. */
  double pair(double s, double z, double k) {
    // After a direction that was not finite, k is not either, and must not spoil the next try.
    double secondOrder = correction == 0 ? 0 : correction * k;
    return (centring - secondOrder) / z - complementarity * s;
  }
}
