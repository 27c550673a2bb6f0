package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * A line search that uses only the directional derivative. It stops where that derivative is nearly
 * 0, or where a variable reaches its lower bound. The derivative can be almost constant over long
 * intervals and change sharply between them, so secant steps alternate with bisection.
 */
final class LineSearch {
  private static final double SHORT = 0.1;
  private static final double OVERSHOOT = 1e-6;
  private static final double LONGEST = 1e30;
  private static final double MAX_GROWTH = 32;
  private static final int TRIALS = 200;

  private final SmoothObjective objective;
  private final double[] start;
  private final List<SmoothObjective.Move> moves;
  private final double[] rates;
  private final double[] direction;
  private double limit = LONGEST;
  private int blocking = -1;
  private double slope;
  private double error;
  private boolean fullStep;
  private boolean unbounded;

  /** Starts from the objective's current point, and takes each move at its rate. */
  LineSearch(
      SmoothObjective objective, double[] start, List<SmoothObjective.Move> moves, double[] rates) {
    this.objective = objective;
    this.start = start;
    this.moves = moves;
    this.rates = rates;
    direction = new double[start.length];
    for (int k = 0; k < rates.length; k++) {
      direction[moves.get(k).up()] += rates[k];
      if (moves.get(k).down() >= 0) {
        direction[moves.get(k).down()] -= rates[k];
      }
    }
    for (int i = 0; i < start.length; i++) {
      if (direction[i] < 0 && (objective.lowerBound(i) - start[i]) / direction[i] < limit) {
        limit = (objective.lowerBound(i) - start[i]) / direction[i];
        blocking = i;
      }
    }
  }

  /** Returns the point found, at which it leaves the objective. */
  double[] run(double firstLength) {
    measure();
    double first = slope;
    if (!(first < 0) || !Vectors.isFinite(direction)) {
      return start;
    }
    double low = 0;
    double lowSlope = first;
    double high = Double.POSITIVE_INFINITY;
    double highSlope = 0;
    double length = Math.min(firstLength, limit);
    double growth = 4;
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] point = at(length);
      objective.moveTo(point);
      measure();
      if (!(slope <= Math.max(error, -OVERSHOOT * first))) {
        high = length;
        highSlope = slope;
      } else if (length == limit
          || slope >= Math.min(-RankRevealingLdl.MARGIN * error, SHORT * first)) {
        unbounded = length == LONGEST;
        fullStep = length != limit && length > 0.5;
        return point;
      } else {
        low = length;
        lowSlope = slope;
      }
      double secant = low + (high - low) * (lowSlope / (lowSlope - highSlope));
      if (high == Double.POSITIVE_INFINITY) {
        length = Math.min(low < 1 ? Math.min(1, limit) : limit, low * Math.min(growth, MAX_GROWTH));
        growth *= 4;
      } else if (high - low <= Vectors.ROUNDING * high || Arrays.equals(at(low), at(high))) {
        break;
      } else if (trial % 2 == 0 && secant > low && secant < high) {
        length = secant;
      } else if (low == 0) {
        length = high / growth;
        growth *= 4;
      } else {
        length = high > 4 * low ? Math.sqrt(low * high) : (low + high) / 2;
      }
    }
    double[] point = at(low);
    objective.moveTo(point);
    return point;
  }

  /** Whether the search got about as far as the full step, without reaching a bound. */
  boolean tookFullStep() {
    return fullStep;
  }

  /** Whether the objective falls for ever, as the dual of an empty set does. */
  boolean isUnbounded() {
    return unbounded;
  }

  private double[] at(double length) {
    double[] point = new double[start.length];
    for (int i = 0; i < point.length; i++) {
      point[i] = Math.max(objective.lowerBound(i), start[i] + length * direction[i]);
    }
    if (length == limit && blocking >= 0) {
      point[blocking] = objective.lowerBound(blocking);
    }
    return point;
  }

  private void measure() {
    slope = 0;
    error = 0;
    for (int k = 0; k < rates.length; k++) {
      slope += rates[k] * objective.slope(moves.get(k));
      error += Math.abs(rates[k]) * objective.error(moves.get(k));
    }
  }
}
