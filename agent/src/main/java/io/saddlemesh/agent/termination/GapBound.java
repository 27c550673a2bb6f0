package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.termination.AggregateCut.Sum;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;

/**
 * A rigorous bound on F(x̄) − F*, where the minimiser is known to be near:
 *
 * <pre>
 * E + ‖S‖·R                              if some agent's set lies within R of x̄,
 * E + Σε_i + Σμ_i‖x_i − x̄‖²/4 + 2‖S‖²/μ   if F is strongly convex, with μ = Σμ_i.</pre>
 */
final class GapBound {
  private GapBound() {}

  /**
   * Returns the bound, or infinity if neither case applies. Even an S that rounds to 0 proves
   * nothing then, since the minimiser could be arbitrarily far away.
   */
  static double of(Candidate at) {
    double modulus = at.get(Sum.MODULUS);
    double reach = at.cut().reach();
    if (modulus == 0 && Double.isInfinite(reach)) {
      return Double.POSITIVE_INFINITY;
    }
    double[] slopes = at.cut().slope().clone();
    Arrays.setAll(slopes, j -> slopes[j] + slopes[at.last()] * at.mean(j));
    double slope = Vectors.norm(slopes);
    double rest = slope == 0 ? 0 : slope * reach;
    if (modulus > 0) {
      double slack = at.get(Sum.EPSILON) + at.get(Sum.MODULUS_SPREAD) / 4;
      rest = Math.min(rest, slack + 2 * slope * slope / modulus);
    }
    return Math.max(0, at.get(Sum.ERROR) + rest) + RoundingLevels.ROUNDING * at.get(Sum.VALUE_SIZE);
  }
}
