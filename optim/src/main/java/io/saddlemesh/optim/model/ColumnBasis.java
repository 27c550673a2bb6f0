package io.saddlemesh.optim.model;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A change of variables that replaces each nearly collinear column a_k by its residual on the other
 * columns, which stay as they are or are only centred. With m the pooled mean and c_k the
 * regression's coefficients,
 *
 * <pre>
 * a_k' = (a_k − m_k) − c_kᵀ(a − m),      w = w' − Σ_k c_k·w_k',      b = b' − Σ_k (m_k − c_kᵀm)·w_k'.
 * </pre>
 *
 * A pooled matrix of products squares the condition number, so it cannot tell year³ from a function
 * of year and year². Any c_k gives the same model, so rough ones from that matrix will do, and the
 * products of the new columns are then accurate, as in CholeskyQR2 (Fukaya and others, 2014).
 *
 * @param centre m, which is 0 without an intercept
 * @param regressions c_k for each feature; empty where the column stays
 */
public record ColumnBasis(double[] centre, boolean intercept, double[][] regressions) {
  public static final ColumnBasis NONE = new ColumnBasis(new double[0], false, new double[0][]);

  /** Products keep only half of their digits for a column with this share of its squares left. */
  public static final double NEARLY_COLLINEAR = 1e-8;

  /** A residual below this share of the squares of its terms is rounding. R's glm has the same. */
  private static final double ROUNDING = 1e-22;

  /** A column with no more than this share of its squares about its mean costs four digits. */
  private static final double OFFSET = 1e-4;

  /** All agents hear the regressions, which for a column of fewer agents could show one's mean. */
  private static final int FEWEST_HOLDERS = 3;

  /**
   * Weighted sums over rows.
   *
   * @param scatter the lower triangle of the features' products about the centre
   * @param squares each feature's squares about 0
   * @param holders for each feature, the agents at which it is not always 0; then those with rows
   */
  public record Products(double[] scatter, double[] squares, double[] holders) {
    private boolean isCommon(int j) {
      return holders[j] >= Math.min(FEWEST_HOLDERS, holders[squares.length]);
    }

    private SweptMatrix swept(IntStream order) {
      return new SweptMatrix(
          Moments.square(scatter, squares.length), order.toArray(), NEARLY_COLLINEAR);
    }
  }

  /** Replaces every common column that is collinear with earlier ones, or nearly so. */
  public static ColumnBasis of(double[] centre, boolean intercept, Products given) {
    SweptMatrix swept = given.swept(IntStream.range(0, centre.length));
    double[][] regressions = new double[centre.length][];
    for (int k = 0; k < centre.length; k++) {
      double[] all = given.isCommon(k) ? swept.regression(k) : new double[0];
      Arrays.setAll(all, j -> given.isCommon(j) ? all[j] : 0);
      regressions[k] = all;
    }
    return new ColumnBasis(centre, intercept, regressions);
  }

  /** Leaves alone the columns that the products in this basis show to be collinear in truth. */
  public ColumnBasis withoutCollinear(Products given, Products changed) {
    SweptMatrix swept =
        changed.swept(
            IntStream.concat(
                IntStream.range(0, centre.length).filter(k -> regressions[k].length == 0),
                replaced()));
    double[][] kept = regressions.clone();
    for (int k : replaced().toArray()) {
      double terms = given.squares()[k];
      for (int j = 0; j < centre.length; j++) {
        terms += regressions[k][j] * regressions[k][j] * given.squares()[j];
      }
      kept[k] = swept.residualSquares(k) > ROUNDING * terms ? kept[k] : new double[0];
    }
    return new ColumnBasis(centre, intercept, kept);
  }

  /** Also centres the columns with a large offset, since the multinomial Hessian is about 0. */
  public ColumnBasis withoutOffsets(Products given) {
    double[][] all = regressions.clone();
    for (int k = 0; intercept && k < centre.length; k++) {
      double scatter = given.scatter()[Moments.index(k, k)];
      if (all[k].length == 0
          && scatter > ROUNDING * given.squares()[k]
          && scatter < OFFSET * given.squares()[k]) {
        all[k] = new double[centre.length];
      }
    }
    return new ColumnBasis(centre, intercept, all);
  }

  private IntStream replaced() {
    return IntStream.range(0, regressions.length).filter(k -> regressions[k].length > 0);
  }

  public boolean isNone() {
    return replaced().findAny().isEmpty();
  }

  /** The pooled mean of the new columns. */
  public double[] newCentre() {
    double[] mean = centre.clone();
    replaced().forEach(k -> mean[k] = 0);
    return mean;
  }

  /** The given variables, from the new ones. */
  public double[] toGiven(double[] x) {
    return moved(x, -1);
  }

  /** The new variables, from the given ones. */
  public double[] toNew(double[] x) {
    return moved(x, 1);
  }

  private double[] moved(double[] x, int sign) {
    double[] moved = x.clone();
    int features = centre.length;
    for (int k : replaced().toArray()) {
      for (int at = 0; at < x.length; at += features + (intercept ? 1 : 0)) {
        for (int j = 0; j < features; j++) {
          moved[at + j] += sign * regressions[k][j] * x[at + k];
        }
      }
    }
    double[] changed = sign > 0 ? moved : x;
    for (int k : replaced().toArray()) {
      for (int at = 0; intercept && at < x.length; at += features + 1) {
        moved[at + features] +=
            sign * (centre[k] - Vectors.dot(regressions[k], centre)) * changed[at + k];
      }
    }
    return moved;
  }

  /**
   * A copy of rows in the new columns.
   *
   * @param isStratum whether only the differences between these rows count, so that their first can
   *     serve as m
   */
  DesignMatrix rows(DesignMatrix given, boolean isStratum) {
    double[] origin = isStratum && given.rows() > 0 ? given.row(0) : centre;
    int[] replaced = replaced().toArray();
    DoubleStream.Builder values = DoubleStream.builder();
    IntStream.Builder columns = IntStream.builder();
    int[] starts = new int[given.rows() + 1];
    for (int r = 0; r < given.rows(); r++) {
      double[] row = given.row(r);
      double[] centred = Vectors.minus(row, origin);
      for (int k : replaced) {
        row[k] = centred[k] - Vectors.dot(regressions[k], centred);
      }
      starts[r + 1] = starts[r];
      for (int j = 0; j < row.length; j++) {
        if (!given.isSparse()) {
          values.add(row[j]);
        } else if (row[j] != 0) {
          values.add(row[j]);
          columns.add(j);
          starts[r + 1]++;
        }
      }
    }
    return new DesignMatrix(
        given.features(),
        given.targets(),
        values.build().toArray(),
        given.isSparse() ? starts : given.starts(),
        columns.build().toArray(),
        given.details());
  }
}
