package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.Precision;

/**
 * The right side of a Newton system for one basic target, as the cones add to it.
 *
 * @param precision that of the factorisation, which has no use for more digits than its own
 * @param sum the sum of AᵀDv
 * @param product one entry: the sum of rᵀDv, for the residuals r
 */
public record RightSideSum(
    NewtonTarget target, Precision precision, DoubleDoubleVector sum, DoubleDoubleVector product) {
  /** Zeros in so many columns. */
  public RightSideSum(NewtonTarget target, Precision precision, int columns) {
    this(target, precision, DoubleDoubleVector.zeros(columns), DoubleDoubleVector.zeros(1));
  }

  /** Adds a single row with the shift v, the weight D and the residual r. */
  void add(AffineRow row, double shift, double weight, double residual) {
    if (precision == Precision.DOUBLE_DOUBLE) {
      sum.addProduct(shift, weight, row.columns(), row.values());
      product.addProduct(0, shift, weight, residual);
      return;
    }
    double factor = shift * weight;
    for (int k = 0; k < row.columns().length; k++) {
      sum.hi()[row.columns()[k]] += factor * row.values()[k];
    }
    product.hi()[0] += factor * residual;
  }
}
