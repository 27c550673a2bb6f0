package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.optim.composite.ModelWithTerms;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.Separation;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One agent's part in the stop rule: the reductions to be run, and what has come of them.
 *
 * <p>Under the full metric, Newton's method or the interior-point method gives the verdict. Where
 * neither serves, it comes from tests of the method's own iterates. Standard errors, where the
 * model asks for them, are pooled before the verdict takes effect, and the {@link OffsetRule} has
 * the last word.
 */
public final class Termination {
  private final LocalProblem problem;
  private final VerdictBroadcast broadcast;
  private final NewtonPolish newton;
  private final InteriorPointFinish interior;
  private final SeparationSearch separation;
  private final GapCheck gapCheck;
  private final @Nullable InferenceReduction inference;
  private final OffsetRule offsets;
  private final List<Reduction> reductions;

  /** With a tolerance of 0 there are no reductions, and never a verdict. */
  public Termination(Plan plan, LocalProblem problem, CutOracle oracle) {
    this.problem = problem;
    broadcast = new VerdictBroadcast(plan);
    newton = new NewtonPolish(problem, plan, broadcast);
    interior = new InteriorPointFinish(problem, plan, newton, broadcast);
    separation = new SeparationSearch(problem, oracle);
    FeasibilitySearch feasibility =
        new FeasibilitySearch(
            problem,
            plan.place().graph().agents(),
            () -> interior.isActive() && !newton.isPlain(),
            broadcast);
    BooleanSupplier feasible = () -> feasibility.hasFeasiblePoint() || interior.hasFeasiblePoint();
    // A problem that stalls the interior-point method is so ill-conditioned that a point just
    // outside the sets may be far from the optimum.
    BooleanSupplier nearIsEnough = () -> feasible.getAsBoolean() && !interior.hasStalled();
    gapCheck =
        new GapCheck(
            problem, plan, oracle, this::isSecondOrder, nearIsEnough, separation, broadcast);
    Reduction unboundedness =
        new UnboundednessCheck(problem, oracle, this::headings, feasible, broadcast);
    List<Reduction> tests =
        plan.tolerance() > 0
            ? List.of(newton, interior, feasibility, gapCheck, separation, unboundedness, broadcast)
            : List.of();
    inference =
        hasFullMetric(plan)
                && problem instanceof ModelProblem model
                && model.spec().inference() != null
            ? new InferenceReduction(model, plan.layout(), broadcast::verdict)
            : null;
    offsets = new OffsetRule(plan, problem, broadcast);
    boolean hasModel = plan.tolerance() > 0 && plan.layout().data() != null;
    reductions = new ArrayList<>();
    tests.forEach(
        test -> reductions.add(hasModel ? new UntilVerdict(test, broadcast::verdict) : test));
    if (inference != null) {
      reductions.add(inference);
    }
    if (hasModel) {
      reductions.addAll(offsets.summations());
    }
  }

  /** Whether the plan has a stop rule that may pool matrices. */
  static boolean hasFullMetric(Plan plan) {
    return plan.tolerance() > 0
        && plan.method().metricFor(plan.layout().dimension()) == MetricKind.FULL;
  }

  /** The rows of a model whose coefficients may grow without limit; null for any other problem. */
  static @Nullable Separation separation(LocalProblem problem) {
    LocalProblem part = problem instanceof ModelWithTerms mixed ? mixed.model() : problem;
    return part instanceof ModelProblem model && model.separation().isPossible()
        ? model.separation()
        : null;
  }

  static boolean maySeparate(LocalProblem problem) {
    return separation(problem) != null;
  }

  private List<double[]> headings() {
    if ((newton.isPlain() || gapCheck.isPlain()) && !maySeparate(problem)) {
      return List.of();
    }
    return Stream.of(
            newton.headings(), interior.headings(), gapCheck.headings(), separation.headings())
        .flatMap(List::stream)
        .toList();
  }

  /** The method's own reductions, followed by those of the stop rule. */
  public List<Reduction> reductionsAfter(Reduction... own) {
    List<Reduction> all = new ArrayList<>(List.of(own));
    all.addAll(reductions);
    return all;
  }

  /** At the root: whether Newton's or the interior-point method is expected to end the run. */
  public boolean isSecondOrder() {
    return newton.isActive() || interior.isActive();
  }

  public @Nullable Verdict verdict() {
    return offsets.review(inference == null ? broadcast.verdict() : inference.verdict());
  }

  /** The centre of a model's rows about which all agents start again in this round; or empty. */
  public double[] centre() {
    return offsets.centre();
  }

  /** The latest relative gap; NaN if there is none. */
  public double gap() {
    return broadcast.gap();
  }

  /** The inner iterations that the problem does not count itself. */
  public long work() {
    return interior.work();
  }

  /** Adds to an agent's evaluation what only the stop rule knows. */
  public Evaluation complete(Evaluation own) {
    return new Evaluation(
        own.objective(),
        own.violation(),
        Objects.requireNonNullElse(interior.outputs(), own.outputs()),
        own.stepEpsilon(),
        own.overruns(),
        reductions.isEmpty() ? "" : offsets.explain(broadcast.diagnosis()));
  }

  /** A point for the agent to take in this round instead of its own step; or empty. */
  public double[] takeLeadingPoint() {
    Verdict verdict = broadcast.verdict();
    if (verdict != null && verdict.x().length > 0) {
      return verdict.x();
    }
    double[] point = interior.leadingPoint();
    interior.followed();
    return point.length > 0 ? point : newton.leadingPoint();
  }
}
