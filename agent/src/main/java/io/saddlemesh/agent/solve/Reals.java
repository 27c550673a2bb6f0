package io.saddlemesh.agent.solve;

import java.util.Arrays;

/** Distances, sizes and clamping. */
public final class Reals {
  /** A few units in the last place: the relative error to expect of a short calculation. */
  public static final double ROUNDING = 0x1p-50;

  private Reals() {}

  /** Σ|a_j·b_j|, the size to which the rounding error of a dot product is proportional. */
  public static double absDot(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += Math.abs(a[j] * b[j]);
    }
    return sum;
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

  public static double[] filled(int length, double value) {
    double[] a = new double[length];
    Arrays.fill(a, value);
    return a;
  }

  public static double clamp(double value, double lower, double upper) {
    return value < lower ? lower : value > upper ? upper : value;
  }
}
