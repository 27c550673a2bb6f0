package io.saddlemesh.optim.conic.check;

import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.SparseEntries;
import java.util.Arrays;
import org.apache.commons.numbers.core.DD;

/**
 * Accumulates a linear combination of rows, such as ∇f + Aᵀz. For each column it also sums the
 * absolute values of the terms, which a {@link BackwardError} divides by.
 */
public record ColumnSums(DoubleDoubleVector sums, double[] sizes) {
  public ColumnSums(int variables) {
    this(DoubleDoubleVector.zeros(variables), new double[variables]);
  }

  public void add(AffineRow row, DD multiplier) {
    add(row, multiplier, Math.abs(multiplier.hi()));
  }

  /** Adds a row whose multiplier is itself a sum of terms of the given size. */
  public void add(AffineRow row, DD multiplier, double size) {
    add(row, multiplier.hi(), multiplier.lo(), size);
  }

  /** The same for a multiplier given by its two halves. */
  public void add(AffineRow row, double hi, double lo, double size) {
    if (size > 0) {
      sums.add(hi, lo, row.columns(), row.values(), row.columns().length);
      for (int k = 0; k < row.columns().length; k++) {
        sizes[row.columns()[k]] += Math.abs(row.values()[k]) * size;
      }
    }
  }

  public void add(int column, DD term, double size) {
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

  /** The first columns, which are the shared ones. */
  public Shared shared(int count) {
    return new Shared(
        SparseEntries.of(sums, count),
        SparseEntries.of(DoubleDoubleVector.of(Arrays.copyOf(sizes, count)), count));
  }

  /** The shared columns that some agents have, as they are sent and added up. */
  public record Shared(SparseEntries sums, SparseEntries sizes) {
    public Shared plus(Shared other) {
      return new Shared(sums.plus(other.sums), sizes.plus(other.sizes));
    }

    public ColumnSums expand(int count) {
      return new ColumnSums(sums.toVector(count), sizes.toVector(count).hi());
    }
  }
}
