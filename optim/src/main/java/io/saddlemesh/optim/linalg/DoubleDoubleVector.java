package io.saddlemesh.optim.linalg;

import java.util.Arrays;
import org.apache.commons.numbers.core.DD;

/**
 * A vector whose entries are unevaluated sums hi + lo of two doubles, which hold about 32 digits.
 * It is {@link DD} laid out in arrays, so that its loops allocate nothing.
 */
public record DoubleDoubleVector(double[] hi, double[] lo) {
  /** 2²⁷ + 1 splits a double into two halves whose products are exact (Dekker's product). */
  private static final double SPLITTER = 0x1p27 + 1;

  public static DoubleDoubleVector zeros(int length) {
    return of(new double[length]);
  }

  /** Keeps the array. */
  public static DoubleDoubleVector of(double... values) {
    return new DoubleDoubleVector(values, new double[values.length]);
  }

  public int length() {
    return hi.length;
  }

  public DD get(int j) {
    return DD.ofSum(hi[j], lo[j]);
  }

  public void set(int j, DD value) {
    hi[j] = value.hi();
    lo[j] = value.lo();
  }

  public void add(int j, DD value) {
    add(j, value.hi(), value.lo());
  }

  /** Adds a number given by its two halves. */
  public void add(int j, double valueHi, double valueLo) {
    double sum = hi[j] + valueHi;
    double rest = sumError(hi[j], valueHi) + (lo[j] + valueLo);
    hi[j] = sum + rest;
    lo[j] = rest - (sum + rest - sum);
  }

  /** A copy that is cut short, or padded with zeros. */
  public DoubleDoubleVector copy(int length) {
    return new DoubleDoubleVector(Arrays.copyOf(hi, length), Arrays.copyOf(lo, length));
  }

  /** Adds factor·other, which may be shorter. */
  public void add(double factor, DoubleDoubleVector other) {
    add(DD.of(factor), other, other.length());
  }

  /** Adds factor·other in the first entries. */
  public void add(DD factor, DoubleDoubleVector other, int count) {
    double factorHi = factor.hi();
    double factorLo = factor.lo();
    for (int j = 0; j < count; j++) {
      addProduct(j, factorHi, factorLo, other.hi[j], other.lo[j]);
    }
  }

  /** Adds factor times the first entries of a sparse vector. */
  public void add(DD factor, int[] indices, double[] values, int count) {
    add(factor.hi(), factor.lo(), indices, values, count);
  }

  /** Adds a·b times a sparse vector, without rounding that product. */
  public void addProduct(double a, double b, int[] indices, double[] values) {
    add(a * b, productError(a, b), indices, values, indices.length);
  }

  /** Adds a·b·c to an entry. */
  public void addProduct(int j, double a, double b, double c) {
    addProduct(j, a * b, productError(a, b), c, 0);
  }

  /** Adds a factor, given by its two halves, times the first entries of a sparse vector. */
  public void add(double factorHi, double factorLo, int[] indices, double[] values, int count) {
    if (count > 0 && indices[count - 1] == count - 1) {
      // Without the indices, the JVM can vectorise the loop.
      for (int j = 0; j < count; j++) {
        addProduct(j, factorHi, factorLo, values[j], 0);
      }
      return;
    }
    for (int k = 0; k < count; k++) {
      addProduct(indices[k], factorHi, factorLo, values[k], 0);
    }
  }

  /** The product with the first entries of another vector. */
  public DD dot(DoubleDoubleVector other, int count) {
    DoubleDoubleVector sum = zeros(1);
    for (int j = 0; j < count; j++) {
      sum.addProduct(0, hi[j], lo[j], other.hi[j], other.lo[j]);
    }
    return sum.get(0);
  }

  /** The product with a sparse vector. Its rounding errors are added up beside it. */
  public DD dot(int[] indices, double[] values) {
    double sum = 0;
    double rest = 0;
    for (int k = 0; k < indices.length; k++) {
      double entry = hi[indices[k]];
      double product = entry * values[k];
      rest += productError(entry, values[k]) + lo[indices[k]] * values[k] + sumError(sum, product);
      sum += product;
    }
    return DD.ofSum(sum, rest);
  }

  /** The product with a sparse vector, plus a·b + c. Only the result is rounded. */
  public double dotPlus(int[] indices, double[] values, double a, double b, double c) {
    double sum = a * b + c;
    double rest = productError(a, b) + sumError(a * b, c);
    for (int k = 0; k < indices.length; k++) {
      double entry = hi[indices[k]];
      double product = entry * values[k];
      rest += productError(entry, values[k]) + lo[indices[k]] * values[k] + sumError(sum, product);
      sum += product;
    }
    return sum + rest;
  }

  /** The product with the first entries of a sparse vector in double-double precision. */
  DD dot(int[] indices, DoubleDoubleVector values, int count) {
    DoubleDoubleVector sum = zeros(1);
    for (int k = 0; k < count; k++) {
      sum.addProduct(0, hi[indices[k]], lo[indices[k]], values.hi[k], values.lo[k]);
    }
    return sum.get(0);
  }

  /** Adds factor·other[k] to the entry j. */
  void addProduct(int j, DD factor, DoubleDoubleVector other, int k) {
    addProduct(j, factor.hi(), factor.lo(), other.hi[k], other.lo[k]);
  }

  private void addProduct(int j, double a, double aLo, double b, double bLo) {
    double sum = hi[j] + a * b;
    double rest = sumError(hi[j], a * b) + (lo[j] + (productError(a, b) + a * bLo + aLo * b));
    hi[j] = sum + rest;
    lo[j] = rest - (sum + rest - sum);
  }

  /** What a + b loses to rounding (Knuth's two-sum). */
  private static double sumError(double a, double b) {
    double part = a + b - a;
    return (a - (a + b - part)) + (b - part);
  }

  /**
   * What a·b loses. Math.fma would do, but is a thousand times slower on a processor without it.
   */
  private static double productError(double a, double b) {
    double a1 = upperHalf(a);
    double b1 = upperHalf(b);
    return (a1 * b1 - a * b) + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
  }

  private static double upperHalf(double value) {
    double scaled = SPLITTER * value;
    return scaled - (scaled - value);
  }
}
