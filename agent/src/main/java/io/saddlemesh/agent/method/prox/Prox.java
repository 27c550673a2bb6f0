package io.saddlemesh.agent.method.prox;

import io.saddlemesh.agent.admm.Admm;
import io.saddlemesh.agent.admm.AdmmSolver;
import io.saddlemesh.agent.admm.ReleasedCheckpoints;
import io.saddlemesh.agent.mask.PairwiseMasks;
import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.solver.Solvers;
import io.saddlemesh.agent.tree.AllReduce;
import io.saddlemesh.agent.tree.MaskedAllReduce;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.agent.tree.QueryRunner;
import io.saddlemesh.agent.tree.TreeAllReduce;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.interior.ConicSolve;
import io.saddlemesh.optim.interior.InteriorPointSolver;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.plan.MaskingRules;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The default method: one agent's side of the {@link Solvers}. Its messages hold their all-reduces,
 * and x only while ADMM runs. The solvers may work on centred rows, but all that an agent reports
 * is in the given variables.
 *
 * <p>All that a masked agent reports follows from totals. For its own objective it reports an equal
 * share of the pooled one, and for its work nothing.
 */
public final class Prox implements Method {
  /** In more variables than this, even a problem with few rows takes too long for a light step. */
  private static final int LARGEST_LIGHT = 16;

  private static final double[] NO_BODY = {};

  private final Plan plan;
  private final int dimension;
  private final Site site;
  private final InteriorPointSolver interior;
  private final AdmmSolver admm;
  private final QueryRunner runner;
  private final AllReduce allReduce;
  private final double[] noMultiplier;

  public Prox(Plan plan, LocalProblem problem, double[] start) {
    this(plan, problem, start, null);
  }

  /** The method of a masked run, in which all agents start from the same point. */
  public static Prox masked(Plan plan, LocalProblem problem, PairwiseMasks masks) {
    if (!(problem instanceof ModelProblem model) || model.spec().loss().isKinked()) {
      throw new BadInputException(
          MaskingRules.refusal(
              "this agent's problem is not a model with a smooth loss and nothing else"));
    }
    return new Prox(plan, problem, model.origin(), masks);
  }

  private Prox(Plan plan, LocalProblem problem, double[] start, @Nullable PairwiseMasks masks) {
    this.plan = plan;
    dimension = problem.dimension();
    double[] estimate = start.clone();
    problem.project(estimate);
    site = new Site(problem, estimate);
    interior = InteriorPointSolver.ofProblems(plan.tolerance());
    admm = new AdmmSolver(plan, start.clone());
    Solvers solvers = new Solvers(plan, interior, admm);
    runner = new QueryRunner(plan, site, solvers.queries(), solvers::run);
    allReduce =
        masks == null
            ? new TreeAllReduce(plan.place(), runner)
            : new MaskedAllReduce(plan.place(), runner, masks);
    noMultiplier = new double[dimension];
  }

  @Override
  public int phases() {
    return allReduce.phases();
  }

  private double[] body() {
    Admm own = admm.at(site);
    return own != null && own.isRunning() ? own.x() : NO_BODY;
  }

  @Override
  public double[] message(int neighbour) {
    return allReduce.message(neighbour, body());
  }

  @Override
  public List<Payload> contents(int neighbour) {
    List<Payload> contents = new ArrayList<>(allReduce.contents(neighbour));
    if (body().length > 0) {
      contents.add(0, Payload.clear("x", dimension));
    }
    return contents;
  }

  @Override
  public boolean fits(int neighbour, double[] message) {
    return allReduce.fits(neighbour, message, body().length);
  }

  @Override
  public int longestMessage() {
    int load = runner.longestLoad(dimension, plan.method().metricFor(dimension) == MetricKind.FULL);
    return plan.isMasked() ? MaskedAllReduce.longestMessage(load) : dimension + load;
  }

  @Override
  public void receive(double[][] messages) {
    Admm own = admm.at(site);
    if (own == null || !own.isRunning()) {
      allReduce.receive(messages, 0);
      return;
    }
    own.hear(messages);
    allReduce.receive(messages, dimension);
    if (own.equals(admm.at(site)) && own.isRunning()) {
      own.move();
    }
  }

  /** After ADMM an agent keeps its own estimate, since their agreement limits the digits shown. */
  @Override
  public double[] x() {
    Admm own = admm.at(site);
    Verdict verdict = verdict();
    if (own == null && verdict != null && verdict.x().length > 0) {
      return verdict.x();
    }
    return site.shift().uncentred(own == null ? site.estimate() : own.x());
  }

  @Override
  public double[] v() {
    Admm own = admm.at(site);
    return own == null ? noMultiplier : site.shift().uncentredSlope(own.v());
  }

  /** A second-order solver never moves to a point that overflows; it backtracks or gives up. */
  @Override
  public boolean isFinite() {
    Admm own = admm.at(site);
    return own == null || (Vectors.isFinite(own.x()) && Vectors.isFinite(own.v()));
  }

  @Override
  public RoundStatistics statistics() {
    Admm own = admm.at(site);
    if (own != null) {
      return own.statistics(site.work(), runner.gap());
    }
    double none = Double.NaN;
    return plan.isMasked()
        ? new RoundStatistics(pooledShare(), 0, none, none, none, 0, runner.gap())
        : new RoundStatistics(
            site.value(), site.hasMoved() ? 0 : none, none, none, none, site.work(), runner.gap());
  }

  private double pooledShare() {
    return runner.pooledObjective() / plan.place().graph().agents();
  }

  @Override
  public @Nullable Verdict verdict() {
    return runner.verdict();
  }

  @Override
  public List<SolverAttempt> solvers() {
    Admm own = admm.at(site);
    List<SolverAttempt> attempts = runner.solvers();
    if (own == null || attempts.isEmpty()) {
      return attempts;
    }
    // The root reports once in an all-reduce, but ADMM takes a step in every round.
    return attempts.stream()
        .map(
            each ->
                each.solver().equals(AdmmSolver.NAME)
                    ? new SolverAttempt(
                        each.solver(),
                        own.steps(),
                        "",
                        Double.NaN,
                        Double.NaN,
                        Double.NaN,
                        each.gap())
                    : each)
        .toList();
  }

  @Override
  public Evaluation evaluate(double[] x) {
    if (plan.isMasked()) {
      // The pooled objective is known at the agents' own x alone.
      double objective = Vectors.l1Norm(Vectors.minus(x, x())) == 0 ? pooledShare() : Double.NaN;
      return new Evaluation(objective, 0, Map.of(), 0, 0, runner.diagnosis());
    }
    LocalProblem problem = site.problem();
    double[] nearest = x.clone();
    problem.project(nearest);
    double objective = problem.value(site.shift().centred(x));
    Admm own = admm.at(site);
    ConicSolve conic = interior.solveAt(site);
    return new Evaluation(
        objective,
        Vectors.distance(x, nearest),
        conic != null && conic.local().hasStarted() ? conic.local().outputs() : problem.outputs(),
        own == null ? 0 : own.stepEpsilon(),
        own == null ? 0 : own.overruns(),
        runner.diagnosis());
  }

  @Override
  public boolean isLight() {
    boolean small = site.problem().isLight() && dimension <= LARGEST_LIGHT && !plan.isMasked();
    return small
        || (body().length == 0 && allReduce.isIdle() && (plan.isMasked() || site.hasValue()));
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(ReleasedCheckpoints.FORMAT_THREE);
    runner.save(out);
    allReduce.save(out);
  }

  @Override
  public void restore(StateReader in) {
    if (in.skip(ReleasedCheckpoints.FORMAT_THREE)) {
      runner.restore(in);
      allReduce.restore(in);
    } else {
      ReleasedCheckpoints.read(in, plan, site, admm);
    }
  }
}
