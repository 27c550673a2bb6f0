package io.saddlemesh.optim.model.penalty;

import io.saddlemesh.optim.linalg.Vectors;
import org.apache.commons.numbers.core.DD;

/**
 * The change of variables between a model with an intercept and the same model on rows less a
 * centre c. In each class's block of variables,
 *
 * <pre>aᵀw + b = (a − c)ᵀw + b′,      b′ = b + cᵀw.</pre>
 *
 * Penalties and bounds spare the intercept, so both have the same objective and the same w. The sum
 * b + cᵀw cancels, and is taken in double-double arithmetic.
 */
public final class ColumnShift {
  /** The variables as they were given. */
  public static final ColumnShift NONE = new ColumnShift(new double[0], Penalty.NONE);

  /** So many units in the last place change a coefficient in its eleventh digit at most. */
  private static final int MOST_UNITS = 1 << 16;

  private final double[] centre;
  private final Penalty bounds;

  /** Takes the bounds of one block. */
  public ColumnShift(double[] centre, Penalty bounds) {
    this.centre = centre;
    this.bounds = bounds;
  }

  public boolean isNone() {
    return centre.length == 0;
  }

  /** What has been subtracted from a column. */
  public double of(int column) {
    return isNone() ? 0 : centre[column];
  }

  /** A point in the centred variables. */
  public double[] centred(double[] x) {
    return moved(x, 1);
  }

  /** A centred point in the given variables. */
  public double[] uncentred(double[] x) {
    return moved(x, -1);
  }

  private double[] moved(double[] x, int sign) {
    if (isNone()) {
      return x;
    }
    double[] moved = x.clone();
    for (int at = 0; at < x.length; at += centre.length + 1) {
      moved[at + centre.length] = intercept(x, at, sign).doubleValue();
    }
    return moved;
  }

  private DD intercept(double[] x, int block, int sign) {
    DD sum = DD.of(x[block + centre.length]);
    for (int j = 0; j < centre.length; j++) {
      sum = centre[j] == 0 ? sum : sum.add(DD.ofProduct(sign * centre[j], x[block + j]));
    }
    return sum;
  }

  /** A gradient or multiplier of the centred variables, as one of the given variables. */
  public double[] uncentredSlope(double[] slope) {
    if (isNone()) {
      return slope;
    }
    double[] moved = slope.clone();
    for (int at = 0; at < slope.length; at += centre.length + 1) {
      for (int j = 0; j < centre.length; j++) {
        moved[at + j] += centre[j] * slope[at + centre.length];
      }
    }
    return moved;
  }

  /**
   * A centred point in the given variables, with predictions as near to its own as doubles allow.
   * Rounding b moves every prediction, by up to 0.06 where cᵀw is 1e15. So the last digits of one
   * coefficient are chosen such that b′ − cᵀw is all but a double.
   */
  public double[] uncentredClosely(double[] x) {
    double[] tuned = x.clone();
    for (int at = 0; !isNone() && at < x.length; at += centre.length + 1) {
      int j = leadingFreeColumn(x, at);
      if (j >= 0) {
        double unit = Math.ulp(x[at + j]);
        tuned[at + j] += unit * bestUnits(intercept(x, at, -1), centre[j] * unit);
      }
    }
    return uncentred(tuned);
  }

  /** The column with the largest term in cᵀw among those clear of their bounds; −1 if none is. */
  private int leadingFreeColumn(double[] x, int block) {
    int leading = -1;
    double largest = 0;
    for (int j = 0; j < centre.length; j++) {
      double w = x[block + j];
      double room = Math.min(w - bounds.lower()[j], bounds.upper()[j] - w);
      if (room > MOST_UNITS * Math.ulp(w) && Math.abs(centre[j] * w) > largest) {
        leading = j;
        largest = Math.abs(centre[j] * w);
      }
    }
    return leading;
  }

  /** The k for which b − k·step is nearest to a double, up to a few roundings of the step. */
  private static int bestUnits(DD b, double step) {
    int best = 0;
    double least = Math.abs(b.lo());
    for (int k = 1; k < MOST_UNITS && least > Vectors.ROUNDING * Math.abs(step); k++) {
      double error = Math.abs(DD.ofSum(b.hi(), b.lo() - k * step).lo());
      if (error < least) {
        best = k;
        least = error;
      }
    }
    return best;
  }

  /** The column with the largest term in cᵀw in any block. */
  public int leadingColumn(double[] x) {
    int leading = 0;
    double largest = -1;
    for (int k = 0; k < x.length; k++) {
      int j = k % (centre.length + 1);
      if (j < centre.length && centre[j] != 0 && Math.abs(centre[j] * x[k]) > largest) {
        leading = j;
        largest = Math.abs(centre[j] * x[k]);
      }
    }
    return leading;
  }
}
