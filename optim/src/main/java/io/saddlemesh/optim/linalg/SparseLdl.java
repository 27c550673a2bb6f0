package io.saddlemesh.optim.linalg;

import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.numbers.core.DD;

/**
 * A sparse symmetric matrix in double-double precision, factorised in place as LDLᵀ.
 *
 * <p>It is positive semidefinite, or quasi-definite: positive in some variables and negative in the
 * others, which gives a factorisation in any order (Vanderbei, 1995). If the elimination leaves out
 * the first k variables, what remains is their Schur complement. A variable whose pivot is lost in
 * rounding is dropped, and is 0 in every solution.
 */
public final class SparseLdl {
  private final int[] positions;
  private final int[][] columns;
  private final DoubleDoubleVector[] rows;
  private final DD[] inversePivots;
  private final DoubleDoubleLdl block;
  private final int dense;

  /** A matrix of zeros. */
  public SparseLdl(SparsityPattern pattern) {
    this(pattern, new DoubleDoubleLdl(pattern.dense()));
  }

  private SparseLdl(SparsityPattern pattern, DoubleDoubleLdl block) {
    this.block = block;
    positions = pattern.positions();
    columns = pattern.rows();
    dense = pattern.dense();
    rows = new DoubleDoubleVector[columns.length];
    Arrays.setAll(rows, k -> DoubleDoubleVector.zeros(columns[k].length));
    inversePivots = new DD[rows.length];
  }

  /** The matrix that {@link #schurComplement} packed. */
  public static SparseLdl unpack(int size, DoubleDoubleVector packed) {
    return new SparseLdl(SparsityPattern.dense(size), DoubleDoubleLdl.unpack(size, packed));
  }

  /** Adds to an entry of the pattern and its mirror image. */
  public void add(int one, int other, DD value) {
    int row = Math.max(positions[one], positions[other]);
    int column = Math.min(positions[one], positions[other]);
    row(row).add(row < dense ? column : Arrays.binarySearch(columns[row - dense], column), value);
  }

  /** Adds weight·aaᵀ, for a sparse vector with rising indices. */
  public void addOuter(DD weight, int[] indices, double[] values) {
    if (rows.length == 0) {
      block.addOuter(weight, indices, values);
      return;
    }
    for (int k = 0; k < indices.length; k++) {
      DD factor = weight.multiply(values[k]);
      for (int e = 0; e <= k; e++) {
        add(indices[k], indices[e], factor.multiply(values[e]));
      }
    }
  }

  /** Adds weight·aaᵀ. */
  public void addOuter(DD weight, DoubleDoubleVector a) {
    DoubleDoubleVector ordered = ordered(a);
    block.addOuter(weight, ordered.copy(dense));
    for (int k = 0; k < rows.length; k++) {
      DD factor = weight.multiply(ordered.get(dense + k));
      for (int e = 0; e < columns[k].length && !factor.isZero(); e++) {
        rows[k].addProduct(e, factor, ordered, columns[k][e]);
      }
    }
  }

  /** Eliminates all but the first variables of a positive semidefinite matrix. */
  public void eliminate(int keep) {
    eliminate(keep, new BitSet());
  }

  /** The same for a matrix that is negative definite in some variables. */
  public void eliminate(int keep, BitSet negative) {
    double[] peaks = new double[positions.length];
    for (int j = 0; j < peaks.length; j++) {
      peaks[positions[j]] = Math.copySign(diagonal(positions[j]).hi(), negative.get(j) ? -1 : 1);
    }
    for (int k = rows.length - 1; k >= 0; k--) {
      inversePivots[k] = DoubleDoubleLdl.inverse(diagonal(dense + k), peaks[dense + k]);
      for (int e = 0; e < columns[k].length - 1 && !inversePivots[k].isZero(); e++) {
        int target = columns[k][e];
        update(target, rows[k].get(e).multiply(inversePivots[k]).negate(), k, e + 1);
        peaks[target] = DoubleDoubleLdl.peak(peaks[target], diagonal(target).hi());
      }
    }
    block.eliminate(keep, peaks);
  }

  /** Adds a multiple of the first entries of a sparse row to the row at a position. */
  private void update(int target, DD factor, int source, int count) {
    DoubleDoubleVector row = row(target);
    int[] from = columns[source];
    if (target < dense) {
      for (int e = 0; e < count; e++) {
        row.addProduct(from[e], factor, rows[source], e);
      }
      return;
    }
    int[] to = columns[target - dense];
    for (int e = 0, at = 0; e < count; e++, at++) {
      at = to[at] == from[e] ? at : Arrays.binarySearch(to, at, to.length, from[e]);
      row.addProduct(at, factor, rows[source], e);
    }
  }

  private DoubleDoubleVector row(int position) {
    return position < dense ? block.row(position) : rows[position - dense];
  }

  private DD diagonal(int position) {
    DoubleDoubleVector row = row(position);
    return row.get(row.length() - 1);
  }

  /** The first variable to be dropped in the elimination; −1 if none was. */
  public int firstDropped() {
    for (int k = positions.length - 1; k >= 0; k--) {
      if (k < dense ? block.isDropped(k) : inversePivots[k - dense].isZero()) {
        return Arrays.stream(positions).boxed().toList().indexOf(k);
      }
    }
    return -1;
  }

  /** The lower triangle of the variables that were kept, row by row. */
  public DoubleDoubleVector schurComplement() {
    return block.schurComplement();
  }

  /** Forward substitution on a gradient g, whose first entries become the reduced gradient. */
  public DoubleDoubleVector reduce(DoubleDoubleVector gradient) {
    DoubleDoubleVector reduced = ordered(gradient);
    for (int k = rows.length - 1; k >= 0; k--) {
      DD factor = reduced.get(dense + k).multiply(inversePivots[k]).negate();
      for (int e = 0; e < columns[k].length - 1; e++) {
        reduced.addProduct(columns[k][e], factor, rows[k], e);
      }
    }
    block.reduce(reduced);
    return reduced;
  }

  /** The eliminated variables' part of fᵀM⁻¹g, from two results of {@link #reduce}. */
  public DD eliminatedProduct(DoubleDoubleVector f, DoubleDoubleVector g) {
    DD sum = block.eliminatedProduct(f, g);
    for (int k = 0; k < rows.length; k++) {
      sum = sum.add(f.get(dense + k).multiply(g.get(dense + k)).multiply(inversePivots[k]));
    }
    return sum;
  }

  /** Back substitution: the solution of Mx = −g, given its entries for the variables kept. */
  public DoubleDoubleVector extend(DoubleDoubleVector known, DoubleDoubleVector reduced) {
    DoubleDoubleVector x = known.copy(positions.length);
    block.extend(x, reduced);
    for (int k = 0; k < rows.length; k++) {
      x.set(dense + k, reduced.get(dense + k));
      for (int e = 0; e < columns[k].length - 1; e++) {
        x.addProduct(dense + k, x.get(columns[k][e]), rows[k], e);
      }
      x.set(dense + k, x.get(dense + k).multiply(inversePivots[k]).negate());
    }
    DoubleDoubleVector solution = DoubleDoubleVector.zeros(positions.length);
    for (int j = 0; j < positions.length; j++) {
      solution.set(j, x.get(positions[j]));
    }
    return solution;
  }

  /** The solution of Mx = −g, once all variables are eliminated. */
  public DoubleDoubleVector newtonStep(DoubleDoubleVector gradient) {
    return extend(DoubleDoubleVector.zeros(0), reduce(gradient));
  }

  private DoubleDoubleVector ordered(DoubleDoubleVector vector) {
    DoubleDoubleVector ordered = DoubleDoubleVector.zeros(positions.length);
    for (int j = 0; j < vector.length(); j++) {
      ordered.set(positions[j], vector.get(j));
    }
    return ordered;
  }
}
