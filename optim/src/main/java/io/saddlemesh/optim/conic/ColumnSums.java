package io.saddlemesh.optim.conic;

import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import java.util.Arrays;
import org.apache.commons.numbers.core.DD;

/**
 * A sum of multiples of rows, such as ∇f + Aᵀz, with the sum of the terms' sizes in each column.
 */
record ColumnSums(DoubleDoubleVector sums, double[] sizes) {
  ColumnSums(int variables) {
    this(DoubleDoubleVector.zeros(variables), new double[variables]);
  }

  void add(AffineRow row, DD multiplier) {
    add(row, multiplier, Math.abs(multiplier.hi()));
  }

  /** Adds a row whose multiplier is itself a sum of terms of the given size. */
  void add(AffineRow row, DD multiplier, double size) {
    if (size > 0) {
      row.addTo(sums, multiplier);
      for (int k = 0; k < row.columns().length; k++) {
        sizes[row.columns()[k]] += Math.abs(row.values()[k]) * size;
      }
    }
  }

  void add(int column, DD term, double size) {
    sums.add(column, term);
    sizes[column] += size;
  }

  /** The largest |sum_j|/size_j from one column on. */
  double error(int from) {
    double error = 0;
    for (int j = from; j < sizes.length; j++) {
      error = Math.max(error, BackwardError.of(sums.hi()[j], sizes[j]));
    }
    return error;
  }

  /** Sends the first columns, which are the shared ones. */
  void write(TreeSum out, int shared) {
    out.add(sums.copy(shared));
    out.add(DoubleDoubleVector.of(Arrays.copyOf(sizes, shared)));
  }

  static ColumnSums read(TreeSum in) {
    return new ColumnSums(in.nextVector(), in.nextVector().hi());
  }
}
