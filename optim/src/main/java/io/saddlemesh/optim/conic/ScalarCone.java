package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.ColumnSums;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.Precision;
import io.saddlemesh.optim.linalg.SparseLdl;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.apache.commons.numbers.core.DD;

/** A cone of one row, whose weight D and shift v are numbers. */
abstract class ScalarCone implements Cone {
  final AffineRow row;

  // The multiplier is z + zLow. As objects, a million of them would keep the collector busy.
  double z;
  double zLow;
  double dz;

  /** What the predictor does to the row: by default Δz/z. */
  double trend;

  /** The linearisation, which a checkpoint does not hold. */
  double residual;

  double weight;

  ScalarCone(AffineRow row) {
    this.row = row;
  }

  /** Sets the residual and the weight at x, and returns sᵀz. */
  abstract double linearise(DoubleDoubleVector x, Precision precision);

  /** The part of v that comes from the complementary pairs. */
  double shift(NewtonTarget target) {
    return 0;
  }

  /** Works out the slacks' direction from Δz and Δx, and returns 1/α for the longest step. */
  double setSlackDirection(DoubleDoubleVector dx, NewtonTarget target) {
    return 0;
  }

  final DD exactZ() {
    return DD.ofSum(z, zLow);
  }

  final void setZ(DD value) {
    z = value.hi();
    zLow = value.lo();
  }

  @Override
  public final List<AffineRow> rows() {
    return List.of(row);
  }

  @Override
  public final double linearise(DoubleDoubleVector x, SparseLdl matrix, ColumnSums gradient) {
    double complementarity = linearise(x, matrix.precision());
    matrix.addOuter(weight, row);
    gradient.add(row, z, zLow, Math.abs(z));
    return complementarity;
  }

  @Override
  public final void addRightSide(RightSideSum side) {
    double v = wholeShift(side.target());
    if (v != 0) {
      side.add(row, v, weight, residual);
    }
  }

  /** An equation's weight is huge, so AΔx + v must cancel without rounding. */
  @Override
  public final double setDirection(DoubleDoubleVector dx, NewtonTarget target) {
    dz =
        weight
            * dx.dotPlus(row.columns(), row.values(), target.residual(), residual, shift(target));
    return setSlackDirection(dx, target);
  }

  /** v for a basic target, with the part that comes from the residual. */
  final double wholeShift(NewtonTarget target) {
    return shift(target) + residual * target.residual();
  }

  @Override
  public double keepPredictor(double tauChange) {
    trend = dz / z;
    return 0;
  }

  @Override
  public void advance(double length) {
    setZ(exactZ().add(DD.ofProduct(length, dz)));
  }

  List<SlackVariable> slacks() {
    return List.of();
  }

  @Override
  public final void pack(DoubleConsumer out) {
    out.accept(z);
    out.accept(zLow);
    out.accept(dz);
    out.accept(trend);
    slacks().forEach(slack -> slack.pack(out));
  }

  @Override
  public final void unpack(DoubleSupplier in) {
    z = in.getAsDouble();
    zLow = in.getAsDouble();
    dz = in.getAsDouble();
    trend = in.getAsDouble();
    slacks().forEach(slack -> slack.unpack(in));
  }
}
