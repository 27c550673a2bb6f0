package io.saddlemesh.optim.model;

import io.saddlemesh.optim.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Inverts a symmetric positive semidefinite matrix by the sweep operator (Goodnight, 1979), which
 * on its way regresses each column on those before it, and so finds the collinear ones.
 */
public final class SweptMatrix {
  /**
   * A column is collinear if the others leave no more than this share of its sum of squares.
   * Rounding would then reach the fourth digit of its standard error.
   */
  private static final double COLLINEAR = 1e-11;

  /**
   * A column takes part in a dependency from this share of the largest standardised coefficient.
   */
  private static final double INVOLVED = 1e-4;

  private final double[][] matrix;
  private final double[] scales;
  private final boolean[] swept;
  private final double[] pivots;
  private final List<int[]> dependencies = new ArrayList<>();

  /** Overwrites the matrix. Of collinear columns, the last in the order counts as dependent. */
  public SweptMatrix(double[][] matrix, int[] order) {
    this(matrix, order, COLLINEAR);
  }

  /** The same for columns that have no more than the given share of their squares left. */
  SweptMatrix(double[][] matrix, int[] order, double collinear) {
    pivots = new double[matrix.length];
    this.matrix = matrix;
    scales = new double[matrix.length];
    swept = new boolean[matrix.length];
    Arrays.setAll(scales, j -> matrix[j][j] > 0 ? 1 / Math.sqrt(matrix[j][j]) : 0);
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        matrix[i][j] = matrix[i][j] * scales[i] * scales[j];
      }
    }
    for (int k : order) {
      // Rounding in the pivot grows with the square of the coefficients of its regression.
      double largest = largestCoefficient(k);
      if (matrix[k][k] > collinear * Math.max(1, largest * largest)) {
        pivots[k] = matrix[k][k];
        sweep(k);
      } else {
        IntStream others =
            IntStream.range(0, matrix.length)
                .filter(j -> swept[j] && Math.abs(matrix[j][k]) > INVOLVED * largest);
        dependencies.add(IntStream.concat(IntStream.of(k), others).toArray());
      }
    }
  }

  private double largestCoefficient(int k) {
    double largest = 0;
    for (int j = 0; j < matrix.length; j++) {
      largest = swept[j] ? Math.max(largest, Math.abs(matrix[j][k])) : largest;
    }
    return largest;
  }

  private void sweep(int k) {
    double pivot = matrix[k][k];
    matrix[k][k] = 1;
    matrix[k] = Vectors.times(1 / pivot, matrix[k]);
    for (int i = 0; i < matrix.length; i++) {
      if (i != k) {
        double factor = matrix[i][k];
        matrix[i][k] = 0;
        Vectors.addTo(matrix[i], -factor, matrix[k]);
      }
    }
    swept[k] = true;
  }

  /** Each dependent column, followed by those that it is a combination of. */
  public List<int[]> dependencies() {
    return dependencies;
  }

  /** The least share of a column's sum of squares that those before it leave. */
  double leastPivot() {
    return Arrays.stream(pivots).min().orElse(1);
  }

  /** The sum of squares that the columns before it leave of a column; 0 if it is dependent. */
  double residualSquares(int k) {
    return swept[k] ? pivots[k] / (scales[k] * scales[k]) : 0;
  }

  /** A dependent column's coefficients on the others; empty if it is not dependent, or is 0. */
  double[] regression(int k) {
    double[] coefficients = new double[swept[k] || scales[k] == 0 ? 0 : matrix.length];
    Arrays.setAll(coefficients, j -> swept[j] ? matrix[j][k] * scales[j] / scales[k] : 0);
    return coefficients;
  }

  /** The inverse times a vector, if there are no dependencies. */
  double[] solve(double[] b) {
    double[] scaled = new double[b.length];
    Arrays.setAll(scaled, j -> scales[j] * b[j]);
    double[] x = new double[b.length];
    Arrays.setAll(x, i -> scales[i] * Vectors.dot(matrix[i], scaled));
    return x;
  }
}
