package io.saddlemesh.optim.subproblem;

import io.saddlemesh.optim.linalg.Cholesky;
import java.util.Arrays;

/** Solves with the free rows and columns of a Hessian, and keeps the latest factorisation. */
public final class ReducedHessian {
  public final Hessian hessian;
  private double[] factored = {};
  private int[] free = {};
  private Cholesky factor = new Cholesky(new double[0][]);

  public ReducedHessian(Hessian hessian) {
    this.hessian = hessian;
  }

  /**
   * Returns the solution, with zeros in the other coordinates.
   *
   * @param diagonal replaces the Hessian's diagonal; 0 marks a coordinate that is not free
   */
  double[] solve(double[] diagonal, double[] rhs) {
    double[] response = new double[rhs.length];
    if (hessian.isDiagonal()) {
      for (int j = 0; j < rhs.length; j++) {
        response[j] = diagonal[j] == 0 ? 0 : rhs[j] / diagonal[j];
      }
      return response;
    }
    if (!Arrays.equals(diagonal, factored)) {
      factor(diagonal);
    }
    double[] packed = new double[free.length];
    for (int i = 0; i < free.length; i++) {
      packed[i] = rhs[free[i]];
    }
    packed = factor.solve(packed);
    for (int i = 0; i < free.length; i++) {
      response[free[i]] = packed[i];
    }
    return response;
  }

  private void factor(double[] diagonal) {
    int[] indices = new int[diagonal.length];
    int count = 0;
    for (int j = 0; j < diagonal.length; j++) {
      if (diagonal[j] != 0) {
        indices[count++] = j;
      }
    }
    free = Arrays.copyOf(indices, count);
    double[][] lower = new double[count][];
    for (int i = 0; i < count; i++) {
      lower[i] = new double[i + 1];
      for (int k = 0; k < i; k++) {
        lower[i][k] = hessian.coupling[free[i]][free[k]];
      }
      lower[i][i] = diagonal[free[i]];
    }
    factor = new Cholesky(lower);
    factored = diagonal;
  }
}
