package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.core.DD;

/**
 * Checks the optimality conditions at a point x with multipliers z, on the problem as it was given:
 *
 * <pre>
 * in each row      distance from t_i to the values that z_i allows ≤ error·(|a_i|ᵀ|x| + |b_i|)
 * in each column   |Px + q + Aᵀz|_j ≤ error·(|P||x| + |q| + |A|ᵀ|z|)_j</pre>
 *
 * Then x is optimal once each coefficient has changed by at most the share {@code error}. The same
 * defects, weighted by z and x, add up to the duality gap.
 */
final class KktCheck {
  /** No row holds the variable. It loses to every value when the largest is taken. */
  private static final double FREE = Double.NEGATIVE_INFINITY;

  /** Rows that are further off than this rule out a verdict, so the objective is not evaluated. */
  private static final double HOPELESS = 1e-3;

  final TakenStep step;
  private final DoubleDoubleVector x;
  private final ColumnSums columns;
  private final double[] held;
  private final int shared;
  private double error;
  private double violation;
  private double angle;
  private boolean drifts;
  private double gap;
  private double gapSize;

  /**
   * What all agents' checks add up to.
   *
   * @param x the shared variables, exactly on the bounds and kinks that hold them
   * @param violation the part of the error that is in constraints
   * @param angle how far the multipliers of second-order cones are from normal to them
   * @param drifts whether a smooth term is still flattening out, as it does where there is no
   *     minimum
   * @param gapSize the size of the terms of the gap, to which its rounding is proportional
   */
  record Result(
      double[] x,
      double error,
      double violation,
      double angle,
      boolean drifts,
      double objective,
      double gap,
      double gapSize) {
    double relativeGap() {
      return BackwardError.of(gap, Math.abs(objective));
    }
  }

  KktCheck(double[] point, int shared, TakenStep step) {
    this.step = step;
    x = DoubleDoubleVector.of(point);
    columns = new ColumnSums(point.length);
    this.shared = shared;
    held = Vectors.filled(point.length, FREE);
  }

  DoubleDoubleVector point() {
    return x;
  }

  ColumnSums columns() {
    return columns;
  }

  double value(AffineRow row) {
    return row.at(x).hi();
  }

  double size(AffineRow row) {
    return row.size(x);
  }

  /** Adds a defect in a row, each unit of which changes the objective by at most the weight. */
  void addRow(double defect, double size, double weight) {
    error = Math.max(error, BackwardError.of(defect, size));
    gap += weight * defect;
    gapSize += weight * size;
  }

  /** Adds the distance from its limit of a row that has a multiplier. */
  void addComplementarity(double slack, double size, double multiplier) {
    double before = error;
    addRow(slack, size, multiplier);
    error = step.byGap() ? Math.max(before, Incumbent.ACCEPTABLE_ERROR) : error;
  }

  void addViolation(double defect, double size) {
    addRow(defect, size, 0);
    violation = Math.max(violation, BackwardError.of(defect, size));
  }

  void addAngle(double defect, double size) {
    angle = Math.max(angle, BackwardError.of(defect, size));
  }

  void noteDrift() {
    drifts = true;
  }

  void addMultiplier(AffineRow row, double multiplier, double size) {
    columns.add(row, DD.of(multiplier), size);
  }

  /** Notes that t = 0 at the solution. A row of one variable then gives it exactly. */
  void holdAtZero(AffineRow row) {
    if (row.columns().length == 1) {
      double value = row.offset() / row.values()[0] + 0.0;
      if (BackwardError.of(value(row), size(row)) <= Incumbent.FEASIBLE) {
        held[row.columns()[0]] = value;
      }
    }
  }

  /** The point, exactly on this agent's bounds and kinks that hold it. */
  double[] heldPoint() {
    return onto(held, x.hi());
  }

  private static double[] onto(double[] held, double[] point) {
    double[] moved = new double[point.length];
    Arrays.setAll(moved, j -> held[j] == FREE ? point[j] : held[j]);
    return moved;
  }

  void write(TreeSum out, ToDoubleFunction<double[]> objective) {
    addColumns(columns, x.hi(), shared);
    columns.write(out, shared);
    out.add(error > HOPELESS ? 0 : objective.applyAsDouble(x.hi()));
    out.add(gap);
    out.add(gapSize);
    out.max(error);
    out.max(violation);
    out.max(angle);
    out.max(drifts ? 1 : 0);
    out.max(Arrays.copyOf(held, shared));
  }

  /** Takes the shared variables, whose columns come before those of the coupled rows. */
  static Result read(TreeSum in, double[] point, List<CoupledRow> coupled, TakenStep step) {
    KktCheck all = new KktCheck(point, 0, step);
    ColumnSums sums = ColumnSums.read(in);
    all.addColumns(sums, point, 0);
    for (CoupledRow row : coupled) {
      row.cone.addValue(all, sums.sums().hi()[row.column], sums.sizes()[row.column]);
    }
    double objective = in.nextSum();
    double error = Math.max(all.error, in.nextMaximum());
    double violation = Math.max(all.violation, in.nextMaximum());
    double angle = in.nextMaximum();
    boolean drifts = in.nextMaximum() > 0;
    return new Result(
        onto(in.nextMaxima(), point),
        error,
        violation,
        angle,
        drifts,
        error > HOPELESS ? Double.NaN : objective,
        all.gap + in.nextSum(),
        all.gapSize + in.nextSum());
  }

  private void addColumns(ColumnSums sums, double[] point, int from) {
    for (int j = from; j < point.length; j++) {
      addRow(Math.abs(sums.sums().hi()[j]), sums.sizes()[j], Math.abs(point[j]));
    }
  }
}
