package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.termination.AggregateCut.Sum;
import org.jspecify.annotations.Nullable;

/**
 * The test that the agents' slopes cancel in every coordinate j, relative to their sizes in that
 * coordinate:
 *
 * <pre>|S_j| ≤ margin·Σ_i|slope_ij| + blur_j + rounding_j.</pre>
 *
 * If it passes, x̄ is optimal for a problem whose slopes differ by the fraction {@code margin}.
 * Unlike a test on the length of the steps, it is not passed merely because progress is slow. The
 * term blur_j allows for inexact local solves: one with the error ε leaves its slope uncertain by
 * √(W_jj·ε). That allowance has an upper limit.
 *
 * @param mostBlur that limit, as a share of the slopes
 */
record Stationarity(double margin, double mostBlur) {
  /** Huge coefficients that cancel make S noisy, which must not excuse the valley they lie in. */
  private static final double MOST_EXCUSED = 30;

  /** The worst coordinate that fails; null if none does. */
  @Nullable Shortfall shortfall(Candidate at, RoundingLevels rounding) {
    double[] sizes = at.cut().slopeSize();
    double[] allowed = rounding.slopes().clone();
    for (int j = 0; j < allowed.length; j++) {
      double blur = Math.sqrt(at.agents() * at.weight(j) * at.get(Sum.EPSILON));
      allowed[j] += margin * sizes[j] + Math.min(blur, mostBlur * sizes[j]);
    }
    return Shortfall.worst(Shortfall.Kind.STATIONARITY, at.cut().slope(), allowed, sizes);
  }

  /** An estimate of the gap: Σ|E_i|, and what S could gain over a distance as long as x̄ itself. */
  static double estimatedGap(Candidate at, RoundingLevels rounding) {

    double gap = at.get(Sum.ERROR_SIZE);
    for (int j = 0; j <= at.last(); j++) {
      double excused = Math.min(rounding.slopes()[j], MOST_EXCUSED * rounding.sums()[j]);
      gap += Math.max(0, Math.abs(at.cut().slope()[j]) - excused) * Math.abs(at.centred(j));
    }
    return gap;
  }
}
