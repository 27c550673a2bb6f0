package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.BackwardError;
import io.saddlemesh.optim.conic.check.Indicators;
import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.conic.check.RayCheck;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.Precision;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.List;
import org.apache.commons.numbers.core.DD;

/**
 * The term h(t) = max over z in [low, high] of zt − curvature/2·z², for low &lt; high. It covers
 * |t|, the hinge, quantile and Huber losses, and a generator's profit.
 *
 * <p>It is two nonnegative cones with the epigraph variable eliminated: t = curvature·z + u − l,
 * with u(high − z) = μ and l(z − low) = μ.
 */
final class IntervalCone extends ScalarCone {
  private final double low;
  private final double high;
  private final double curvature;
  private final SlackVariable upper = new SlackVariable();
  private final SlackVariable lower = new SlackVariable();

  IntervalCone(AffineRow row, double low, double high, double curvature) {
    super(row);
    this.low = low;
    this.high = high;
    this.curvature = curvature;
  }

  private double roomAbove() {
    return -exactZ().subtract(high).hi();
  }

  private double roomBelow() {
    return exactZ().subtract(low).hi();
  }

  @Override
  public boolean isConstraint() {
    return false;
  }

  @Override
  public int degree() {
    return 2;
  }

  @Override
  public double typicalValue() {
    return curvature * (high - low);
  }

  @Override
  public double typicalMultiplier() {
    return high - low;
  }

  @Override
  public void start(double scale, double mu) {
    setZ(DD.ofSum(low / 2, high / 2));
    upper.value = mu / roomAbove();
    lower.value = mu / roomBelow();
  }

  @Override
  double linearise(DoubleDoubleVector x, Precision precision) {
    DD rest =
        row.at(x).subtract(exactZ().multiply(curvature)).subtract(upper.value).add(lower.value);
    residual = BackwardError.significant(rest.hi(), row.size(x) + Math.abs(curvature * z));
    weight = 1 / (curvature + upper.value / roomAbove() + lower.value / roomBelow());
    return upper.value * roomAbove() + lower.value * roomBelow();
  }

  @Override
  double shift(NewtonTarget target) {
    return lower.shift(target, roomBelow()) - upper.shift(target, roomAbove());
  }

  @Override
  double setSlackDirection(DoubleDoubleVector dx, NewtonTarget target) {
    return Math.max(
        upper.setDirection(target, roomAbove(), -dz), lower.setDirection(target, roomBelow(), dz));
  }

  @Override
  public double keepPredictor(double tauChange) {
    return super.keepPredictor(tauChange)
        + upper.keepPredictor(tauChange, roomAbove(), -dz)
        + lower.keepPredictor(tauChange, roomBelow(), dz);
  }

  @Override
  public void advance(double length) {
    super.advance(length);
    upper.advance(length);
    lower.advance(length);
  }

  /** The slope h′(t) that the iterates tend to. */
  double slope() {
    if (roomAbove() < roomBelow()) {
      if (upper.outlasts()) {
        return high;
      }
    } else if (lower.outlasts()) {
      return low;
    }
    return Vectors.clamp(Indicators.limit(z, trend, high - low), low, high);
  }

  @Override
  public void addTo(KktCheck check) {
    double slope = slope();
    double excess = check.value(row) - curvature * slope;
    double defect =
        slope == high
            ? Math.max(0, -excess)
            : slope == low ? Math.max(0, excess) : Math.abs(excess);
    double reach = Math.min(high - low, curvature > 0 ? defect / curvature : high - low);
    check.addRow(defect, check.size(row) + Math.abs(curvature * slope), reach);
    check.addMultiplier(row, slope, Math.abs(slope));
    if (curvature == 0 && low < slope && slope < high) {
      check.holdAtZero(row);
    }
  }

  @Override
  public void addTo(RayCheck check) {
    double rate = check.slope(row);
    double slope = rate > 0 ? high : low;
    check.addSlope(slope * rate, Math.abs(slope) * check.size(row));
  }

  @Override
  List<SlackVariable> slacks() {
    return List.of(upper, lower);
  }
}
