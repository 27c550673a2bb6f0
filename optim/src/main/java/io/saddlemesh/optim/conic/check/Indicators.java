package io.saddlemesh.optim.conic.check;

import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import java.util.stream.IntStream;

/**
 * Guesses which variables tend to 0 from the predictor's relative change Δw/w, as Tapia's
 * indicators do: it tends to −1 for those, to −½ without strict complementarity, and to 0 for the
 * others. A wrong guess only delays a verdict, because the guess is what gets checked.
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
