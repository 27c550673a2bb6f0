package io.saddlemesh.optim.model.penalty;

import io.saddlemesh.optim.linalg.CentredMetric;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.rows.CentredRows;
import java.util.Arrays;

/**
 * A metric as the local solve sees it: ‖(w, b)‖² = ‖w‖²_M + mass·(b + meanᵀw)², in which the
 * intercept is independent of the coefficients. It holds nothing that depends on earlier solves.
 */
public final class FactoredMetric {
  public final Metric metric;
  public final PenalisedQuadratic quadratic;

  /** 1/mass, or 0 without an intercept. */
  public final double inverseMass;

  public final double[] mean;

  /** The mean, measured from the rows' origin. */
  public final double[] offset;

  /** For each row a, how far its own dual moves its prediction: aᵀW⁻¹a, with l2 added to W. */
  public final double[] leverage;

  /** For each row, (row − origin)ᵀ·K·offset. */
  public final double[] alongOffset;

  /** offsetᵀ·K·offset. */
  public final double offsetNorm;

  public FactoredMetric(Metric metric, CentredRows rows, Penalty penalty) {
    this.metric = metric;
    int features = rows.features;
    Metric inner = rows.intercept && metric instanceof CentredMetric c ? c.inner() : metric;
    inverseMass = rows.intercept ? 1 / inner.entry(features, features) : 0;
    double[] coupling = new double[features];
    for (int j = 0; j < features && rows.intercept; j++) {
      coupling[j] = inner.entry(j, features) * inverseMass;
    }
    boolean centred = rows.intercept && metric instanceof CentredMetric;
    mean = centred ? Arrays.copyOf(((CentredMetric) metric).mean(), features) : coupling;
    offset = Vectors.minus(mean, rows.origin);
    quadratic = quadratic(inner, coupling, rows, penalty);

    double[] scaledOffset = quadratic.inverseTimes(offset);
    offsetNorm = Vectors.dot(offset, scaledOffset);
    leverage = new double[rows.count];
    alongOffset = new double[rows.count];
    for (int r = 0; r < rows.count; r++) {
      alongOffset[r] = rows.dot(r, scaledOffset);
      double spread = quadratic.leverage(rows, r) - 2 * alongOffset[r] + offsetNorm;
      leverage[r] = Math.max(0, spread) + inverseMass;
    }
  }

  private static PenalisedQuadratic quadratic(
      Metric inner, double[] coupling, CentredRows rows, Penalty penalty) {
    int features = coupling.length;
    if (inner.isDiagonal()) {
      double[] weights = new double[features];
      for (int j = 0; j < features; j++) {
        weights[j] = inner.entry(j, j);
      }
      return new DiagonalPenalisedQuadratic(penalty, weights, rows);
    }
    double mass = rows.intercept ? inner.entry(features, features) : 0;
    double[][] matrix = new double[features][features];
    for (int i = 0; i < features; i++) {
      for (int j = 0; j < features; j++) {
        matrix[i][j] = inner.entry(i, j) - mass * (coupling[i] * coupling[j]);
      }
    }
    return new DensePenalisedQuadratic(penalty, matrix);
  }
}
