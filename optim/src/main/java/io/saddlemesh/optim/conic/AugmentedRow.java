package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.ColumnSums;
import io.saddlemesh.optim.conic.check.FarkasCheck;
import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.conic.check.RayCheck;
import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.SparseLdl;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A linear constraint whose Δz stays in the Newton system, as the unknown of the equation
 *
 * <pre>aᵀΔx − Δz/D = −v.</pre>
 *
 * That takes one entry for each of the row's, where aDaᵀ would take one for each pair of them.
 */
class AugmentedRow implements Cone {
  final LinearCone cone;
  final AffineRow row;
  final int column;

  /** Where the coefficients lie in the rows of the matrix, whose pattern never changes. */
  private int @Nullable [] indices;

  AugmentedRow(LinearCone cone, AffineRow row, int column) {
    this.cone = cone;
    this.row = row;
    this.column = column;
  }

  @Override
  public final List<AffineRow> rows() {
    return List.of(row);
  }

  @Override
  public final int column() {
    return column;
  }

  @Override
  public boolean isInequality() {
    return cone.isInequality();
  }

  @Override
  public int degree() {
    return cone.degree();
  }

  @Override
  public final void start(double scale, double mu) {
    cone.start(scale, mu);
  }

  @Override
  public double linearise(DoubleDoubleVector x, SparseLdl matrix, ColumnSums gradient) {
    addCoefficients(matrix, gradient);
    return addDiagonal(row.plus(x, cone.slack()), row.size(x), matrix);
  }

  final void addCoefficients(SparseLdl matrix, ColumnSums gradient) {
    indices = indices == null ? matrix.indicesOf(column, row.columns()) : indices;
    matrix.add(column, row, indices);
    gradient.add(row, cone.z, cone.zLow, Math.abs(cone.z));
  }

  /** Adds −1/D given the residual t + s, and returns sᵀz. */
  final double addDiagonal(double residual, double size, SparseLdl matrix) {
    double complementarity = cone.linearise(residual, size, matrix.precision());
    matrix.add(column, column, -1 / cone.weight);
    return complementarity;
  }

  @Override
  public void addRightSide(RightSideSum side) {
    side.sum().add(column, cone.wholeShift(side.target()), 0);
  }

  @Override
  public final double setDirection(DoubleDoubleVector dx, NewtonTarget target) {
    cone.dz = dx.hi()[column];
    return cone.setSlackDirection(dx, target);
  }

  @Override
  public double keepPredictor(double tauChange) {
    return cone.keepPredictor(tauChange);
  }

  @Override
  public final void advance(double length) {
    cone.advance(length);
  }

  @Override
  public double infeasibility() {
    return cone.infeasibility();
  }

  @Override
  public final double multiplier(TakenStep step) {
    return cone.multiplier(step);
  }

  @Override
  public final double presentMultiplier() {
    return cone.presentMultiplier();
  }

  @Override
  public final double certificate(TakenStep step) {
    return cone.certificate(step);
  }

  @Override
  public void addTo(KktCheck check) {
    cone.addTo(check);
  }

  @Override
  public final void addTo(FarkasCheck check, TakenStep step) {
    check.add(row, certificate(step));
  }

  @Override
  public void addTo(RayCheck check) {
    cone.addTo(check);
  }

  @Override
  public final void pack(DoubleConsumer out) {
    cone.pack(out);
  }

  @Override
  public final void unpack(DoubleSupplier in) {
    cone.unpack(in);
  }
}
