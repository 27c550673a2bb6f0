package io.saddlemesh.agent.solve;

import java.util.Arrays;

/**
 * A factorisation LLᵀ that never fails: a pivot that cancellation has wiped out is replaced by a
 * tiny one. A singular system then gives a long step along its null space, which a line search cuts
 * to size. Library factorisations refuse such matrices.
 */
public final class Cholesky {
  private final double[][] lower;
  private boolean repaired;

  /**
   * Factors a matrix in place, reading its lower triangle.
   *
   * @param least the smallest pivot allowed in each row, which must be positive
   */
  Cholesky(double[][] matrix, double[] least) {
    lower = matrix;
    for (int i = 0; i < matrix.length; i++) {
      double[] row = matrix[i];
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - dot(row, matrix[j], j)) / matrix[j][j];
      }
      double pivot = row[i] - dot(row, row, i);
      repaired |= !(pivot >= least[i]);
      row[i] = Math.sqrt(Math.max(pivot, least[i]));
    }
  }

  /** Whether a symmetric matrix is positive semidefinite once its diagonal grows by a fraction. */
  public static boolean isSemidefinite(double[][] matrix, double fraction) {
    double[][] copy = new double[matrix.length][];
    for (int i = 0; i < copy.length; i++) {
      copy[i] = Arrays.copyOf(matrix[i], i + 1);
      copy[i][i] = matrix[i][i] == 0 ? 1 : matrix[i][i] * (1 + fraction);
    }
    return !new Cholesky(copy, Vectors.filled(copy.length, Double.MIN_NORMAL)).repaired;
  }

  /** Replaces b by the solution of LLᵀx = b. */
  void solve(double[] b) {
    for (int i = 0; i < b.length; i++) {
      b[i] = (b[i] - dot(lower[i], b, i)) / lower[i][i];
    }
    for (int i = b.length - 1; i >= 0; i--) {
      b[i] /= lower[i][i];
      for (int j = 0; j < i; j++) {
        b[j] -= lower[i][j] * b[i];
      }
    }
  }

  private static double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }
}
