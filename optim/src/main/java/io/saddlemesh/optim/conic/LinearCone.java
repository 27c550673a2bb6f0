package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.BackwardError;
import io.saddlemesh.optim.conic.check.FarkasCheck;
import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.conic.check.RayCheck;
import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.conic.check.Tolerances;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.Precision;

/** A linear constraint: the row is zero, or not positive. */
abstract class LinearCone extends ScalarCone {
  /** The size that z is expected to have. */
  double multiplierScale;

  /** The size that the terms of the row are expected to have. */
  double scale;

  private double infeasibility;

  LinearCone(AffineRow row) {
    super(row);
  }

  /** The slack s in t + s = 0. */
  abstract double slack();

  /** Sets the weight, given the size of the row's terms or else its scale. */
  abstract void weigh(double size, Precision precision);

  /**
   * The δ of the regularised row Δt + Δs − δ·Δz = −r, as in the proximal method of multipliers. It
   * keeps the weight below 1/δ, beside which the pivots of the row's variables would be lost.
   */
  final double regularisation(double size, Precision precision) {
    return Tolerances.regularisation(precision) * size / Math.max(Math.abs(z), multiplierScale);
  }

  /** By how much a value of the row breaks the constraint. */
  abstract double excess(double t);

  /** Whether the row seems to tend to 0. */
  abstract boolean isActive(TakenStep step);

  @Override
  public void start(double rowScale, double mu) {
    scale = rowScale;
    multiplierScale = mu / rowScale;
  }

  @Override
  final double linearise(DoubleDoubleVector x, Precision precision) {
    return linearise(row.plus(x, slack()), row.size(x), precision);
  }

  /** The same, given t + s and the size of the terms of t. */
  final double linearise(double sum, double size, Precision precision) {
    residual = BackwardError.significant(sum, size);
    infeasibility = Math.abs(residual) / Math.max(size, scale);
    weigh(Math.max(size, scale), precision);
    return slack() * z;
  }

  @Override
  public final double infeasibility() {
    return infeasibility;
  }

  @Override
  public final double presentMultiplier() {
    return z;
  }

  @Override
  public final double certificate(TakenStep step) {
    return step.unbounded(z, dz, multiplierScale);
  }

  @Override
  public final void addTo(KktCheck check) {
    addValue(check, check.value(row), check.size(row));
    check.addMultiplier(row, multiplier(check.step), Math.abs(multiplier(check.step)));
    if (isActive(check.step)) {
      check.holdAtZero(row);
    }
  }

  /** Checks the row's value and its complementarity. */
  final void addValue(KktCheck check, double t, double size) {
    check.addViolation(excess(t), check.step.yardstick(size, scale));
    if (isActive(check.step)) {
      check.addComplementarity(Math.abs(t), size, Math.abs(multiplier(check.step)));
    }
  }

  @Override
  public final void addTo(FarkasCheck check, TakenStep step) {
    check.add(row, certificate(step));
  }

  @Override
  public final void addTo(RayCheck check) {
    check.addDefect(excess(check.slope(row)), check.size(row));
  }
}
