package io.saddlemesh.optim.linalg;

import org.apache.commons.numbers.core.DD;

/** The dense block of a {@link SparseLdl}, which is eliminated from its last variable backwards. */
final class DoubleDoubleLdl {
  /**
   * A few hundred roundings of 1e-32: a smaller share of the diagonal entry at its peak is no
   * pivot.
   */
  private static final double LEAST_PIVOT = 1e-29;

  /** The lower triangle. */
  private final DoubleDoubleVector[] rows;

  private final DD[] inversePivots;
  private int kept;

  /** A matrix of zeros. */
  DoubleDoubleLdl(int size) {
    rows = new DoubleDoubleVector[size];
    for (int i = 0; i < size; i++) {
      rows[i] = DoubleDoubleVector.zeros(i + 1);
    }
    inversePivots = new DD[size];
    kept = size;
  }

  /** The matrix that {@link #schurComplement} packed. */
  static DoubleDoubleLdl unpack(int size, DoubleDoubleVector packed) {
    DoubleDoubleLdl matrix = new DoubleDoubleLdl(size);
    for (int i = 0; i < size; i++) {
      System.arraycopy(packed.hi(), Moments.index(i, 0), matrix.rows[i].hi(), 0, i + 1);
      System.arraycopy(packed.lo(), Moments.index(i, 0), matrix.rows[i].lo(), 0, i + 1);
    }
    return matrix;
  }

  /** A row of the lower triangle, to be changed in place. */
  DoubleDoubleVector row(int row) {
    return rows[row];
  }

  /** Adds weight·aaᵀ, for a sparse vector with rising indices. */
  void addOuter(DD weight, int[] indices, double[] values) {
    for (int k = 0; k < indices.length; k++) {
      rows[indices[k]].add(weight.multiply(values[k]), indices, values, k + 1);
    }
  }

  /** Adds weight·aaᵀ. */
  void addOuter(DD weight, DoubleDoubleVector a) {
    for (int i = 0; i < a.length(); i++) {
      if (a.hi()[i] != 0) {
        rows[i].add(weight.multiply(a.get(i)), a, i + 1);
      }
    }
  }

  /**
   * Eliminates all but the first variables.
   *
   * @param peaks the largest size that each diagonal entry has had, with the sign of its pivot
   */
  void eliminate(int keep, double[] peaks) {
    kept = keep;
    for (int k = rows.length - 1; k >= keep; k--) {
      DoubleDoubleVector row = rows[k];
      inversePivots[k] = inverse(row.get(k), peaks[k]);
      for (int i = 0; i < k && !isDropped(k); i++) {
        if (row.hi()[i] != 0) {
          rows[i].add(row.get(i).multiply(inversePivots[k]).negate(), row, i + 1);
          peaks[i] = peak(peaks[i], rows[i].hi()[i]);
        }
      }
    }
  }

  static double peak(double before, double diagonal) {
    return Math.abs(diagonal) > Math.abs(before) ? Math.copySign(diagonal, before) : before;
  }

  /** One over a pivot, or 0 if it is lost in rounding. */
  static DD inverse(DD pivot, double peak) {
    boolean lost = pivot.hi() * Math.copySign(1, peak) <= LEAST_PIVOT * Math.abs(peak);
    return lost ? DD.ZERO : pivot.reciprocal();
  }

  boolean isDropped(int variable) {
    return variable >= kept && inversePivots[variable].isZero();
  }

  /** The lower triangle of the variables that were kept, row by row. */
  DoubleDoubleVector schurComplement() {
    DoubleDoubleVector packed = DoubleDoubleVector.zeros(Moments.index(kept, 0));
    for (int i = 0; i < kept; i++) {
      System.arraycopy(rows[i].hi(), 0, packed.hi(), Moments.index(i, 0), i + 1);
      System.arraycopy(rows[i].lo(), 0, packed.lo(), Moments.index(i, 0), i + 1);
    }
    return packed;
  }

  /** Forward substitution, in place. */
  void reduce(DoubleDoubleVector reduced) {
    for (int k = rows.length - 1; k >= kept; k--) {
      reduced.add(reduced.get(k).multiply(inversePivots[k]).negate(), rows[k], k);
    }
  }

  DD eliminatedProduct(DoubleDoubleVector f, DoubleDoubleVector g) {
    DD sum = DD.ZERO;
    for (int k = kept; k < rows.length; k++) {
      sum = sum.add(f.get(k).multiply(g.get(k)).multiply(inversePivots[k]));
    }
    return sum;
  }

  /** Back substitution, in place, from the entries of x for the variables kept. */
  void extend(DoubleDoubleVector x, DoubleDoubleVector reduced) {
    for (int k = kept; k < rows.length; k++) {
      x.set(k, rows[k].dot(x, k).add(reduced.get(k)).multiply(inversePivots[k]).negate());
    }
  }
}
