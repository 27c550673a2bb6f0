package io.saddlemesh.optim.model.rows;

import io.saddlemesh.optim.linalg.Vectors;

/**
 * The values other than 0 in each column of an agent's rows.
 *
 * @param counts how many there are
 * @param means the mean of a − c over those values a, for a centre c; 0 if there are none
 * @param squares the mean of (a − c)²
 * @param spreads their greatest distance from the first of them, as a share of it
 */
public record ColumnValues(
    int rows, int[] counts, double[] means, double[] squares, double[] spreads) {
  /** Sums are taken about each column's first value, so that its offset costs no digits. */
  public static ColumnValues of(DesignMatrix examples, double[] centre) {
    int features = examples.features();
    int[] counts = new int[features];
    double[] first = new double[features];
    double[] sums = new double[features];
    double[] squares = new double[features];
    double[] spreads = new double[features];
    for (int r = 0; r < examples.rows(); r++) {
      for (int from = examples.start(r), k = from, end = examples.start(r + 1); k < end; k++) {
        int j = examples.isSparse() ? examples.columns()[k] : k - from;
        double value = examples.values()[k];
        if (value != 0) {
          first[j] = counts[j]++ == 0 ? value : first[j];
          double deviation = value - first[j];
          sums[j] += deviation;
          squares[j] += deviation * deviation;
          spreads[j] = Math.max(spreads[j], Math.abs(deviation));
        }
      }
    }
    double[] means = new double[features];
    for (int j = 0; j < features; j++) {
      if (counts[j] > 0) {
        double offset = first[j] - centre[j];
        means[j] = offset + sums[j] / counts[j];
        squares[j] = offset * offset + (2 * offset * sums[j] + squares[j]) / counts[j];
        spreads[j] /= Math.abs(first[j]);
      }
    }
    return new ColumnValues(examples.rows(), counts, means, squares, spreads);
  }

  /** The same for an agent without rows. */
  public static ColumnValues none(int features) {
    double[] zeros = Vectors.filled(features, 0);
    return new ColumnValues(0, new int[features], zeros, zeros, zeros);
  }
}
