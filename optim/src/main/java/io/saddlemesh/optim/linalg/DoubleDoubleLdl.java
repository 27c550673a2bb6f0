package io.saddlemesh.optim.linalg;

import java.util.Arrays;
import org.apache.commons.numbers.core.DD;

/** The arithmetic of a {@link SparseLdl} in double-double precision. */
final class DoubleDoubleLdl extends SparseLdl {
  /** A few hundred roundings of 1e-32: a smaller share of its terms is no pivot. */
  private static final double LEAST_PIVOT = 1e-29;

  private final DoubleDoubleVector[] exact;
  private final DD[] inversePivots;

  /** A panel's product before it is scattered; zero in between. */
  private final DoubleDoubleVector product;

  DoubleDoubleLdl(SparsityPattern pattern) {
    super(pattern);
    double[][] secondHalves = zeroRows(pattern);
    exact = new DoubleDoubleVector[rows.length];
    Arrays.setAll(exact, k -> new DoubleDoubleVector(rows[k], secondHalves[k]));
    inversePivots = new DD[rows.length];
    product = DoubleDoubleVector.zeros(rows.length);
  }

  @Override
  public Precision precision() {
    return Precision.DOUBLE_DOUBLE;
  }

  @Override
  void clear() {
    super.clear();
    for (DoubleDoubleVector row : exact) {
      Arrays.fill(row.lo(), 0);
    }
  }

  @Override
  void addAt(int row, int index, double hi, double lo) {
    exact[row].add(index, hi, lo);
  }

  @Override
  void addToRow(int row, DD factor, int[] indices, double[] values, int count) {
    exact[row].add(factor, indices, values, count);
  }

  @Override
  boolean invert(int position, double share, boolean isNegative) {
    DoubleDoubleVector row = exact[position];
    inversePivots[position] =
        share > LEAST_PIVOT ? row.get(row.length() - 1).reciprocal() : DD.ZERO;
    return share > LEAST_PIVOT;
  }

  @Override
  void subtract(int first, int end, int target) {
    subtractFrom(exact[target], first, end, target, rows[target].length);
  }

  @Override
  void subtract(int first, int end, int target, int[] indices, int count) {
    subtractFrom(product, first, end, target, count);
    for (int j = 0; j < count; j++) {
      exact[target].add(indices[j], product.hi()[j], product.lo()[j]);
      product.set(j, DD.ZERO);
    }
  }

  private void subtractFrom(DoubleDoubleVector to, int first, int end, int target, int count) {
    for (int k = first; k < end; k++) {
      if (rows[k][count - 1] != 0) {
        DD factor = exact[k].get(count - 1).multiply(inversePivots[k]).negate();
        sizes[target] += Math.abs(factor.hi() * rows[k][count - 1]);
        to.add(factor, exact[k], count);
      }
    }
  }

  @Override
  void copyRow(int row, SparseEntries packed, int at) {
    System.arraycopy(rows[row], 0, packed.hi(), at, rows[row].length);
    System.arraycopy(exact[row].lo(), 0, packed.lo(), at, rows[row].length);
  }

  @Override
  void substituteForwards(DoubleDoubleVector reduced) {
    for (int k = rows.length - 1; k >= pattern.kept; k--) {
      DD factor = reduced.get(k).multiply(inversePivots[k]).negate();
      for (int e = 0; e < rows[k].length - 1; e++) {
        reduced.addProduct(pattern.columns[k][e], factor, exact[k], e);
      }
    }
  }

  @Override
  public DD eliminatedProduct(DoubleDoubleVector f, DoubleDoubleVector g) {
    DD sum = DD.ZERO;
    for (int k = pattern.kept; k < rows.length; k++) {
      sum = sum.add(f.get(k).multiply(g.get(k)).multiply(inversePivots[k]));
    }
    return sum;
  }

  @Override
  void substituteBackwards(DoubleDoubleVector x, DoubleDoubleVector reduced) {
    for (int k = pattern.kept; k < rows.length; k++) {
      DD sum = x.dot(pattern.columns[k], exact[k], rows[k].length - 1).add(reduced.get(k));
      x.set(k, sum.multiply(inversePivots[k]).negate());
    }
  }
}
