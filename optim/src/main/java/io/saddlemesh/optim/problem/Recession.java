package io.saddlemesh.optim.problem;

import io.saddlemesh.optim.linalg.Vectors;

/**
 * The behaviour of a function far out along a direction d.
 *
 * @param slope the limit of f(x + t·d)/t; infinite if f outgrows every line or the ray leaves the
 *     set, and NaN if that is not known
 * @param size the sum of the sizes of the terms in that slope
 * @param separationRate the greatest rate at which a row's loss falls towards a limit that it never
 *     reaches. If this is positive and the slope is zero, f keeps falling along the whole ray.
 * @param cause what it would mean if the sum over all agents kept falling
 */
public record Recession(double slope, double size, double separationRate, Cause cause) {
  /** A direction is only known this well: a row's terms cancel if this share of them is left. */
  public static final double SLACK = 1e-9;

  /** The same for a row of a set or a term. Two such rows can meet at a far smaller angle. */
  private static final double ROW_SLACK = 1e-12;

  public static final Recession UNKNOWN = of(Double.NaN);
  public static final Recession BLOCKED = of(Double.POSITIVE_INFINITY);

  /** Why a problem has no minimum. Where causes meet, the later one is told. */
  public enum Cause {
    FALLING("the objective falls without limit along a direction that no agent's set blocks"),
    EXCESS_SUPPLY(
        "demand is below the least that the generators can make, so the price falls without limit"),
    EXCESS_DEMAND("demand is beyond the generators' capacity, so the price rises without limit"),
    STEEP_DEMAND(
        "demand changes faster than the generators can ramp, or leaves their range, so the"
            + " prices spread without limit"),
    ZERO_COUNTS(
        "the features single out rows whose counts are all zero, so the coefficients grow without"
            + " limit; add a penalty such as l2: 1"),
    SEPARABLE(
        "the classes are separable, wholly or in part, so the coefficients grow without limit; add"
            + " a penalty such as l2: 1"),
    ONE_OUTCOME(
        "all rows have the same class, or a count of zero, so the intercept grows without limit"),
    MONOTONE_LIKELIHOOD(
        "the features rank every event first in its risk set, as when a level has no events, so the"
            + " coefficients grow without limit; merge such levels, or add a penalty such as l2: 1");

    private final String words;

    Cause(String words) {
      this.words = words;
    }

    /** Whether some of a model's columns are to blame. */
    public boolean isSeparation() {
      return this == ZERO_COUNTS || this == SEPARABLE || this == MONOTONE_LIKELIHOOD;
    }

    /** A sentence for the user. */
    public String explanation() {
      return "The problem has no minimum: " + words + ".";
    }
  }

  /** The recession of aᵀx. */
  public static Recession linear(double[] a, double[] direction) {
    return new Recession(Vectors.dot(a, direction), Vectors.absDot(a, direction), 0, Cause.FALLING);
  }

  /** Whether aᵀx stays as it is along a direction: |aᵀd| ≤ ROW_SLACK·|a|ᵀ|d|. */
  public static boolean isLevel(double[] a, double[] direction) {
    return Math.abs(Vectors.dot(a, direction)) <= ROW_SLACK * Vectors.absDot(a, direction);
  }

  public static Recession of(double slope) {
    return new Recession(slope, Math.abs(slope), 0, Cause.FALLING);
  }

  /** The recession of a sum. A part that blocks the ray outweighs one that is unknown. */
  public Recession plus(Recession other) {
    boolean blocked = slope == Double.POSITIVE_INFINITY || other.slope == Double.POSITIVE_INFINITY;
    return new Recession(
        blocked ? Double.POSITIVE_INFINITY : slope + other.slope,
        size + other.size,
        Math.max(separationRate, other.separationRate),
        cause.compareTo(other.cause) >= 0 ? cause : other.cause);
  }
}
