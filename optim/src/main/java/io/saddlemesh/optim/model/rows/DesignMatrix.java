package io.saddlemesh.optim.model.rows;

import java.util.Arrays;

/**
 * An agent's rows in the agreed order of features, without a column for the intercept.
 *
 * <p>Dense rows lie one after another in {@code values}, and the two index arrays are empty. Sparse
 * row r has the entries {@code starts[r]} up to {@code starts[r + 1]}, in rising columns.
 *
 * @param targets one for each row; ±1 under a two-class loss
 */
public record DesignMatrix(
    int features,
    double[] targets,
    double[] values,
    int[] starts,
    int[] columns,
    RowDetails details) {
  public DesignMatrix(
      int features, double[] targets, double[] values, int[] starts, int[] columns) {
    this(features, targets, values, starts, columns, RowDetails.NONE);
  }

  public DesignMatrix with(RowDetails other) {
    return new DesignMatrix(features, targets, values, starts, columns, other);
  }

  public int rows() {
    return targets.length;
  }

  public boolean isSparse() {
    return starts.length > 0;
  }

  /** Where a row's entries start in the values. */
  public int start(int row) {
    return isSparse() ? starts[row] : row * features;
  }

  /** A copy less a centre, which must be 0 in each column that sparse rows do not all have. */
  public DesignMatrix minus(double[] centre) {
    double[] moved = new double[start(rows())];
    Arrays.setAll(moved, k -> values[k] - centre[isSparse() ? columns[k] : k % features]);
    return new DesignMatrix(features, targets, moved, starts, columns, details);
  }

  /** A copy of some rows, in the given order. */
  public DesignMatrix select(int[] rows) {
    int[] from = new int[rows.length + 1];
    for (int k = 0; k < rows.length; k++) {
      from[k + 1] = from[k] + start(rows[k] + 1) - start(rows[k]);
    }
    double[] entries = new double[from[rows.length]];
    int[] places = new int[isSparse() ? entries.length : 0];
    for (int k = 0; k < rows.length; k++) {
      System.arraycopy(values, start(rows[k]), entries, from[k], from[k + 1] - from[k]);
      if (isSparse()) {
        System.arraycopy(columns, start(rows[k]), places, from[k], from[k + 1] - from[k]);
      }
    }
    return new DesignMatrix(
        features,
        RowDetails.select(targets, rows),
        entries,
        isSparse() ? from : starts,
        places,
        details.select(rows));
  }

  /** A copy of one row, with all its features. */
  public double[] row(int row) {
    double[] dense = new double[features];
    for (int k = start(row); k < start(row + 1); k++) {
      dense[isSparse() ? columns[k] : k % features] = values[k];
    }
    return dense;
  }
}
