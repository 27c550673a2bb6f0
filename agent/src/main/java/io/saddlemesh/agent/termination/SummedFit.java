package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.metric.MetricAgreement;
import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.agent.tree.Summation;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One agent's part in fitting a model from plain sums alone, with the proofs of {@link
 * Termination}: Newton's duality gap for a minimum, and a verified ray where there is none. If
 * Newton's method gives up on rows that may be separable, a {@link SeparationSearch} follows.
 *
 * <p>As a reduction, it tells all agents the best point so far and the pooled objective there.
 */
public final class SummedFit implements Summation, CutOracle {
  /** Preconditioned by the Hessian, the search takes tens of steps where it succeeds. */
  private static final int MOST_SEPARATION_STEPS = 1_000;

  /** After a search has ended, its last directions are asked about and then judged. */
  private static final int LAST_STEPS = 2;

  private final ModelProblem problem;
  private final VerdictBroadcast broadcast;
  private final SummedNewtonSearch newton;
  private final SeparationSearch separation;
  private final @Nullable InferenceReduction inference;
  private final OffsetRule offsets;
  private final List<Summation> summations;
  private @Nullable Metric metric;

  /** At the root: the steps that are left once Newton's method is over. */
  private int stepsLeft = MOST_SEPARATION_STEPS;

  /** The best point; and the pooled objective there, with whether the root has given up. */
  private double[][] known;

  public SummedFit(Plan plan, ModelProblem problem) {
    this.problem = problem;
    broadcast = new VerdictBroadcast(plan);
    newton = new SummedNewtonSearch(problem, plan.tolerance(), broadcast);
    separation = new SeparationSearch(problem, this);
    // All agents have the same bounds and no other set, so there is a feasible point.
    UnboundednessCheck rays =
        new UnboundednessCheck(problem, this, this::headings, () -> true, broadcast);
    inference =
        problem.spec().inference() == null
            ? null
            : new InferenceReduction(problem, plan.layout(), broadcast::verdict);
    offsets = new OffsetRule(plan, problem, broadcast);
    summations =
        Stream.<Summation>concat(
                Stream.of(newton, separation, new SummedUnboundedness(rays), this, broadcast),
                Stream.concat(Stream.ofNullable(inference), offsets.summations().stream()))
            .toList();
    known = new double[][] {newton.best(), {Double.NaN, 0}};
  }

  public List<Summation> summations() {
    return summations;
  }

  private List<double[]> headings() {
    return Termination.maySeparate(problem)
        ? Stream.concat(newton.headings().stream(), separation.headings().stream()).toList()
        : List.of();
  }

  /** The certified point, or else the best so far, in the variables as they were given. */
  public double[] x() {
    return problem.shift().uncentredClosely(known[0]);
  }

  /** The centre of the rows about which all agents start again in this round; or empty. */
  public double[] centre() {
    return offsets.centre();
  }

  /** The objective of all agents at that point; NaN before the first. */
  public double objective() {
    return known[1][0];
  }

  /** The latest relative gap; NaN if there is none. */
  public double gap() {
    return broadcast.gap();
  }

  /** What is still off; empty after a verdict. */
  public String diagnosis() {
    return verdict() == null ? offsets.explain(broadcast.diagnosis()) : "";
  }

  public @Nullable Verdict verdict() {
    return offsets.review(found());
  }

  private @Nullable Verdict found() {
    if (broadcast.verdict() != null || known[1][1] == 0) {
      return inference == null ? broadcast.verdict() : inference.verdict();
    }
    String explanation =
        "Newton's method reached its limit before it could certify a point, so x is only its best"
            + " estimate, and a masked run has no other method. Try a penalty such as l2: 1, units"
            + " in which the columns are of like size, or a larger stop.tolerance.";
    return new Verdict(Status.ROUND_LIMIT, explanation, known[0], Double.NaN, 0);
  }

  @Override
  public String subject() {
    return "best-point";
  }

  @Override
  public double[][] answer(double[][] question) {
    known = question;
    return NOTHING;
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (newton.isOver() && !broadcast.isDrafted() && broadcast.verdict() == null) {
      boolean open = Termination.maySeparate(problem) && !separation.hasRuledOut();
      if (open) {
        separation.start();
      }
      stepsLeft = Math.min(stepsLeft - 1, open ? MOST_SEPARATION_STEPS : LAST_STEPS);
    }
    double objective = Double.isFinite(newton.objective()) ? newton.objective() : Double.NaN;
    return new double[][] {newton.best(), {objective, stepsLeft <= 0 ? 1 : 0}};
  }

  @Override
  public @Nullable ProxStep cut(double[] candidate) {
    return null;
  }

  @Override
  public @Nullable Metric metric() {
    Moments moments = newton.firstMoments();
    if (metric == null && moments != null) {
      metric = MetricAgreement.ofRows(problem.dimension(), moments);
    }
    return metric;
  }

  @Override
  public double stiffness() {
    return 1;
  }

  @Override
  public void save(StateWriter out) {
    out.putInt(stepsLeft);
    out.putDoubles(PackedArrays.join(known));
  }

  @Override
  public void restore(StateReader in) {
    stepsLeft = in.getInt();
    known = PackedArrays.split(in.getDoubles());
  }
}
