package io.saddlemesh.optim.conic;

import org.apache.commons.numbers.core.DD;

/** The equation t = 0, regularised as in the proximal method of multipliers: Δz = D(Δt + r). */
final class ZeroCone extends LinearCone {
  /**
   * D relative to the sizes of z and t. A step then misses the equation by 1e-13 of its size, while
   * dependent equations that differ by rounding move z by less than a hundredth.
   */
  static final double STIFFNESS = 1e13;

  ZeroCone(AffineRow row) {
    super(row);
  }

  @Override
  public int degree() {
    return 0;
  }

  @Override
  public void start(double rowScale, double mu) {
    super.start(rowScale, mu);
    z = DD.ZERO;
  }

  @Override
  double slack() {
    return 0;
  }

  @Override
  void weigh(double size) {
    weight = STIFFNESS * Math.max(Math.abs(z.hi()), multiplierScale) / size;
  }

  @Override
  double excess(double t) {
    return Math.abs(t);
  }

  @Override
  boolean isActive(TakenStep step) {
    return true;
  }

  @Override
  public double multiplier(TakenStep step) {
    return step.limit(z.hi(), trend, multiplierScale);
  }
}
