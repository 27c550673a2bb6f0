package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.ColumnSums;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.ExactSum;
import io.saddlemesh.optim.linalg.Precision;
import io.saddlemesh.optim.linalg.SparseLdl;
import java.util.List;
import org.apache.commons.numbers.core.DD;

/** A cone of one row, whose weight D and shift v are numbers. */
abstract class ScalarCone implements Cone {
  final AffineRow row;
  DD z = DD.ZERO;
  DD dz = DD.ZERO;

  /** What the predictor does to the row: by default Δz/z. */
  double trend;

  /** The linearisation, which a checkpoint does not hold. */
  DD residual = DD.ZERO;

  double weight;

  ScalarCone(AffineRow row) {
    this.row = row;
  }

  /** Sets the residual and the weight from t and its size, and returns sᵀz. */
  abstract double linearise(DD t, double size, Precision precision);

  /** The part of v that comes from the complementary pairs. */
  DD shift(NewtonTarget target) {
    return DD.ZERO;
  }

  /** Works out the slacks' direction from Δz and Δt, and returns 1/α for the longest step. */
  double setSlackDirection(DD dt, NewtonTarget target) {
    return 0;
  }

  @Override
  public final List<AffineRow> rows() {
    return List.of(row);
  }

  @Override
  public final double linearise(DoubleDoubleVector x, SparseLdl matrix, ColumnSums gradient) {
    double complementarity = linearise(row.at(x), row.size(x), matrix.precision());
    matrix.addOuter(DD.of(weight), row.columns(), row.values());
    gradient.add(row, z, Math.abs(z.hi()));
    return complementarity;
  }

  @Override
  public final DD addRightSide(NewtonTarget target, DoubleDoubleVector sum) {
    DD weighted = wholeShift(target).multiply(weight);
    if (!weighted.isZero()) {
      row.addTo(sum, weighted);
    }
    return weighted.multiply(residual);
  }

  @Override
  public final double setDirection(DoubleDoubleVector dx, NewtonTarget target) {
    DD dt = row.slope(dx);
    dz = dt.add(wholeShift(target)).multiply(weight);
    return setSlackDirection(dt, target);
  }

  /** v, with the part that comes from the residual. */
  final DD wholeShift(NewtonTarget target) {
    return shift(target).add(residual.multiply(target.residual()));
  }

  @Override
  public double keepPredictor(double tauChange) {
    trend = dz.hi() / z.hi();
    return 0;
  }

  @Override
  public void advance(double length) {
    z = z.add(dz.multiply(length));
  }

  List<SlackVariable> slacks() {
    return List.of();
  }

  @Override
  public final ConeState state() {
    List<SlackVariable.State> slacks = slacks().stream().map(SlackVariable::state).toList();
    return new ConeState.Scalar(ExactSum.of(z), ExactSum.of(dz), trend, slacks);
  }

  @Override
  public final void restore(ConeState state) {
    ConeState.Scalar saved = (ConeState.Scalar) state;
    z = saved.z().value();
    dz = saved.dz().value();
    trend = saved.trend();
    for (int k = 0; k < saved.slacks().size(); k++) {
      slacks().get(k).restore(saved.slacks().get(k));
    }
  }
}
