package io.saddlemesh.agent.termination;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.ProxStep;

/**
 * A proof that the agents' sets have no point in common. Each agent gives a halfspace n_iᵀ(y − z) ≤
 * −m_i that contains its set. A common point y would then satisfy Sᵀ(y − z) ≤ −M, for S = Σn_i and
 * M = Σm_i. No such point exists if M is clearly positive and
 *
 * <pre>
 * |S_j| ≤ CANCELLED·Σ|n_ij| in every coordinate,     or     ‖S‖·reach &lt; M/2.</pre>
 *
 * @param lengths Σ‖n_i‖
 * @param reach a distance from z within which some agent's whole set lies
 */
record DisjointnessCertificate(
    double[] normal, double[] sizes, double margin, double lengths, double reach) {
  /** Rows that meet at a smaller angle than this count as parallel. */
  private static final double CANCELLED = 1e-10;

  /** M over the size of its terms. Sets that touch can seem this far apart after rounding. */
  private static final double LEAST_MARGIN = 1e-11;

  /** A common point that S hid would have to be this many times larger than z. */
  private static final double MARGIN_OVER_ERROR = 1e4;

  /** One agent's part, from a {@link LocalProblem#supportingHalfspace}. */
  static DisjointnessCertificate of(ProxStep halfspace, double[] z, double reach) {
    double[] normal = halfspace.slope();
    double margin = Vectors.dot(normal, Vectors.minus(z, halfspace.x())) - halfspace.epsilon();
    return new DisjointnessCertificate(
        normal, Vectors.abs(normal), margin, Vectors.norm(normal), reach);
  }

  static DisjointnessCertificate none(int dimension, double reach) {
    return new DisjointnessCertificate(new double[dimension], new double[dimension], 0, 0, reach);
  }

  DisjointnessCertificate plus(DisjointnessCertificate other) {
    return new DisjointnessCertificate(
        Vectors.plus(normal, 1, other.normal),
        Vectors.plus(sizes, 1, other.sizes),
        margin + other.margin,
        lengths + other.lengths,
        Math.min(reach, other.reach));
  }

  boolean holds(double[] z) {
    boolean cancels =
        Vectors.largestRatio(normal, sizes) <= CANCELLED
            && margin > MARGIN_OVER_ERROR * Vectors.absDot(normal, z);
    return margin > LEAST_MARGIN * Vectors.absDot(sizes, z)
        && (cancels || Vectors.norm(normal) * reach < margin / 2);
  }

  /** Every point is at least about this far from one of the sets. */
  double distance() {
    return margin / lengths;
  }
}
