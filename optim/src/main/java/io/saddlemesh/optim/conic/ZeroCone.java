package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.conic.check.Tolerances;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Precision;
import org.apache.commons.numbers.core.DD;

/** The equation t = 0, regularised as in the proximal method of multipliers: Δz = D(Δt + r). */
final class ZeroCone extends LinearCone {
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
    setZ(DD.ZERO);
  }

  @Override
  double slack() {
    return 0;
  }

  @Override
  void weigh(double size, Precision precision) {
    weight = Math.max(Math.abs(z), multiplierScale) / size / Tolerances.regularisation(precision);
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
    return step.limit(z, trend, multiplierScale);
  }
}
