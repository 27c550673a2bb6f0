package io.saddlemesh.optim.linalg;

import java.util.Arrays;
import org.apache.commons.numbers.core.DD;

/** The arithmetic of a {@link SparseLdl} in doubles. It ignores the second halves of its input. */
final class DoubleLdl extends SparseLdl {
  /** A few roundings: a pivot that is a smaller share of its terms is raised to this share. */
  private static final double LEAST_PIVOT = 1e-15;

  private final double[] inversePivots;

  /** A panel's product before it is scattered; zero in between. */
  private final double[] product;

  DoubleLdl(SparsityPattern pattern) {
    super(pattern);
    inversePivots = new double[rows.length];
    product = new double[rows.length];
  }

  @Override
  public Precision precision() {
    return Precision.DOUBLE;
  }

  @Override
  void addAt(int row, int index, double hi, double lo) {
    rows[row][index] += hi;
  }

  @Override
  void addToRow(int row, DD factor, int[] indices, double[] values, int count) {
    scatter(rows[row], factor.hi(), indices, values, count);
  }

  private static void scatter(double[] to, double factor, int[] indices, double[] from, int count) {
    for (int j = 0; j < count; j++) {
      to[indices[j]] += factor * from[j];
    }
  }

  @Override
  boolean invert(int position, double share, boolean isNegative) {
    double pivot = Math.max(share, LEAST_PIVOT) * sizes[position];
    inversePivots[position] = pivot > 0 ? (isNegative ? -1 : 1) / pivot : 0;
    return pivot > 0;
  }

  @Override
  void subtract(int first, int end, int target) {
    subtractFrom(rows[target], first, end, target, rows[target].length);
  }

  @Override
  void subtract(int first, int end, int target, int[] indices, int count) {
    if (end - first == 1) {
      scatter(rows[target], factor(first, target, count), indices, rows[first], count);
    } else {
      subtractFrom(product, first, end, target, count);
      scatter(rows[target], 1, indices, product, count);
      Arrays.fill(product, 0, count, 0);
    }
  }

  /** The multiple of a pivot's row that clears its entry in the target's column. */
  private double factor(int pivot, int target, int count) {
    double entry = rows[pivot][count - 1];
    double factor = -entry * inversePivots[pivot];
    sizes[target] += Math.abs(factor * entry);
    return factor;
  }

  /** Four rows go into one loop, which the JVM vectorises because all its indices are the same. */
  private void subtractFrom(double[] to, int first, int end, int target, int count) {
    int k = first;
    for (; k + 4 <= end; k += 4) {
      double[] a = rows[k];
      double[] b = rows[k + 1];
      double[] c = rows[k + 2];
      double[] d = rows[k + 3];
      double ofA = factor(k, target, count);
      double ofB = factor(k + 1, target, count);
      double ofC = factor(k + 2, target, count);
      double ofD = factor(k + 3, target, count);
      for (int j = 0; j < count; j++) {
        to[j] += ofA * a[j] + ofB * b[j] + ofC * c[j] + ofD * d[j];
      }
    }
    for (; k < end; k++) {
      double[] a = rows[k];
      double ofA = factor(k, target, count);
      for (int j = 0; j < count; j++) {
        to[j] += ofA * a[j];
      }
    }
  }

  @Override
  void copyRow(int row, SparseEntries packed, int at) {
    System.arraycopy(rows[row], 0, packed.hi(), at, rows[row].length);
  }

  @Override
  void substituteForwards(DoubleDoubleVector reduced) {
    double[] g = reduced.hi();
    Arrays.fill(reduced.lo(), 0);
    for (int k = rows.length - 1; k >= pattern.kept; k--) {
      scatter(g, -g[k] * inversePivots[k], pattern.columns[k], rows[k], rows[k].length - 1);
    }
  }

  @Override
  public DD eliminatedProduct(DoubleDoubleVector f, DoubleDoubleVector g) {
    double sum = 0;
    for (int k = pattern.kept; k < rows.length; k++) {
      sum += f.hi()[k] * g.hi()[k] * inversePivots[k];
    }
    return DD.of(sum);
  }

  @Override
  void substituteBackwards(DoubleDoubleVector x, DoubleDoubleVector reduced) {
    double[] known = x.hi();
    for (int k = pattern.kept; k < rows.length; k++) {
      double[] row = rows[k];
      int[] columns = pattern.columns[k];
      double sum = reduced.hi()[k];
      for (int e = 0; e < row.length - 1; e++) {
        sum += row[e] * known[columns[e]];
      }
      known[k] = -sum * inversePivots[k];
    }
  }
}
