package io.saddlemesh.optim.conic.check;

import io.saddlemesh.optim.linalg.Vectors;
import org.apache.commons.numbers.core.DD;

/**
 * The componentwise backward error of Oettli and Prager: a residual divided by the sum of the
 * absolute values of the terms in its row or column. An error e means that the equation would hold
 * exactly if each of its coefficients changed by at most the fraction e. It does not depend on
 * units.
 */
public final class BackwardError {
  /** Data are doubles, so a few units in their last place are no error. */
  public static final double ROUNDING = Vectors.ROUNDING;

  private BackwardError() {}

  public static double of(double defect, double size) {
    return defect == 0 ? 0 : Math.abs(defect) / size;
  }

  /**
   * A residual, or zero if rounding explains it. Rows that are dependent but for rounding would
   * otherwise contradict each other.
   */
  public static double significant(double residual, double size) {
    return Math.abs(residual) <= ROUNDING * size ? 0 : residual;
  }

  public static DD significant(DD residual, double size) {
    return Math.abs(residual.hi()) <= ROUNDING * size ? DD.ZERO : residual;
  }
}
