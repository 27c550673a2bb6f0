package io.saddlemesh.agent.termination;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.rays.SeparationSearch;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.plan.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One step of the stop rule's test of optimality. It sends a candidate x̄ to all agents, passes the
 * sum of their cuts to {@link OptimalityTest}, and forms the next candidate from their points.
 */
final class GapCheck {
  /** A coordinate that has fallen to this share of its largest value may be tending to 0. */
  private static final double VANISHED = 1e-10;

  private static final double[] NONE = {};

  /**
   * A candidate, which is empty at first.
   *
   * @param measured whether to measure its rows and coordinates, which models alone do not need
   */
  record Trial(double[] x, boolean measured) {}

  /**
   * The agents' cuts, which are null until the method has taken a step.
   *
   * @param origin beside the first cuts, Σ|g_i| at x = 0 followed by Σ|f_i| there; with a model,
   *     only the last
   */
  record Cuts(@Nullable AggregateCut sum, double[] origin) {}

  /** The first slopes and points, and the sizes at 0, which give a scale to what tends to 0. */
  record Scales(double[] slope, double[] x, double[] origin) {}

  /**
   * The candidates so far.
   *
   * @param anchor a candidate that is renewed ever more rarely
   * @param modelsOnly whether all agents are known to have a model and nothing else
   */
  record State(
      double[] candidate,
      double[] previous,
      double[] anchor,
      Scales early,
      long count,
      boolean modelsOnly,
      Lengths lengths) {
    static final State START =
        new State(NONE, NONE, NONE, new Scales(NONE, NONE, NONE), 0, false, Lengths.NONE);

    /** The directions in which the candidates are moving. */
    List<double[]> candidateRays() {
      return anchor.length == 0
          ? List.of()
          : List.of(
              candidate, Vectors.minus(candidate, previous), Vectors.minus(candidate, anchor));
    }
  }

  /**
   * The state after a check, and what the check found.
   *
   * @param optimum null unless the candidate has passed
   * @param shortfall null unless the candidate has failed
   */
  record Checked(
      State state, double gap, @Nullable SolverResult optimum, @Nullable Shortfall shortfall) {}

  final Query<Trial, Cuts> query;
  private final Function<Site, CutOracle> oracles;
  private final int agents;
  private final boolean hasModel;
  private final OptimalityTest test;

  GapCheck(Plan plan, Function<Site, CutOracle> oracles) {
    this.oracles = oracles;
    agents = plan.place().graph().agents();
    hasModel = plan.layout().data() != null;
    test = new OptimalityTest(plan.tolerance(), plan.method().traits().implicit(), hasModel);
    query =
        Query.merged("stop-rule", Trial.class, Cuts.class, this::cut, (site, a, b) -> sum(a, b));
  }

  private Cuts cut(Site site, Trial trial) {
    CutOracle oracle = oracles.apply(site);
    ProxStep cut = oracle.cut(trial.x());
    Metric metric = oracle.metric();
    if (cut == null || metric == null) {
      return new Cuts(null, NONE);
    }
    AggregateCut own = AggregateCut.of(site.problem(), cut, trial.x(), trial.measured(), metric);
    return new Cuts(own, trial.x().length == 0 ? measureOrigin(site.problem()) : NONE);
  }

  /** A rough subgradient will do, since only its size matters. */
  private double[] measureOrigin(LocalProblem problem) {
    double[] zero = new double[problem.dimension()];
    if (hasModel) {
      return new double[] {
        problem instanceof ModelProblem ? Math.abs(problem.value(zero)) : Double.POSITIVE_INFINITY
      };
    }
    double[] slope = new double[zero.length];
    double value = Math.abs(problem.value(zero));
    problem.subgradient(zero, value / 1000, slope);
    double[] sizes = Arrays.copyOf(Vectors.abs(slope), zero.length + 1);
    sizes[zero.length] = value;
    return sizes;
  }

  private static Cuts sum(Cuts first, Cuts second) {
    return first.sum() == null || second.sum() == null
        ? new Cuts(null, NONE)
        : new Cuts(
            first.sum().plus(second.sum()), Vectors.plus(first.origin(), 1, second.origin()));
  }

  Pending<Cuts> send(Sites sites, State state) {
    double[] x = state.candidate();
    return sites.send(query, new Trial(x, !state.modelsOnly() && x.length > 0));
  }

  /**
   * Tests the candidate, if there was one, and makes the next.
   *
   * @param nearIsEnough whether a candidate may lie outside the sets by the tolerance, as they are
   *     known to meet
   */
  Checked after(
      Site root, State state, Cuts total, SeparationSearch separation, boolean nearIsEnough) {
    AggregateCut cut = total.sum();
    if (cut == null) {
      return new Checked(state, Double.NaN, null, null);
    }
    double[] x = state.candidate();
    if (x.length == 0) {
      Scales early =
          new Scales(cut.slopeSize(), Vectors.times(1.0 / agents, cut.points()), total.origin());
      return new Checked(next(root, state, cut, early, state.lengths()), Double.NaN, null, null);
    }
    double[] deviation = Vectors.times(1.0 / agents, Arrays.copyOf(cut.deviation(), x.length));
    Lengths lengths = state.lengths().with(deviation).with(x);
    OptimalityTest.Outcome outcome = test(root, state, cut, lengths);
    Shortfall off = outcome.shortfall();
    // Separable rows do no harm where terms or sets block their direction or bound the gap.
    boolean blocked = !state.modelsOnly() && separation.hasSeparated();
    boolean mayLackMinimum = Double.isNaN(outcome.bound()) && !separation.hasRuledOut() && !blocked;
    if (cut.get(AggregateCut.Sum.PERFECTLY_FITTED) > 0 && mayLackMinimum) {
      off = Shortfall.of(Shortfall.Kind.MINIMUM);
    } else if (off == null && cut.violation() > FeasibilitySearch.FEASIBLE && !nearIsEnough) {
      off = new Shortfall(Shortfall.Kind.FEASIBILITY, cut.violation(), -1);
    }
    SolverResult optimum =
        SolverResult.optimal(
            outcome.grounds(), x, outcome.gap(), outcome.bound(), outcome.digits());
    State next = next(root, state, cut, state.early(), lengths);
    return new Checked(next, outcome.gap(), off == null ? optimum : null, off);
  }

  private State next(Site root, State state, AggregateCut cut, Scales early, Lengths before) {
    boolean modelsOnly = cut.get(AggregateCut.Sum.MODELS_ALONE) == agents;
    double[] candidate = cut.candidate(agents);
    if (root.problem() instanceof ModelProblem model) {
      model.project(candidate);
    }
    long count = state.count() + 1;
    Lengths lengths = before;
    if (!modelsOnly && count % 2 == 0) {
      // A row whose terms all tend to 0 holds only at exactly 0, so every other candidate tries
      // that.
      lengths = before.with(candidate);
      candidate = lengths.withoutVanished(candidate, VANISHED);
    }
    double[] anchor = Long.bitCount(state.count()) == 1 ? state.candidate() : state.anchor();
    return new State(candidate, state.candidate(), anchor, early, count, modelsOnly, lengths);
  }

  private OptimalityTest.Outcome test(Site root, State state, AggregateCut cut, Lengths lengths) {
    double[] x = state.candidate();
    double[] origin = state.early().origin();
    // If 0 minimises every f_i, with the value 0, then so does any other point with that value.
    boolean least =
        !hasModel && Vectors.l1Norm(origin) == 0 && cut.get(AggregateCut.Sum.VALUE_SIZE) == 0;
    if (least && cut.violation() <= FeasibilitySearch.FEASIBLE) {
      return test.exact();
    }
    CutOracle oracle = oracles.apply(root);
    Candidate at =
        new Candidate(
            x, lengths.of(x), cut, agents, requireNonNull(oracle.metric()), oracle.stiffness());
    Scales early = state.early();
    RoundingLevels rounding =
        hasModel || state.modelsOnly()
            ? RoundingLevels.ofModel(at, early.slope(), early.x(), origin[origin.length - 1])
            : RoundingLevels.ofTerms(at, early.slope(), Arrays.copyOf(origin, x.length));
    return test.of(at, rounding, state.modelsOnly() ? root.model().spec() : null);
  }
}
