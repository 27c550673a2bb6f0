package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.model.LocalNewtonModel;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.NewtonSearch;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import io.saddlemesh.optim.model.sums.TrialPoint;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.Plan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link NewtonSearch} on a model's pooled rows, one trial point an all-reduce. It needs the
 * full metric's permission to pool Hessians, and at every agent a smooth loss and nothing else.
 */
final class NewtonPolish implements Reduction {
  /** From so many operations in an agent's pass over its rows, a local solve dwarfs an exchange. */
  private static final double HEAVY_SOLVE = 500_000;

  /** What a converged model is promised. With fewer, the interior-point method has a try. */
  private static final int PROMISED_DIGITS = 6;

  private final LocalProblem problem;
  private final int agents;
  private final VerdictBroadcast broadcast;
  private final @Nullable LocalNewtonModel local;
  private final @Nullable NewtonSearch search;
  private boolean active;
  private boolean plain;
  private double[] leadingPoint = {};

  /** At the root, while it decides: the next trial. */
  private @Nullable TrialPoint next;

  NewtonPolish(LocalProblem problem, Plan plan, VerdictBroadcast broadcast) {
    this.problem = problem;
    this.broadcast = broadcast;
    agents = plan.place().graph().agents();
    active = Termination.hasFullMetric(plan) && plan.layout().data() != null;
    ModelProblem model =
        active && problem instanceof ModelProblem own && !own.spec().loss().isKinked() ? own : null;
    local = model == null ? null : model.localNewtonModel();
    search = model == null ? null : model.newtonSearch(plan.tolerance());
  }

  /** At the root: whether the search is still going. */
  boolean isActive() {
    return active;
  }

  /** At the root: whether every agent has taken part. */
  boolean isPlain() {
    return plain;
  }

  /** The point to follow while local solves are too dear to run beside the search; or empty. */
  double[] leadingPoint() {
    return leadingPoint;
  }

  /** At the root: the directions in which the search is heading. */
  List<double[]> headings() {
    return active && next != null ? List.of(next.x(), next.step()) : List.of();
  }

  @Override
  public double[][] opening() {
    if (!active) {
      return NOTHING;
    }
    double[] x = new double[problem.dimension()];
    if (local != null) {
      problem.project(x);
    }
    return question(TrialPoint.opening(x), false);
  }

  private static double[][] question(TrialPoint trial, boolean lead) {
    return new double[][] {PackedArrays.join(trial.parts()), {lead ? 1 : 0}};
  }

  @Override
  public String subject() {
    return "newton";
  }

  @Override
  public double[][] answer(double[][] question) {
    if (local == null || question[0].length == 0) {
      leadingPoint = new double[0];
      return NOTHING;
    }
    TrialPoint trial = TrialPoint.of(PackedArrays.split(question[0]));
    leadingPoint = question[1][0] != 0 ? trial.x() : new double[0];
    return local.measure(trial).parts();
  }

  @Override
  public double[][] merge(double[][] first, double[][] second) {
    boolean both = first.length > 0 && second.length > 0;
    return both ? NewtonStatistics.of(first).plus(NewtonStatistics.of(second)).parts() : NOTHING;
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (question.length == 0) {
      return opening();
    }
    if (total.length == 0 || search == null) {
      active = false;
      return NOTHING;
    }
    plain = true;
    TrialPoint trial = TrialPoint.of(PackedArrays.split(question[0]));
    NewtonStatistics statistics = NewtonStatistics.of(total);
    NewtonSearch.Proof proof = search.certify(trial, statistics);
    next = search.next(trial, statistics);
    int digits = proof.optimal() ? search.settledDigits(trial, next) : 0;
    if (digits >= PROMISED_DIGITS || (digits > 0 && !mayRefine())) {
      broadcast.converged(
          VerdictBroadcast.Finding.SMALL_GAP,
          trial.x(),
          proof.relativeGap(),
          proof.bound(),
          digits);
      return NOTHING;
    }
    broadcast.progress(proof.relativeGap(), Shortfall.of(Shortfall.Kind.SECOND_ORDER));
    if (next == null || digits > 0) {
      active = false;
      return new double[][] {{}};
    }
    return question(next, statistics.entries() * next.x().length > HEAVY_SOLVE * agents);
  }

  /** Whether the interior-point method could settle more digits. */
  private boolean mayRefine() {
    return !Termination.maySeparate(problem)
        && problem instanceof ModelProblem model
        && model.spec().loss() instanceof Loss;
  }

  @Override
  public void save(StateWriter out) {
    out.putBoolean(active);
    out.putBoolean(plain);
    out.putDoubles(leadingPoint);
    if (local != null && search != null) {
      local.save(out);
      search.save(out);
    }
  }

  @Override
  public void restore(StateReader in) {
    active = in.getBoolean();
    plain = in.getBoolean();
    leadingPoint = in.getDoubles();
    if (local != null && search != null) {
      local.restore(in);
      search.restore(in);
    }
  }
}
