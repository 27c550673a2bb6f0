package io.saddlemesh.optim.model.rows;

import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Rows with every entry stored. */
final class DenseRows extends CentredRows {
  /** So many rows of some hundred columns fit in the second-level cache. */
  private static final int BLOCK = 64;

  private final double[] values;
  private final int[] everyColumn;

  DenseRows(DesignMatrix examples, boolean intercept) {
    super(examples, intercept);
    values = examples.values();
    everyColumn = IntStream.range(0, features + (intercept ? 1 : 0)).toArray();
    if (intercept && count > 0) {
      System.arraycopy(values, 0, origin, 0, features);
    }
  }

  @Override
  public int entries() {
    return count * features;
  }

  @Override
  public double sumOfSquares() {
    return Vectors.dot(values, 0, values, entries());
  }

  @Override
  public AffineRow row(int row) {
    double[] entries = new double[everyColumn.length];
    System.arraycopy(values, row * features, entries, 0, features);
    Arrays.fill(entries, features, entries.length, 1);
    return new AffineRow(everyColumn, entries, 0);
  }

  @Override
  public double dot(int row, double[] w) {
    int at = row * features;
    double even = 0;
    double odd = 0;
    int j = 0;
    for (; j + 1 < features; j += 2) {
      even += (values[at + j] - origin[j]) * w[j];
      odd += (values[at + j + 1] - origin[j + 1]) * w[j + 1];
    }
    return even + odd + (j < features ? (values[at + j] - origin[j]) * w[j] : 0);
  }

  @Override
  public void addTo(double[] sum, double factor, int row) {
    int at = row * features;
    for (int j = 0; j < features; j++) {
      sum[j] += factor * (values[at + j] - origin[j]);
    }
  }

  @Override
  public Scaled scaledBy(double[] k) {
    return (sum, factor, row) -> {
      int at = row * features;
      for (int j = 0; j < features; j++) {
        sum[j] += factor * k[j] * (values[at + j] - origin[j]);
      }
    };
  }

  @Override
  public void addTo(double[] sum, double factor, double[][] k, int row) {
    int at = row * features;
    for (int j = 0; j < features; j++) {
      Vectors.addTo(sum, factor * (values[at + j] - origin[j]), k[j]);
    }
  }

  @Override
  public double squaredNorm(int row, double[] k) {
    double sum = 0;
    for (int j = 0; j < features; j++) {
      double entry = values[row * features + j] - origin[j];
      sum += k[j] * entry * entry;
    }
    return sum;
  }

  /** Takes the rows a block at a time, turned into columns that stay in the processor's cache. */
  @Override
  public double[] scatter(double[] weights, double mass, double[] centre, boolean full) {
    double[] scatter = new double[full ? Moments.index(features, 0) : features];
    double[][] columns = new double[features + 3][Math.min(BLOCK, count)];
    for (int from = 0; from < count; from += BLOCK) {
      int length = Math.min(BLOCK, count - from);
      for (int r = 0; r < length; r++) {
        double root = Math.sqrt(weights[from + r]);
        int at = (from + r) * features;
        for (int j = 0; j < features; j++) {
          columns[j][r] = root * (values[at + j] - origin[j] - centre[j]);
        }
      }
      for (int i = 0; i < features; i++) {
        if (full) {
          addProducts(scatter, columns, i, length);
        } else {
          scatter[i] += Vectors.dot(columns[i], 0, columns[i], length);
        }
      }
    }
    return scatter;
  }

  /** Adds row i of the triangle, four entries at once. */
  private static void addProducts(double[] scatter, double[][] columns, int i, int length) {
    double[] own = columns[i];
    double[] sums = new double[i + 4];
    for (int j = 0; j <= i; j += 4) {
      double[] a = columns[j];
      double[] b = columns[j + 1];
      double[] c = columns[j + 2];
      double[] d = columns[j + 3];
      double withA = 0;
      double withB = 0;
      double withC = 0;
      double withD = 0;
      for (int r = 0; r < length; r++) {
        withA += own[r] * a[r];
        withB += own[r] * b[r];
        withC += own[r] * c[r];
        withD += own[r] * d[r];
      }
      sums[j] = withA;
      sums[j + 1] = withB;
      sums[j + 2] = withC;
      sums[j + 3] = withD;
    }
    int at = Moments.index(i, 0);
    for (int j = 0; j <= i; j++) {
      scatter[at + j] += sums[j];
    }
  }
}
