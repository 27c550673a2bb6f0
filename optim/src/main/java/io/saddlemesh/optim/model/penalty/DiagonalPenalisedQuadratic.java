package io.saddlemesh.optim.model.penalty;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.rows.CentredRows;

/**
 * A penalised quadratic whose coordinates are independent, so that a soft threshold minimises it.
 */
final class DiagonalPenalisedQuadratic implements PenalisedQuadratic {
  private final Penalty penalty;
  private final double[] weights;
  private final double[] inverse;
  private final CentredRows.Scaled scaledRows;

  DiagonalPenalisedQuadratic(Penalty penalty, double[] weights, CentredRows rows) {
    this.penalty = penalty;
    this.weights = weights;
    inverse = new double[weights.length];
    for (int j = 0; j < weights.length; j++) {
      inverse[j] = 1 / (weights[j] + penalty.l2());
    }
    scaledRows = rows.scaledBy(inverse);
  }

  @Override
  public double[] minimise(double[] linear, double[] centre, double[] guess) {
    double[] w = new double[weights.length];
    double l1 = penalty.l1();
    for (int j = 0; j < w.length; j++) {
      double rightSide = weights[j] * centre[j] - linear[j];
      w[j] = (l1 == 0 ? rightSide : rightSide - Vectors.clamp(rightSide, -l1, l1)) * inverse[j];
    }
    penalty.project(w);
    return w;
  }

  @Override
  public double[] times(double[] u) {
    return product(weights, u);
  }

  @Override
  public double[] inverseTimes(double[] u) {
    return product(inverse, u);
  }

  @Override
  public void addInverseTimesRow(double[] w, double factor, CentredRows rows, int row) {
    scaledRows.addTo(w, factor, row);
  }

  @Override
  public double leverage(CentredRows rows, int row) {
    return rows.squaredNorm(row, inverse);
  }

  private static double[] product(double[] diagonal, double[] u) {
    double[] product = new double[diagonal.length];
    for (int j = 0; j < product.length; j++) {
      product[j] = diagonal[j] * u[j];
    }
    return product;
  }
}
