package io.saddlemesh.optim.conic.check;

import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.ExactSum;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Checks the optimality conditions at a point x with multipliers z, on the problem as it was given:
 *
 * <pre>
 * in each row      distance from t_i to the values that z_i allows ≤ error·(|a_i|ᵀ|x| + |b_i|)
 * in each column   |Px + q + Aᵀz|_j ≤ error·(|P||x| + |q| + |A|ᵀ|z|)_j</pre>
 *
 * If both hold, x is optimal for a problem whose coefficients differ from the given ones by at most
 * the fraction {@code error}. The duality gap is the sum of the same residuals, weighted by z and
 * x.
 */
public final class KktCheck {
  /** No row holds the variable. It loses to every value when the largest is taken. */
  private static final double FREE = Double.NEGATIVE_INFINITY;

  /** Rows that are further off than this rule out a verdict, so the objective is not evaluated. */
  private static final double HOPELESS = 1e-3;

  public final TakenStep step;
  private final DoubleDoubleVector x;
  private final ColumnSums columns;
  private final double[] held;
  private final ProblemScales scales;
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
  public record Result(
      double[] x,
      double error,
      double violation,
      double angle,
      boolean drifts,
      double objective,
      double gap,
      double gapSize) {
    public double relativeGap() {
      return BackwardError.of(gap, Math.abs(objective));
    }
  }

  public KktCheck(double[] point, int shared, TakenStep step, ProblemScales scales) {
    this.scales = scales;
    this.step = step;
    x = DoubleDoubleVector.of(point);
    columns = new ColumnSums(point.length);
    this.shared = shared;
    held = Vectors.filled(point.length, FREE);
  }

  public DoubleDoubleVector point() {
    return x;
  }

  public ColumnSums columns() {
    return columns;
  }

  public double value(AffineRow row) {
    return row.at(x).hi();
  }

  public double size(AffineRow row) {
    return row.size(x);
  }

  /**
   * Adds the residual of a row. The weight is the most that one unit of it can change the
   * objective.
   */
  public void addRow(double defect, double size, double weight) {
    error = Math.max(error, BackwardError.of(defect, size));
    addToGap(defect, size, weight);
  }

  private void addToGap(double defect, double size, double weight) {
    gap += weight * defect;
    gapSize += weight * size;
  }

  /** Adds the distance from its limit of a row that has a multiplier. */
  public void addComplementarity(double slack, double size, double multiplier) {
    double before = error;
    addRow(slack, size, multiplier);
    error = step.byGap() ? Math.max(before, Tolerances.ACCEPTABLE_ERROR) : error;
  }

  public void addViolation(double defect, double size) {
    addRow(defect, size, 0);
    violation = Math.max(violation, BackwardError.of(defect, size));
  }

  public void addAngle(double defect, double size) {
    angle = Math.max(angle, BackwardError.of(defect, size));
  }

  public void noteDrift() {
    drifts = true;
  }

  public void addMultiplier(AffineRow row, double multiplier, double size) {
    columns.add(row, multiplier, 0, size);
  }

  /**
   * Records that a row's value t is 0 at the solution. If the row has only one variable, that fixes
   * the variable's exact value.
   */
  public void holdAtZero(AffineRow row) {
    if (row.columns().length == 1) {
      double value = row.offset() / row.values()[0] + 0.0;
      if (BackwardError.of(value(row), size(row)) <= Tolerances.FEASIBILITY) {
        held[row.columns()[0]] = value;
      }
    }
  }

  /**
   * Returns the point, with each variable that an active bound or kink of this agent fixes set to
   * its exact value.
   */
  public double[] heldPoint() {
    double[] moved = new double[held.length];
    Arrays.setAll(moved, j -> held[j] == FREE ? x.hi()[j] : held[j]);
    return moved;
  }

  /** This agent's part of the check, given its objective. */
  public Sums sums(ToDoubleFunction<double[]> objective) {
    addColumns(columns, x.hi(), shared);
    int[] bound = IntStream.range(0, shared).filter(j -> held[j] != FREE).toArray();
    return new Sums(
        columns.shared(shared),
        new ExactSum(error > HOPELESS ? 0 : objective.applyAsDouble(x.hi()), 0),
        new Errors(error, violation, angle, drifts, gap, gapSize),
        new Held(bound, Arrays.stream(bound).mapToDouble(j -> held[j]).toArray()));
  }

  /** The largest errors of some agents, and their part of the gap; see {@link Result}. */
  record Errors(
      double error, double violation, double angle, boolean drifts, double gap, double gapSize) {
    Errors plus(Errors other) {
      return new Errors(
          Math.max(error, other.error),
          Math.max(violation, other.violation),
          Math.max(angle, other.angle),
          drifts || other.drifts,
          gap + other.gap,
          gapSize + other.gapSize);
    }
  }

  /** The shared variables that a bound or a kink holds, rising, and their values there. */
  record Held(int[] variables, double[] values) {
    Held plus(Held other) {
      int[] both =
          IntStream.concat(Arrays.stream(variables), Arrays.stream(other.variables)).toArray();
      double[] largest = Vectors.filled(Arrays.stream(both).max().orElse(0) + 1, FREE);
      raise(largest);
      other.raise(largest);
      int[] rising = IntStream.range(0, largest.length).filter(j -> largest[j] != FREE).toArray();
      return new Held(rising, Arrays.stream(rising).mapToDouble(j -> largest[j]).toArray());
    }

    void raise(double[] held) {
      for (int k = 0; k < variables.length; k++) {
        held[variables[k]] = Math.max(held[variables[k]], values[k]);
      }
    }
  }

  /** The checks of some agents. */
  public record Sums(ColumnSums.Shared columns, ExactSum objective, Errors errors, Held held) {
    public Sums plus(Sums other) {
      return new Sums(
          columns.plus(other.columns),
          objective.plus(other.objective),
          errors.plus(other.errors),
          held.plus(other.held));
    }

    /** The result at the shared variables, if these are the sums over all agents. */
    public Result result(
        double[] point,
        List<? extends CoupledLimit> coupled,
        TakenStep step,
        ProblemScales scales) {
      KktCheck root = new KktCheck(point, 0, step, scales);
      ColumnSums sums = columns.expand(point.length + coupled.size());
      root.addColumns(sums, point, 0);
      for (CoupledLimit row : coupled) {
        row.addValue(root, sums.sums().hi()[row.column()], sums.sizes()[row.column()]);
      }
      held.raise(root.held);
      Errors all =
          errors.plus(new Errors(root.error, root.violation, 0, false, root.gap, root.gapSize));
      return new Result(
          root.heldPoint(),
          all.error,
          all.violation,
          all.angle,
          all.drifts,
          all.error > HOPELESS ? Double.NaN : objective.hi(),
          all.gap,
          all.gapSize);
    }
  }

  private void addColumns(ColumnSums sums, double[] point, int from) {
    for (int j = from; j < point.length; j++) {
      double defect = Math.abs(sums.sums().hi()[j]);
      double scale = scales.objective() / Math.max(Math.abs(point[j]), scales.variables()[j]);
      error = Math.max(error, BackwardError.of(defect, step.yardstick(sums.sizes()[j], scale)));
      addToGap(defect, sums.sizes()[j], Math.abs(point[j]));
    }
  }
}
