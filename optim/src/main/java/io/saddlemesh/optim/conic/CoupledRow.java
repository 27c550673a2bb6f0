package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.conic.check.ColumnSums;
import io.saddlemesh.optim.conic.check.CoupledLimit;
import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.conic.check.RayCheck;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.SparseLdl;

/**
 * One agent's share t_i of a constraint on the sum t = Σ t_i over all agents.
 *
 * <p>Δz has a shared column, so every agent keeps the same multiplier and slack. In that column of
 * a {@link ColumnSums} it sends t_i and its size. Whatever depends on t, or counts once for the
 * whole row, is left to the root, which takes it from {@link #whole}.
 */
public final class CoupledRow extends AugmentedRow implements CoupledLimit {
  /** Takes a cone whose own row is empty, so that it is the same at every agent. */
  CoupledRow(LinearCone cone, AffineRow share, int column) {
    super(cone, share, column);
  }

  @Override
  public boolean isInequality() {
    return false;
  }

  @Override
  public int degree() {
    return 0;
  }

  @Override
  public double linearise(DoubleDoubleVector x, SparseLdl matrix, ColumnSums gradient) {
    addCoefficients(matrix, gradient);
    gradient.add(column, row.at(x), row.size(x));
    return 0;
  }

  @Override
  public void addRightSide(RightSideSum side) {}

  @Override
  public double keepPredictor(double tauChange) {
    cone.keepPredictor(tauChange);
    return 0;
  }

  @Override
  public double infeasibility() {
    return 0;
  }

  @Override
  public void addTo(KktCheck check) {
    check.addMultiplier(row, multiplier(check.step), Math.abs(multiplier(check.step)));
    check.columns().add(column, row.at(check.point()), check.size(row));
  }

  @Override
  public void addTo(RayCheck check) {
    check.addShare(column, row);
  }

  /** The constraint on the sum. */
  public Cone whole() {
    return cone;
  }

  /** At the root: adds −1/D at the row's value in all agents' sums, and returns sᵀz. */
  public double linearise(ColumnSums total, SparseLdl matrix) {
    double residual = total.sums().get(column).add(cone.slack()).hi();
    return addDiagonal(residual, total.sizes()[column], matrix);
  }

  /** At the root: adds v to the right side. */
  public void addShift(NewtonTarget target, DoubleDoubleVector sum) {
    sum.add(column, cone.wholeShift(target), 0);
  }

  @Override
  public double excess(double value) {
    return cone.excess(value);
  }

  @Override
  public void addValue(KktCheck check, double value, double size) {
    cone.addValue(check, value, size);
  }
}
