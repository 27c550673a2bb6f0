package io.saddlemesh.optim.conic.check;

/**
 * The latest step w ← w + length·Δ, and the guesses at the limit of the iterates that rest on it.
 *
 * @param growth the factor by which the embedding's τ fell, and by which a certificate thus grew
 * @param threshold 0 to guess from the way in which entries move; or else the multiple of its scale
 *     up to which an entry is taken for 0
 * @param byGap whether an inequality may keep both a slack and a multiplier, which then count in
 *     the duality gap alone
 */
public record TakenStep(double length, double growth, double threshold, boolean byGap) {
  public static final TakenStep NONE = new TakenStep(0, 1, 0, false);

  public TakenStep with(double otherThreshold, boolean otherByGap) {
    return new TakenStep(length, growth, otherThreshold, otherByGap);
  }

  /** Between an entry that grows like 1/τ and one that grows like its square root. */
  private static final double LEAST_POWER = 0.7;

  /**
   * The value if it grows like 1/τ, and so belongs to a certificate; else 0. It is a guess, which
   * gets checked.
   */
  public double unbounded(double value, double change) {
    double before = value - length * change;
    return Math.abs(value) >= Math.pow(growth, LEAST_POWER) * Math.abs(before) ? value : 0;
  }

  /** The same for an entry with a scale. */
  public double unbounded(double value, double change, double scale) {
    return threshold > 0 ? aboveThreshold(value, scale) : unbounded(value, change);
  }

  /** The value, or 0 if it is tending there. */
  public double limit(double value, double trend, double scale) {
    return threshold > 0 ? aboveThreshold(value, scale) : Indicators.limit(value, trend, scale);
  }

  private double aboveThreshold(double value, double scale) {
    return Math.abs(value) > threshold * scale ? value : 0;
  }

  /** Whether τ fell so fast that there seems to be no solution. */
  public boolean diverges() {
    return growth >= 2;
  }
}
