package io.saddlemesh.optim.conic.check;

import io.saddlemesh.optim.linalg.Vectors;
import org.apache.commons.numbers.core.DD;

/**
 * Errors relative to the sizes of the terms in one row or column. An error e means that the
 * equation holds exactly once each of its coefficients has changed by at most the share e (Oettli
 * and Prager's componentwise backward error), so it is the same in any units.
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
