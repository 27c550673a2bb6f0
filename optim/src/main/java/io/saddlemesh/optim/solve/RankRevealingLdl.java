package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.linalg.Vectors;

/**
 * An LDLᵀ solver for a positive semidefinite system that may be singular, and whose right side has
 * known rounding errors.
 *
 * <p>An equation that depends on earlier ones is dropped if it agrees with them to within those
 * errors. If it contradicts them, the solution is a long step along the null space. A plain
 * factorisation would take such a step even when only rounding causes the contradiction.
 */
final class RankRevealingLdl {
  /** How far beyond its expected rounding errors a contradiction has to go to count. */
  static final double MARGIN = 8;

  private static final double INEXACT = 1e-8;
  private static final double DEPENDENT = 1e-6;
  private static final double LEAST_PIVOT = 1e-14;

  /** The rows of T, where T·matrix·Tᵀ is diagonal and T is lower triangular with ones. */
  private final double[][] combinations;

  private final double[] scales;
  private final double[] pivots;
  private final boolean[] dependent;

  /**
   * Reads the lower triangle of a matrix.
   *
   * @param scales the diagonal, with a positive stand-in wherever that is zero
   */
  RankRevealingLdl(double[][] matrix, double[] scales) {
    this.scales = scales;
    combinations = new double[matrix.length][];
    pivots = new double[matrix.length];
    dependent = new boolean[matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      double[] combination = new double[i + 1];
      double pivot = matrix[i][i];
      for (int k = 0; k < i; k++) {
        double overlap = Vectors.dot(combinations[k], matrix[i]);
        if (pivots[k] > LEAST_PIVOT * scales[k]) {
          pivot -= overlap * overlap / pivots[k];

          subtract(combination, overlap / pivots[k], combinations[k]);
        }
      }
      combination[i] = 1;
      combinations[i] = combination;
      pivots[i] = Math.max(pivot, LEAST_PIVOT * scales[i]);
      dependent[i] = pivot < DEPENDENT * scales[i];
    }
  }

  double[] solve(double[] right, double[] errors) {
    double[] solution = new double[right.length];
    for (int i = 0; i < right.length; i++) {
      double part = Vectors.dot(combinations[i], right);
      if (!dependent[i] || Math.abs(part) > errorBound(combinations[i], right, errors)) {
        subtract(solution, -part / pivots[i], combinations[i]);
      }
    }
    return solution;
  }

  /** What rounding, in the right side and in the combination itself, could have left over. */
  private static double errorBound(double[] combination, double[] right, double[] errors) {
    return MARGIN * Vectors.absDot(combination, errors)
        + INEXACT * Vectors.absDot(combination, right);
  }

  /** The typical second derivative along one unknown. */
  double scale(int i) {
    return scales[i];
  }

  private static void subtract(double[] from, double factor, double[] shorter) {
    for (int j = 0; j < shorter.length; j++) {
      from[j] -= factor * shorter[j];
    }
  }
}
