package io.saddlemesh.agent.objective;

import io.saddlemesh.agent.solve.Cholesky;
import io.saddlemesh.agent.solve.Vectors;
import io.saddlemesh.common.BadInputException;

/** f(x) = ½xᵀ·matrix·x + coefficientsᵀx, for a symmetric positive semidefinite matrix. */
record Quadratic(double[][] matrix, double[] coefficients) implements Term {
  private static final double ROUNDING = 1e-12;

  /** Takes the symmetric part of a square matrix, which defines the same function. */
  static Quadratic of(double[][] matrix, double[] coefficients) {
    int d = matrix.length;
    double[][] symmetric = new double[d][d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        symmetric[i][j] = matrix[i][j] / 2 + matrix[j][i] / 2;
      }
    }
    if (!isSemidefinite(symmetric)) {
      throw new BadInputException(
          "the quadratic term is not convex: its matrix has a negative eigenvalue");
    }
    return new Quadratic(symmetric, coefficients);
  }

  /** Judges each variable in its own scale, so that a large entry cannot hide a negative one. */
  private static boolean isSemidefinite(double[][] matrix) {
    for (int i = 0; i < matrix.length; i++) {
      if (matrix[i][i] <= 0 && Vectors.l1Norm(matrix[i]) > 0) {
        return false;
      }
    }
    return Cholesky.isSemidefinite(matrix, ROUNDING);
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * (Vectors.dot(matrix[i], x) / 2 + coefficients[i]);
    }
    return sum;
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    for (int i = 0; i < x.length; i++) {
      sum[i] += Vectors.dot(matrix[i], x) + coefficients[i];
    }
    return 0;
  }
}
