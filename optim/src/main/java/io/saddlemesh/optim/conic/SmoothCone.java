package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.conic.check.RayCheck;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.Precision;
import org.apache.commons.numbers.core.DD;

/** A smooth term h(t), such as the loss on one row of data: z = h′(t), with the weight h″(t). */
final class SmoothCone extends ScalarCone {
  /** A loss is a log-likelihood, of which one unit is too little to cut a step short for. */
  private static final double HARMLESS_RISE = 1;

  /** A step of 2⁻⁶⁰ changes no double. */
  private static final int MOST_HALVINGS = 60;

  /** On an exponential tail each Newton step leaves 1/e of the curvature; near a minimum, all. */
  private static final double FLATTENING = 0.6;

  private final SmoothFunction function;
  private final double y;
  private double t;

  SmoothCone(AffineRow row, SmoothFunction function, double y) {
    super(row);
    this.function = function;
    this.y = y;
  }

  @Override
  public boolean isConstraint() {
    return false;
  }

  @Override
  public int degree() {
    return 0;
  }

  /** The length of a Newton step from 0 or, where that overshoots, of the part that is safe. */
  @Override
  public double typicalValue() {
    double step = -function.slope(0, y) / function.curvature(0, y);
    return Math.abs(step) * safeShare(0, step);
  }

  @Override
  public double typicalMultiplier() {
    return Math.abs(function.slope(0, y));
  }

  @Override
  public void start(double scale, double mu) {}

  @Override
  double linearise(DoubleDoubleVector x, Precision precision) {
    DD value = row.at(x);
    t = value.hi();
    weight = function.curvature(t, y);
    setZ(DD.of(function.slope(t, y)).add(weight * value.lo()));
    return 0;
  }

  @Override
  double setSlackDirection(DoubleDoubleVector dx, NewtonTarget target) {
    double share = safeShare(t, row.slope(dx).hi());
    return share < 1 ? 1 / share : 0;
  }

  /** The trend is the share of the curvature that the predictor would leave. */
  @Override
  public double keepPredictor(double tauChange) {
    trend = function.curvature(t + dz / weight, y) / weight;
    return 0;
  }

  /** The share of a step along which h rises above its tangent by at most twice its model. */
  private double safeShare(double from, double step) {
    double share = 1;
    for (int k = 0; k < MOST_HALVINGS; k++, share /= 2) {
      double move = share * step;
      double rise = (function.slope(from + move, y) - function.slope(from, y)) * move / 2;
      if (rise <= function.curvature(from, y) * move * move + HARMLESS_RISE) {
        break;
      }
    }
    return share;
  }

  @Override
  public void addTo(KktCheck check) {
    if (trend < FLATTENING) {
      check.noteDrift();
    }
    double value = check.value(row);
    double slope = function.slope(value, y);
    check.addMultiplier(
        row, slope, Math.abs(slope) + function.curvature(value, y) * check.size(row));
  }

  @Override
  public void addTo(RayCheck check) {
    double rate = check.slope(row);
    double slope = function.recession(rate, y);
    if (Double.isInfinite(slope)) {
      check.addDefect(rate, check.size(row));
    } else if (rate != 0) {
      check.addSlope(slope, Math.abs(slope / rate) * check.size(row));
    }
  }
}
