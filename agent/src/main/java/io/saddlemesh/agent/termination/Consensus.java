package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.termination.AggregateCut.Sum;
import io.saddlemesh.optim.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The test that the agents agree on the candidate x̄. It must meet every row of every set, and the
 * agents' points x_i must be close to it, both in the metric W and in each coordinate:
 *
 * <pre>
 * violation ≤ share,    Σ‖x_i − x̄‖²_W ≤ share²·(N‖x̄‖²_W + Σ‖slope_i‖²_W⁻¹),    Σ_i|x_ij − x̄_j| ≤ √share·N·ℓ_j.
 * </pre>
 */
record Consensus(double share) {
  /** The agreement, relative to the size of x, that the rounding of many local solves allows. */
  private static final double BEST_AGREEMENT = 1e-12;

  /** The first of the three that fails; null if none does. */
  @Nullable Shortfall shortfall(Candidate at, RoundingLevels rounding) {
    if (!(at.cut().violation() <= share)) {
      return new Shortfall(Shortfall.Kind.FEASIBILITY, at.cut().violation(), -1);
    }
    double[] sizes = Vectors.times(at.agents(), at.lengths());
    double size = at.agents() * at.metric().squaredNorm(at.x()) + at.get(Sum.PULL);
    boolean agree = at.get(Sum.SPREAD) <= share * share * size || isDownToRounding(at, rounding);
    // If they differ in the metric, the coordinate in which they differ most is named.
    double[] allowed = Vectors.times(agree ? Math.sqrt(share) : 0, sizes);
    for (int j = 0; j < allowed.length && agree; j++) {
      // A coordinate that has never been more than rounding has no size of its own.
      double noise =
          BEST_AGREEMENT * at.agents() * Math.sqrt(rounding.squaredLength() / at.weight(j));
      allowed[j] += at.x()[j] == 0 ? noise : 0;
    }
    return Shortfall.worst(Shortfall.Kind.CONSENSUS, at.cut().deviation(), allowed, sizes);
  }

  /** Whether the agents agree to the last digits, which is all that an optimum of 0 allows. */
  static boolean isDownToRounding(Candidate at, RoundingLevels rounding) {
    return at.get(Sum.SPREAD)
        <= BEST_AGREEMENT * BEST_AGREEMENT * at.agents() * rounding.squaredLength();
  }
}
