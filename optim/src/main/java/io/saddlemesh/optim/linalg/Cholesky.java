package io.saddlemesh.optim.linalg;

import java.util.Arrays;

/**
 * The factor L of a symmetric matrix LLᵀ. It never fails: a pivot that rounding has wiped out is
 * raised to the size of that rounding, so that collinear columns give a long step and not a NaN.
 */
public final class Cholesky {
  private static final double LEAST_PIVOT = 1e-15;

  private final double[][] lower;
  private final double leastPivot;

  /** Reads the lower triangle of a matrix with a positive diagonal. */
  public Cholesky(double[][] matrix) {
    lower = new double[matrix.length][];
    double least = 1;
    for (int i = 0; i < matrix.length; i++) {
      double[] row = Arrays.copyOf(matrix[i], i + 1);
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - Vectors.dot(row, 0, lower[j], j)) / lower[j][j];
      }
      double pivot = Math.max(Math.abs(row[i] - Vectors.dot(row, 0, row, i)), LEAST_PIVOT * row[i]);
      least = Math.min(least, pivot / row[i]);
      row[i] = Math.sqrt(pivot);
      lower[i] = row;
    }
    leastPivot = least;
  }

  /** The least share of a diagonal entry that the columns before it leave unexplained. */
  public double leastPivot() {
    return leastPivot;
  }

  public double logDeterminant() {
    return 2 * Arrays.stream(lower).mapToDouble(row -> Math.log(row[row.length - 1])).sum();
  }

  /** Returns (LLᵀ)⁻¹·b in a fresh array. */
  public double[] solve(double[] b) {
    double[] x = b.clone();
    for (int i = 0; i < x.length; i++) {
      x[i] = (x[i] - Vectors.dot(lower[i], 0, x, i)) / lower[i][i];
    }
    for (int i = x.length - 1; i >= 0; i--) {
      double[] row = lower[i];
      double value = x[i] / row[i];
      x[i] = value;
      for (int j = 0; j < i; j++) {
        x[j] -= value * row[j];
      }
    }
    return x;
  }
}
