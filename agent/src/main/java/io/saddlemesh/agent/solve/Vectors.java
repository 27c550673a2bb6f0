package io.saddlemesh.agent.solve;

import java.util.Arrays;

/** Arithmetic on plain arrays of equal length. */
public final class Vectors {
  /** The spacing of doubles near 1. */
  public static final double ULP = 0x1p-52;

  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }

  /** Σ|a_j·b_j|, the size to which the rounding error of a dot product is proportional. */
  public static double absDot(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += Math.abs(a[j] * b[j]);
    }
    return sum;
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  public static double l1Norm(double[] a) {
    double sum = 0;
    for (double entry : a) {
      sum += Math.abs(entry);
    }
    return sum;
  }

  public static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += (a[j] - b[j]) * (a[j] - b[j]);
    }
    return sum;
  }

  public static double distance(double[] a, double[] b) {
    return Math.sqrt(squaredDistance(a, b));
  }

  /** Adds factor·a to {@code sum}. */
  public static void add(double[] sum, double factor, double[] a) {
    for (int j = 0; j < a.length; j++) {
      sum[j] += factor * a[j];
    }
  }

  /** Returns a + factor·b in a fresh array. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = a.clone();
    add(sum, factor, b);
    return sum;
  }

  /** Returns factor·a in a fresh array. */
  public static double[] times(double factor, double[] a) {
    return plus(new double[a.length], factor, a);
  }

  public static double[] filled(int length, double value) {
    double[] a = new double[length];
    Arrays.fill(a, value);
    return a;
  }

  public static double clamp(double value, double lower, double upper) {
    return value < lower ? lower : value > upper ? upper : value;
  }

  public static boolean isFinite(double[] a) {
    for (double entry : a) {
      if (!Double.isFinite(entry)) {
        return false;
      }
    }
    return true;
  }
}
