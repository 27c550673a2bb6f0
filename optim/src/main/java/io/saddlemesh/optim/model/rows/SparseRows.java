package io.saddlemesh.optim.model.rows;

import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;

/** Rows that store only their nonzero entries. Only a column without gaps is moved to an origin. */
final class SparseRows extends CentredRows {
  private final double[] given;
  private final double[] values;
  private final int[] starts;
  private final int[] columns;

  SparseRows(DesignMatrix examples, boolean intercept) {
    super(examples, intercept);
    starts = examples.starts();
    columns = examples.columns();
    given = examples.values();
    values = intercept && count > 0 ? fromOrigin() : given;
  }

  private double[] fromOrigin() {
    int[] filled = new int[features];
    for (int k = 0; k < starts[count]; k++) {
      filled[columns[k]]++;
    }
    for (int k = starts[0]; k < starts[1]; k++) {
      origin[columns[k]] = filled[columns[k]] == count ? given[k] : 0;
    }
    if (Vectors.norm(origin) == 0) {
      return given;
    }
    double[] moved = new double[starts[count]];
    for (int k = 0; k < moved.length; k++) {
      moved[k] = given[k] - origin[columns[k]];
    }
    return moved;
  }

  @Override
  public int entries() {
    return starts[count];
  }

  @Override
  public double sumOfSquares() {
    return Vectors.dot(given, 0, given, entries());
  }

  @Override
  public AffineRow row(int row) {
    AffineRow entries =
        new AffineRow(
            Arrays.copyOfRange(columns, starts[row], starts[row + 1]),
            Arrays.copyOfRange(given, starts[row], starts[row + 1]),
            0);
    return intercept ? entries.with(features, 1) : entries;
  }

  @Override
  public double dot(int row, double[] w) {
    double sum = 0;
    for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
      sum += values[k] * w[columns[k]];
    }
    return sum;
  }

  @Override
  public void addTo(double[] sum, double factor, int row) {
    add(sum, factor, values, row);
  }

  private void add(double[] sum, double factor, double[] entries, int row) {
    for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
      sum[columns[k]] += factor * entries[k];
    }
  }

  /** Scales a copy of the entries, since looking K up by column would miss the cache. */
  @Override
  public Scaled scaledBy(double[] diagonal) {
    double[] scaled = new double[entries()];
    for (int k = 0; k < scaled.length; k++) {
      scaled[k] = diagonal[columns[k]] * values[k];
    }
    return (sum, factor, row) -> add(sum, factor, scaled, row);
  }

  @Override
  public void addTo(double[] sum, double factor, double[][] matrix, int row) {
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      Vectors.addTo(sum, factor * values[k], matrix[columns[k]]);
    }
  }

  @Override
  public double squaredNorm(int row, double[] diagonal) {
    double sum = 0;
    for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
      sum += diagonal[columns[k]] * values[k] * values[k];
    }
    return sum;
  }

  @Override
  public double[] scatter(double[] weights, double mass, double[] centre, boolean full) {
    double[] scatter = new double[full ? Moments.index(features, 0) : features];
    for (int r = 0; r < count; r++) {
      if (full) {
        addProducts(scatter, weights[r], r);
      } else {
        addSquares(scatter, weights[r], r);
      }
    }
    if (!intercept) {
      return scatter;
    }
    Moments.addOuter(scatter, -mass, centre);
    for (int j = 0; j < features; j++) {
      int at = full ? Moments.index(j, j) : j;
      // The subtraction may have left less than its own rounding.
      scatter[at] = Math.max(scatter[at], 0) + Math.ulp(mass * centre[j] * centre[j]) * 8;
      scatter[at] = scatter[at] < Double.MIN_NORMAL ? 0 : scatter[at];
    }
    return scatter;
  }

  private void addProducts(double[] triangle, double weight, int row) {
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      double weighted = weight * values[k];
      int at = Moments.index(columns[k], 0);
      for (int l = starts[row]; l <= k; l++) {
        triangle[at + columns[l]] += weighted * values[l];
      }
    }
  }

  private void addSquares(double[] diagonal, double weight, int row) {
    for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
      diagonal[columns[k]] += weight * values[k] * values[k];
    }
  }
}
