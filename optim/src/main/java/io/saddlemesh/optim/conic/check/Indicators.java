package io.saddlemesh.optim.conic.check;

import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import java.util.stream.IntStream;

/**
 * Tapia's indicators, which predict the variables that are 0 at the optimum. The predictor's
 * relative change Δw/w tends to −1 for such a variable, to −½ if strict complementarity fails, and
 * to 0 for any other variable. The predicted point is checked afterwards, so a wrong prediction can
 * delay a verdict but cannot make it false.
 */
public final class Indicators {
  /** Halfway between 0 and ½. */
  private static final double UNSETTLED = 0.25;

  /** A variable that may have either sign is not taken for 0 above this share of its scale. */
  private static final double SMALL = 1e-3;

  private Indicators() {}

  public static boolean vanishes(double trend) {
    return Math.abs(trend) > UNSETTLED;
  }

  /** The value, or 0 if it is tending there. */
  public static double limit(double value, double trend, double scale) {
    return Math.abs(value) <= SMALL * scale && vanishes(trend) ? 0 : value;
  }

  /** Δw/w in each entry. */
  public static double[] trends(DoubleDoubleVector w, DoubleDoubleVector change) {
    return IntStream.range(0, w.length()).mapToDouble(j -> change.hi()[j] / w.hi()[j]).toArray();
  }
}
