package io.saddlemesh.optim.subproblem;

import io.saddlemesh.optim.linalg.CentredMetric;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;

/** The metric plus a program's quadratic pieces: a diagonal if both allow it, and dense if not. */
public final class Hessian {
  private static final int LARGEST_DENSE = 300;
  private static final double INTERCEPT_SHARE = 1e-6;

  public final Metric metric;
  final double[] diagonal;

  /** The entries off the diagonal, with zeros on it; no rows at all for a diagonal matrix. */
  final double[][] coupling;

  /**
   * The u of a further part uuᵀ; empty if there is none. It keeps a wide model's metric from
   * becoming dense, at the price of a slightly larger entry for the intercept.
   */
  public final double[] rankOne;

  public Hessian(ProximalSubproblem program, Metric metric) {
    this.metric = metric;
    int d = program.dimension;
    Metric entries = metric;
    if (d > LARGEST_DENSE
        && metric instanceof CentredMetric centred
        && centred.inner().isDiagonal()) {
      entries = centred.inner();
      double root = Math.sqrt(entries.entry(d - 1, d - 1));
      rankOne = Vectors.times(root, centred.mean());
      rankOne[d - 1] = root;
    } else {
      rankOne = new double[0];
    }
    diagonal = new double[d];
    coupling = new double[entries.isDiagonal() && program.matrices.isEmpty() ? 0 : d][d];
    for (int i = 0; i < d; i++) {
      double share = i == d - 1 && rankOne.length > 0 ? INTERCEPT_SHARE : 1;
      diagonal[i] = share * entries.entry(i, i) + program.ridge;
    }
    for (int i = 0; i < coupling.length; i++) {
      for (int j = 0; j < d; j++) {
        coupling[i][j] = i == j ? 0 : entries.entry(i, j);
      }
      for (double[][] matrix : program.matrices) {
        Vectors.addTo(coupling[i], 1, matrix[i]);
      }
      diagonal[i] += coupling[i][i];
      coupling[i][i] = 0;
    }
  }

  boolean isDiagonal() {
    return coupling.length == 0;
  }
}
