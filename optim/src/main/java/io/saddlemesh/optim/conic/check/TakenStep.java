package io.saddlemesh.optim.conic.check;

/**
 * The latest interior-point step, w ← w + length·Δ. The checks use it to predict which entries of
 * the iterate tend to 0, and which grow without limit and so belong to a certificate.
 *
 * @param growth the factor by which the embedding's τ fell, and by which a certificate thus grew
 * @param threshold 0 to guess from the way in which entries move; or else the multiple of its scale
 *     up to which an entry is taken for 0
 * @param proof what the check of an optimum demands
 */
public record TakenStep(double length, double growth, double threshold, Proof proof) {
  /** What the check of an optimum demands, from most to least. */
  public enum Proof {
    /** Every row and column holds relative to its own terms, and so does complementarity. */
    COMPONENTWISE,
    /** An inequality may keep both a slack and a multiplier, which then count in the gap alone. */
    BY_GAP,
    /**
     * The same, and a row or column whose terms all but vanish is compared with its scale instead,
     * as by Arioli, Demmel and Duff (1989).
     */
    BY_SCALE
  }

  public static final TakenStep NONE = of(0, 1);

  /**
   * Returns a step that predicts each entry's limit from how the entry changed, with no threshold.
   */
  public static TakenStep of(double length, double growth) {
    return new TakenStep(length, growth, 0, Proof.COMPONENTWISE);
  }

  public TakenStep with(double otherThreshold, Proof otherProof) {
    return new TakenStep(length, growth, otherThreshold, otherProof);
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

  public boolean byGap() {
    return proof != Proof.COMPONENTWISE;
  }

  /**
   * Returns the denominator of a relative error: the size of the terms, or under {@code BY_SCALE}
   * the estimated scale if that is larger.
   */
  public double yardstick(double size, double scale) {
    return proof == Proof.BY_SCALE ? Math.max(size, scale) : size;
  }
}
