package io.saddlemesh.agent.termination;

import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Estimates of the rounding errors in a {@link Candidate}'s slopes and values. A quantity that
 * tends to 0 cannot be tested relative to itself, so each estimate comes from the terms that were
 * added up to give it.
 *
 * @param sums in each coordinate of S, from adding up its terms
 * @param slopes the same, and from a few roundings of x, which a local solve multiplies by W
 * @param value in F
 * @param squaredLength of x̄ in the metric, with each coordinate at the size that sets its rounding
 */
record RoundingLevels(double[] sums, double[] slopes, double value, double squaredLength) {
  /** The relative error of a sum over many rows and agents: some fifty roundings. */
  static final double ROUNDING = 1e-14;

  /** Rounding never excuses more than this share of a size that does not grow with x or W. */
  private static final double MOST_ROUNDING = 1e-10;

  /** Nor, along x, more of the slopes than stationarity leaves at the default tolerance. */
  private static final double MOST_SLOPE = 1e-9;

  /** The share of the first x that stands in for the size of a coefficient that tends to 0. */
  private static final double MEMORY = 1e-3;

  /** Beyond this stiffness, W says more about the method's state than about the problem. */
  private static final double MOST_STIFFNESS = 100;

  /**
   * For a model, the first candidate's Σ|slope_i| and x stand in for the terms of all rows.
   *
   * @param originValue Σ|f_i| at x = 0, which still gives F's size if that candidate has overshot
   */
  static RoundingLevels ofModel(
      Candidate at, double[] earlySlope, double[] earlyX, double originValue) {
    double[] sizes = new double[at.x().length];
    Arrays.setAll(sizes, j -> Math.max(earlySlope[j], at.cut().slopeSize()[j]));
    double[] magnitudes = Vectors.plus(Vectors.abs(at.x()), MEMORY, Vectors.abs(earlyX));
    magnitudes[at.last()] += at.levelSize();
    double[] sums = new double[sizes.length];
    Arrays.setAll(sums, j -> ROUNDING * (sizes[j] + Math.abs(at.mean(j)) * sizes[at.last()]));
    return new RoundingLevels(
        sums,
        Vectors.plus(sums, 1, jitter(at)),
        Math.min(
            ROUNDING * Vectors.dot(sizes, magnitudes),
            MOST_ROUNDING * Math.min(originValue, Vectors.absDot(earlySlope, earlyX))),
        squaredLength(at, magnitudes));
  }

  /**
   * For terms, the first iterates may overshoot by many orders of magnitude, so they count only in
   * a coordinate that is exactly 0.
   *
   * @param originSlope Σ|g_i| at x = 0, which is all that shows the terms of a black box
   */
  static RoundingLevels ofTerms(Candidate at, double[] earlySlope, double[] originSlope) {
    double[] sizes = Vectors.plus(at.cut().termSize(), 1, originSlope);
    Arrays.setAll(sizes, j -> Math.max(sizes[j], at.x()[j] == 0 ? earlySlope[j] : 0));
    double[] sums = Vectors.times(ROUNDING, sizes);
    double[] slopes = jitter(at);
    Arrays.setAll(slopes, j -> sums[j] + Math.min(slopes[j], MOST_ROUNDING * sizes[j]));
    // Far along a valley, the rounding of the terms would hide the slope that leads down it.
    double linear = Vectors.absDot(Vectors.plus(originSlope, 1, at.cut().slopeSize()), at.x());
    double excess = Vectors.absDot(slopes, at.x()) / (MOST_SLOPE * linear);
    boolean sloping = Vectors.absDot(originSlope, at.x()) > 0;
    return new RoundingLevels(
        sums,
        sloping && excess > 1 ? Vectors.times(1 / excess, slopes) : slopes,
        Math.min(Vectors.absDot(sums, at.x()), MOST_ROUNDING * Vectors.absDot(originSlope, at.x())),
        squaredLength(at, at.x()));
  }

  private static double[] jitter(Candidate at) {
    double level = Math.sqrt(at.weight(at.last())) * at.levelSize();
    double share = ROUNDING / 10 * at.agents() / Math.max(1, at.stiffness() / MOST_STIFFNESS);
    double[] jitter = new double[at.x().length];
    Arrays.setAll(
        jitter,
        j -> share * (at.weight(j) * Math.abs(at.x()[j]) + Math.sqrt(at.weight(j)) * level));
    return jitter;
  }

  private static double squaredLength(Candidate at, double[] magnitudes) {
    return IntStream.range(0, magnitudes.length)
        .mapToDouble(j -> at.weight(j) * magnitudes[j] * magnitudes[j])
        .sum();
  }
}
