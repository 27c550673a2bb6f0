package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.solve.Lbfgs;
import java.util.function.BooleanSupplier;

/**
 * Looks for a point that lies in all the sets, or for a {@link DisjointnessCertificate}, by
 * minimising ½Σ‖z − P_i(z)‖² from the origin. It depends on neither the method nor the objective,
 * so a run that heads far out cannot hide a small violation behind a large x.
 */
final class FeasibilitySearch implements Reduction {
  /** A row that is off by less than this share of its terms is off by a few thousand roundings. */
  static final double FEASIBLE = 1e-12;

  /** The offsets from the sets cancel this well before a certificate is worth working out. */
  private static final double PROMISING = 1e-4;

  /** A set whose offset is below this share of them all is taken to play no part. */
  private static final double MINOR_OFFSET = 1e-6;

  private final LocalProblem problem;
  private final int agents;
  private final BooleanSupplier paused;
  private final VerdictBroadcast broadcast;
  private final Lbfgs descent = new Lbfgs();
  private final Lengths lengths = new Lengths();
  private boolean feasible;

  FeasibilitySearch(
      LocalProblem problem, int agents, BooleanSupplier paused, VerdictBroadcast broadcast) {
    this.problem = problem;
    this.agents = agents;
    this.paused = paused;
    this.broadcast = broadcast;
  }

  /** At the root: whether a point has been found that lies in all the sets. */
  boolean hasFeasiblePoint() {
    return feasible;
  }

  @Override
  public String subject() {
    return "infeasibility";
  }

  /**
   * The question is z, its lengths, and the least offset that enters a certificate. The answer is
   * the offset z − P_i(z), its square, the violation, and the parts of the certificate.
   */
  @Override
  public double[][] answer(double[][] question) {
    double[] z = question[0];
    double[] nearest = z.clone();
    problem.project(nearest);
    double[] offset = Vectors.minus(z, nearest);
    DisjointnessCertificate own =
        Vectors.norm(offset) >= question[2][0]
            ? DisjointnessCertificate.of(problem.supportingHalfspace(z), z, problem.reach(z))
            : DisjointnessCertificate.none(z.length, problem.reach(z));
    double[] figures = {Vectors.dot(offset, offset), problem.violation(z, question[1])};
    return new double[][] {offset, figures, own.packed()};
  }

  @Override
  public double[][] merge(double[][] first, double[][] second) {
    return new double[][] {
      Vectors.plus(first[0], 1, second[0]),
      {first[1][0] + second[1][0], Math.max(first[1][1], second[1][1])},
      DisjointnessCertificate.of(first[2]).plus(DisjointnessCertificate.of(second[2])).packed()
    };
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (feasible || (total.length == 0 && paused.getAsBoolean())) {
      return NOTHING;
    }
    if (total.length == 0) {
      double[] start = new double[problem.dimension()];
      problem.project(start);
      return ask(start, Double.POSITIVE_INFINITY);
    }
    double[] z = question[0];
    feasible = total[1][1] <= FEASIBLE;
    DisjointnessCertificate certificate = DisjointnessCertificate.of(total[2]);
    if (!feasible && certificate.holds(z)) {
      broadcast.infeasible(certificate.distance());
    }
    if (feasible || broadcast.isDrafted()) {
      return NOTHING;
    }
    double distance = Math.sqrt(total[1][0]);
    double[] next = descent.next(z, total[1][0] / 2, total[0], g -> Vectors.times(1.0 / agents, g));
    boolean promising = distance > 0 && Vectors.norm(total[0]) <= PROMISING * distance;
    return ask(
        Vectors.isFinite(next) ? next : z,
        promising ? MINOR_OFFSET * distance : Double.POSITIVE_INFINITY);
  }

  private double[][] ask(double[] z, double leastOffset) {
    return new double[][] {z, lengths.of(z), {leastOffset}};
  }

  @Override
  public void save(StateWriter out) {
    out.putBoolean(feasible);
    descent.save(out);
    lengths.save(out);
  }

  @Override
  public void restore(StateReader in) {
    feasible = in.getBoolean();
    descent.restore(in);
    lengths.restore(in);
  }
}
