package io.saddlemesh.optim.model.sums;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.rows.CentredRows;
import java.util.Arrays;

/**
 * Weighted sums of an agent's rows a and of their products aaᵀ, where a is the features less a
 * centre, followed by 1 for an intercept. About a centre that all agents share, the sums add up
 * entry by entry, and a column's offset costs no digits.
 *
 * @param centre 0 for a model without an intercept
 */
public record CrossProducts(CentredRows rows, double[] centre) {
  /** Adds Σ factor·a to one block of a vector. */
  public void addSum(double[] vector, int block, double[] factors) {
    double[] sum = NewtonStatistics.moved(rows.combine(factors), rows.origin, centre);
    for (int j = 0; j < rows.width(); j++) {
      vector[block * rows.width() + j] += sum[j];
    }
  }

  /**
   * Adds Σ factor·aaᵀ to a block of a lower triangle, for column ≤ row. Factors may be negative.
   */
  public void addBlock(double[] triangle, int row, int column, double[] factors) {
    for (int sign : new int[] {1, -1}) {
      double[] part = Arrays.stream(factors).map(factor -> Math.max(0, sign * factor)).toArray();
      if (Vectors.l1Norm(part) != 0) {
        add(triangle, row, column, rows.moments(part, true).times(sign));
      }
    }
  }

  private void add(double[] triangle, int row, int column, Moments moments) {
    int width = rows.width();
    double[] mean = mean(moments);
    for (int i = 0; i < width; i++) {
      int at = Moments.index(row * width + i, column * width);
      for (int j = 0; j < (row == column ? i + 1 : width); j++) {
        triangle[at + j] += entry(moments, mean, Math.max(i, j), Math.min(i, j));
      }
    }
  }

  /**
   * Adds the diagonal of Σ factor·aaᵀ to one block of a vector, for factors that are not negative.
   */
  public void addDiagonal(double[] vector, int block, double[] factors) {
    Moments moments = rows.moments(factors, false);
    double[] mean = mean(moments);
    for (int j = 0; j < rows.width(); j++) {
      vector[block * rows.width() + j] += entry(moments, mean, j, j);
    }
  }

  private double[] mean(Moments moments) {
    double[] mean = Vectors.filled(rows.width(), 1);
    for (int j = 0; j < rows.features; j++) {
      mean[j] = moments.mean()[j] - centre[j] + moments.rest()[j];
    }
    return mean;
  }

  private double entry(Moments moments, double[] mean, int i, int j) {
    return (i < rows.features ? moments.entry(i, j) : 0) + moments.mass() * mean[i] * mean[j];
  }
}
