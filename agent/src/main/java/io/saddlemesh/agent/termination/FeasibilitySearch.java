package io.saddlemesh.agent.termination;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.optim.solve.Lbfgs;
import org.jspecify.annotations.Nullable;

/**
 * A search for a point in all the agents' sets, or else for a {@link DisjointnessCertificate}. It
 * minimises ½Σ‖z − P_i(z)‖² from the origin, where P_i projects on agent i's set. It does not use
 * the method's iterates, because those can grow so large that a real violation looks negligible
 * beside them.
 *
 * @param trial the next point to measure; null once a feasible one has been found
 * @param infeasible null unless the sets have been shown to have no point in common
 */
record FeasibilitySearch(
    @Nullable Trial trial, Lbfgs descent, Lengths lengths, @Nullable SolverResult infeasible) {
  /** A row that is off by less than this share of its terms is off by a few thousand roundings. */
  static final double FEASIBLE = 1e-12;

  /** The offsets from the sets cancel this well before a certificate is worth working out. */
  private static final double PROMISING = 1e-4;

  /** A set whose offset is below this share of them all is taken to play no part. */
  private static final double MINOR_OFFSET = 1e-6;

  /** A point z, its lengths, and the least offset from a set that enters a certificate. */
  record Trial(double[] z, double[] lengths, double leastOffset) {}

  /** Σ(z − P_i(z)), Σ‖z − P_i(z)‖², and the worst violation of a row. */
  record Offsets(
      double[] sum, double squares, double violation, DisjointnessCertificate certificate) {
    Offsets plus(Offsets other) {
      return new Offsets(
          Vectors.plus(sum, 1, other.sum),
          squares + other.squares,
          Math.max(violation, other.violation),
          certificate.plus(other.certificate));
    }
  }

  static final Query<Trial, Offsets> QUERY =
      Query.merged(
          "infeasibility",
          Trial.class,
          Offsets.class,
          FeasibilitySearch::measure,
          (site, first, second) -> first.plus(second));

  /** Starts from the point of the root's own set that is nearest to 0. */
  static FeasibilitySearch start(LocalProblem problem) {
    double[] z = new double[problem.dimension()];
    problem.project(z);
    return at(z, Double.POSITIVE_INFINITY, Lbfgs.START, Lengths.NONE);
  }

  private static FeasibilitySearch at(
      double[] z, double leastOffset, Lbfgs descent, Lengths before) {
    Lengths lengths = before.with(z);
    return new FeasibilitySearch(new Trial(z, lengths.of(z), leastOffset), descent, lengths, null);
  }

  boolean hasFeasiblePoint() {
    return trial == null;
  }

  private static Offsets measure(Site site, Trial trial) {
    LocalProblem problem = site.problem();
    double[] z = trial.z();
    double[] nearest = z.clone();
    problem.project(nearest);
    double[] offset = Vectors.minus(z, nearest);
    DisjointnessCertificate own =
        Vectors.norm(offset) >= trial.leastOffset()
            ? DisjointnessCertificate.of(problem.supportingHalfspace(z), z, problem.reach(z))
            : DisjointnessCertificate.none(z.length, problem.reach(z));
    return new Offsets(
        offset, Vectors.dot(offset, offset), problem.violation(z, trial.lengths()), own);
  }

  /** The search after one more step, if it is still going. */
  Pending<FeasibilitySearch> send(Sites sites, int agents) {
    Trial asked = trial;
    return asked == null
        ? Pending.of(this)
        : sites.send(QUERY, asked).map(total -> after(asked.z(), total, agents));
  }

  private FeasibilitySearch after(double[] z, Offsets total, int agents) {
    if (total.violation() <= FEASIBLE) {
      return new FeasibilitySearch(null, Lbfgs.START, Lengths.NONE, null);
    }
    if (total.certificate().holds(z)) {
      SolverResult proof = SolverResult.infeasible(total.certificate().distance());
      return new FeasibilitySearch(trial, descent, lengths, proof);
    }
    double distance = Math.sqrt(total.squares());
    Lbfgs.Step step =
        descent.next(z, total.squares() / 2, total.sum(), g -> Vectors.times(1.0 / agents, g));
    boolean promising = distance > 0 && Vectors.norm(total.sum()) <= PROMISING * distance;
    return at(
        Vectors.isFinite(step.x()) ? step.x() : z,
        promising ? MINOR_OFFSET * distance : Double.POSITIVE_INFINITY,
        step.state(),
        lengths);
  }
}
