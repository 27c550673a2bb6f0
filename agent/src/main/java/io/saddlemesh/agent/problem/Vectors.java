package io.saddlemesh.agent.problem;

/** Arithmetic on arrays of equal length, always in the same order. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    return dot(a, 0, b, a.length);
  }

  /** The product of {@code length} entries of a, starting at {@code from}, with the first of b. */
  public static double dot(double[] a, int from, double[] b, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int j = 0;
    for (; j + 3 < length; j += 4) {
      first += a[from + j] * b[j];
      second += a[from + j + 1] * b[j + 1];
      third += a[from + j + 2] * b[j + 2];
      fourth += a[from + j + 3] * b[j + 3];
    }
    for (; j < length; j++) {
      first += a[from + j] * b[j];
    }
    return (first + second) + (third + fourth);
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** Adds factor·b to a. */
  public static void addTo(double[] a, double factor, double[] b) {
    for (int j = 0; j < a.length; j++) {
      a[j] += factor * b[j];
    }
  }

  /** Returns a + factor·b in a fresh array. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = a.clone();
    addTo(sum, factor, b);
    return sum;
  }

  /** Returns a − b in a fresh array. */
  public static double[] minus(double[] a, double[] b) {
    return plus(a, -1, b);
  }

  /** Returns factor·a in a fresh array. */
  public static double[] times(double factor, double[] a) {
    double[] product = new double[a.length];
    for (int j = 0; j < a.length; j++) {
      product[j] = factor * a[j];
    }
    return product;
  }

  public static boolean isFinite(double[] a) {
    for (double value : a) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}
