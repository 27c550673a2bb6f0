package io.saddlemesh.optim.conic;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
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
  abstract double linearise(DD t, double size);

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
    double complementarity = linearise(row.at(x), row.size(x));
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

  @Override
  public void save(StateWriter out) {
    out.putDoubles(new double[] {z.hi(), z.lo(), dz.hi(), dz.lo(), trend});
  }

  @Override
  public void restore(StateReader in) {
    double[] parts = in.getDoubles();
    z = DD.ofSum(parts[0], parts[1]);
    dz = DD.ofSum(parts[2], parts[3]);
    trend = parts[4];
  }
}
