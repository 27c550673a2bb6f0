package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Precision;
import org.apache.commons.numbers.core.DD;

/** The equation t = 0. Its weight comes from the regularisation alone. */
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
    weight = 1 / regularisation(size, precision);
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
