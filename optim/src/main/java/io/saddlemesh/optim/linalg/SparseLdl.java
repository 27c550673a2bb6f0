package io.saddlemesh.optim.linalg;

import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.numbers.core.DD;
import org.jspecify.annotations.Nullable;

/**
 * A sparse symmetric matrix that is factorised in place as LDLᵀ, one supernode at a time.
 *
 * <p>It is positive semidefinite, or quasi-definite: positive in some variables and negative in the
 * others, which gives a factorisation in any order (Vanderbei, 1995). What remains in the variables
 * that the pattern keeps is their Schur complement. A variable whose pivot is lost in rounding is
 * dropped, and is 0 in every solution.
 *
 * <p>This class walks the pattern, and its two subclasses do the arithmetic.
 */
public abstract sealed class SparseLdl permits DoubleLdl, DoubleDoubleLdl {
  /** A supernode is eliminated in panels of so many rows, which stay in the processor's cache. */
  private static final int PANEL = 32;

  final SparsityPattern pattern;

  /** The entries of each row, or their first halves in double-double precision. */
  final double[][] rows;

  /** For each diagonal entry, the sum of the sizes of the terms that went into it. */
  final double[] sizes;

  private int firstDropped = -1;

  SparseLdl(SparsityPattern pattern) {
    this.pattern = pattern;
    rows = zeroRows(pattern);
    sizes = new double[rows.length];
  }

  /** A matrix of zeros. */
  public static SparseLdl zeros(SparsityPattern pattern, Precision precision) {
    return precision == Precision.DOUBLE ? new DoubleLdl(pattern) : new DoubleDoubleLdl(pattern);
  }

  /** The same, in the memory of an earlier matrix of that pattern if it has the same precision. */
  public static SparseLdl zeros(
      SparsityPattern pattern, Precision precision, @Nullable SparseLdl spent) {
    if (spent == null || spent.precision() != precision) {
      return zeros(pattern, precision);
    }
    spent.clear();
    return spent;
  }

  static double[][] zeroRows(SparsityPattern pattern) {
    double[][] zeros = new double[pattern.size()][];
    for (int k = zeros.length - 1; k >= 0; k--) {
      zeros[k] = new double[pattern.lengths[k]];
    }
    return zeros;
  }

  public abstract Precision precision();

  public final int size() {
    return rows.length;
  }

  void clear() {
    for (double[] row : rows) {
      Arrays.fill(row, 0);
    }
  }

  /** Adds to an entry of the pattern and its mirror image. */
  public final void add(int one, int other, double value) {
    add(one, other, value, 0);
  }

  private void add(int one, int other, double hi, double lo) {
    int row = Math.max(pattern.positions[one], pattern.positions[other]);
    addAt(row, pattern.indexOfVariables(one, other), hi, lo);
  }

  public final void add(int one, int other, DD value) {
    add(one, other, value.hi(), value.lo());
  }

  /** Adds a lower triangle, given its {@link SparsityPattern#indicesOf}. */
  public final void add(SparseEntries entries, int[] indices) {
    int[] positions = pattern.positions;
    double[] hi = entries.hi();
    double[] lo = entries.lo();
    entries.forEach(
        (row, column, k) ->
            addAt(
                Math.max(positions[row], positions[column]),
                indices[k],
                hi[k],
                lo.length == 0 ? 0 : lo[k]));
  }

  /** For each of the other variables, the index within its row of its entry with the one. */
  public final int[] indicesOf(int one, int[] others) {
    int[] indices = new int[others.length];
    Arrays.setAll(indices, k -> pattern.indexOfVariables(one, others[k]));
    return indices;
  }

  /** Adds the coefficients of a row to one variable's entries, given their {@link #indicesOf}. */
  public final void add(int one, AffineRow row, int[] indices) {
    int position = pattern.positions[one];
    for (int k = 0; k < indices.length; k++) {
      int other = pattern.positions[row.columns()[k]];
      addAt(Math.max(position, other), indices[k], row.values()[k], 0);
    }
  }

  /** Adds weight·aaᵀ, for the coefficients a of a row. */
  public final void addOuter(double weight, AffineRow row) {
    // Most rows of a programme are bounds, whose product needs no second half.
    if (row.columns().length == 1 && Math.abs(row.values()[0]) == 1) {
      int position = pattern.positions[row.columns()[0]];
      addAt(position, rows[position].length - 1, weight, 0);
    } else if (precision() == Precision.DOUBLE) {
      for (int k = 0; k < row.columns().length; k++) {
        for (int e = 0; e <= k; e++) {
          add(row.columns()[k], row.columns()[e], weight * row.values()[k] * row.values()[e]);
        }
      }
    } else {
      addOuter(DD.of(weight), row.columns(), row.values());
    }
  }

  /** Adds weight·aaᵀ, for a sparse vector with rising indices. */
  public final void addOuter(DD weight, int[] indices, double[] values) {
    for (int k = 0; k < indices.length; k++) {
      DD factor = weight.multiply(values[k]);
      if (pattern.isDense()) {
        addToRow(indices[k], factor, indices, values, k + 1);
        continue;
      }
      for (int e = 0; e <= k; e++) {
        DD entry = factor.multiply(values[e]);
        add(indices[k], indices[e], entry.hi(), entry.lo());
      }
    }
  }

  /** Adds weight·aaᵀ. */
  public final void addOuter(DD weight, DoubleDoubleVector a) {
    for (int i = 0; i < a.length(); i++) {
      DD factor = weight.multiply(a.get(i));
      // After a breakdown the weight can be NaN, and a zero of a is still outside the pattern.
      for (int j = 0; j <= i && a.hi()[i] != 0; j++) {
        if (a.hi()[j] != 0) {
          DD entry = factor.multiply(a.get(j));
          add(i, j, entry.hi(), entry.lo());
        }
      }
    }
  }

  /** Eliminates the variables that the pattern does not keep, given those with negative pivots. */
  public final void eliminate(BitSet negative) {
    firstDropped = -1;
    for (int k = pattern.kept; k < rows.length; k++) {
      sizes[k] = Math.abs(diagonal(k));
    }
    int[] indices = new int[rows.length];
    for (int end = rows.length, first; end > pattern.kept; end = first) {
      int[] columns = pattern.columns[end - 1];
      first = end - 1;
      while (first > Math.max(pattern.kept, end - PANEL) && pattern.columns[first - 1] == columns) {
        first--;
      }
      for (int k = end - 1; k >= first; k--) {
        subtract(k + 1, end, k);
        pivot(k, negative.get(pattern.variableAt(k)));
      }
      updateEarlierRows(first, end, indices);
    }
  }

  private void pivot(int position, boolean isNegative) {
    double pivot = isNegative ? -diagonal(position) : diagonal(position);
    double share = pivot > 0 ? pivot / sizes[position] : 0;

    if (!invert(position, share, isNegative) && firstDropped < 0) {
      firstDropped = pattern.variableAt(position);
    }
  }

  /** Subtracts a panel's outer product. The rows of one supernode need their indices found once. */
  private void updateEarlierRows(int first, int end, int[] indices) {
    int[] columns = pattern.columns[first];
    int[] indexed = columns;
    for (int e = pattern.lengths[first] - 2; e >= 0; e--) {
      int target = columns[e];
      if (pattern.lengths[target] == e + 1) {
        subtract(first, end, target);
        continue;
      }
      if (pattern.columns[target] != indexed) {
        indexed = pattern.columns[target];
        for (int j = 0, from = 0; j <= e; j++) {
          indices[j] = pattern.indexOf(target, columns[j], from);
          from = indices[j] + 1;
        }
      }
      subtract(first, end, target, indices, e + 1);
    }
  }

  private double diagonal(int position) {
    return rows[position][rows[position].length - 1];
  }

  /** The first variable to be dropped in the elimination; −1 if none was. */
  public final int firstDropped() {
    return firstDropped;
  }

  /** The lower triangle that remains, given the pattern's {@link SparsityPattern#keptEntries}. */
  public final SparseEntries schurComplement(SparseEntries.Places places) {
    SparseEntries packed = places.zeros(precision() == Precision.DOUBLE_DOUBLE);
    for (int k = 0, at = 0; k < pattern.kept; at += rows[k++].length) {
      copyRow(k, packed, at);
    }
    return packed;
  }

  /**
   * Forward substitution on a gradient g. The first entries become the kept variables' gradient.
   */
  public final DoubleDoubleVector reduce(DoubleDoubleVector gradient) {
    DoubleDoubleVector reduced = DoubleDoubleVector.zeros(rows.length);
    for (int j = 0; j < gradient.length(); j++) {
      reduced.hi()[pattern.positions[j]] = gradient.hi()[j];
      reduced.lo()[pattern.positions[j]] = gradient.lo()[j];
    }
    substituteForwards(reduced);
    return reduced;
  }

  /** The eliminated variables' part of fᵀM⁻¹g, from two results of {@link #reduce}. */
  public abstract DD eliminatedProduct(DoubleDoubleVector f, DoubleDoubleVector g);

  /** Back substitution: the solution of Mx = −g, given its entries for the kept variables. */
  public final DoubleDoubleVector extend(DoubleDoubleVector known, DoubleDoubleVector reduced) {
    DoubleDoubleVector x = known.copy(rows.length);
    substituteBackwards(x, reduced);
    DoubleDoubleVector solution = DoubleDoubleVector.zeros(rows.length);
    for (int j = 0; j < rows.length; j++) {
      solution.hi()[j] = x.hi()[pattern.positions[j]];
      solution.lo()[j] = x.lo()[pattern.positions[j]];
    }
    return solution;
  }

  /** The solution of Mx = −g, if no variable is kept. */
  public final DoubleDoubleVector newtonStep(DoubleDoubleVector gradient) {
    return extend(DoubleDoubleVector.zeros(0), reduce(gradient));
  }

  abstract void addAt(int row, int index, double hi, double lo);

  /** Adds a multiple of the first entries of a sparse vector to a full row. */
  abstract void addToRow(int row, DD factor, int[] indices, double[] values, int count);

  /** Keeps one over a pivot with the given share of its terms. Returns false if it is dropped. */
  abstract boolean invert(int position, double share, boolean isNegative);

  /** Eliminates the rows of a panel from a row whose pattern is the beginning of theirs. */
  abstract void subtract(int first, int end, int target);

  /** The same for any other row, in which the panel's first entries have the given indices. */
  abstract void subtract(int first, int end, int target, int[] indices, int count);

  abstract void copyRow(int row, SparseEntries packed, int at);

  abstract void substituteForwards(DoubleDoubleVector reduced);

  abstract void substituteBackwards(DoubleDoubleVector x, DoubleDoubleVector reduced);
}
