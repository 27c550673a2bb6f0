package io.saddlemesh.agent.metric;

/**
 * The rule by which the root adjusts ADMM's penalty, which is the factor that scales the metric. It
 * aims to make multipliers and midpoints move equally far, and also schedules the next adjustment.
 *
 * @param due the step at which to look
 * @param gain the share of the way, in the logarithm, that the latest move went
 * @param direction the sign of the latest move
 */
record PenaltyBalancing(long due, double gain, double direction, int moves, int leaps) {
  private static final int SHORTEST_INTERVAL = 8;
  private static final int MOST_MOVES = 120;
  private static final int MOST_LEAPS = 40;
  private static final double LONGEST_STEP = 4;
  private static final double LONGEST_LEAP = 30;
  private static final double MOST_GAIN = 0.5;
  private static final double LEAST_GAIN = 0.1;
  private static final double GREATEST_FACTOR = 1e10;

  static final PenaltyBalancing START =
      new PenaltyBalancing(2 * SHORTEST_INTERVAL, MOST_GAIN, 0, 0, 0);

  /** A new factor, and the rule from then on. */
  record Move(double factor, PenaltyBalancing next) {}

  boolean isDue(long step) {
    return moves < MOST_MOVES && step >= due;
  }

  /**
   * Returns the next factor. On a logarithmic scale, it moves halfway to the value at which
   * multipliers and midpoints would have moved equally far, and less than that after each reversal
   * of direction. A factor that is far off takes a larger step, and is reviewed sooner.
   */
  Move move(double factor, IterateChange movement, long step) {
    double ratio = Math.sqrt(movement.multipliers() / movement.midpoints());
    ratio = Double.isNaN(ratio) ? 1 : ratio;
    if (movement.overruns() > 0) {
      // A softer metric would make the local solves harder still.
      ratio = Math.max(ratio, factor < 1 ? LONGEST_STEP : 1);
    }
    boolean turned = direction * (ratio - 1) < 0;
    double nextGain = turned ? Math.max(LEAST_GAIN, gain / 2) : Math.min(MOST_GAIN, gain * 1.25);
    double change = Math.pow(ratio, nextGain);
    boolean leap = leaps < MOST_LEAPS && Math.max(change, 1 / change) > LONGEST_STEP;
    double limit = leap ? LONGEST_LEAP : LONGEST_STEP;
    long nextDue = step + Math.max(SHORTEST_INTERVAL, leap ? 0 : step / 3);
    return new Move(
        Math.min(GREATEST_FACTOR, factor * Math.max(1 / limit, Math.min(limit, change))),
        new PenaltyBalancing(
            nextDue, nextGain, Math.signum(ratio - 1), moves + 1, leaps + (leap ? 1 : 0)));
  }
}
