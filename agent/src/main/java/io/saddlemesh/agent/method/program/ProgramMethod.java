package io.saddlemesh.agent.method.program;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.admm.ReleasedCheckpoints;
import io.saddlemesh.agent.method.AllReduceMethod;
import io.saddlemesh.agent.tree.AllReduce;
import io.saddlemesh.agent.tree.QueryRunner;
import io.saddlemesh.agent.tree.TreeAllReduce;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.FactorCost;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.layout.Sharing;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * One party's side of a programme. There is no ADMM: the messages carry only the all-reduces of the
 * {@link ProgramSolver}, and are empty otherwise.
 *
 * <p>The party's own objective could give away a private variable, so it is in none of the figures
 * for the coordinator. The root reports the total.
 */
public final class ProgramMethod extends AllReduceMethod {
  private final ProgramSolver solver;
  private final Site site;
  private final QueryRunner runner;
  private final AllReduce allReduce;

  private final boolean isRoot;

  /** Shared variables have one value at all agents, and so no multipliers. */
  private final double[] noMultipliers;

  public ProgramMethod(Plan plan, ProgramPart part) {
    Sharing sharing = requireNonNull(plan.layout().program());
    solver = new ProgramSolver(part, sharing, plan.tolerance(), plan.place().index());
    site = new Site(null, new double[sharing.variables().size()]);
    runner = new QueryRunner(plan, site, solver.queries(), solver::run);
    allReduce = new TreeAllReduce(plan.place(), runner);

    isRoot = plan.place().depth() == 0;
    noMultipliers = Vectors.filled(sharing.variables().size(), Double.NaN);
  }

  @Override
  protected QueryRunner runner() {
    return runner;
  }

  @Override
  protected AllReduce allReduce() {
    return allReduce;
  }

  @Override
  public List<SolverAttempt> solvers() {
    return runner.solvers();
  }

  /**
   * Other parties' separators are not known beforehand, so only the limit on a factor bounds it.
   */
  @Override
  public int longestMessage() {
    return Math.toIntExact(3 * FactorCost.LIMIT.entries());
  }

  /** Without an optimum, the shared variables are those of the best point so far. */
  @Override
  public double[] x() {
    Uncertified best = solver.uncertified(site, verdict());
    return best == null
        ? site.estimate()
        : Arrays.copyOf(best.kept().point(), site.estimate().length);
  }

  @Override
  public double[] v() {
    return noMultipliers;
  }

  @Override
  public RoundStatistics statistics() {
    double none = Double.NaN;
    return new RoundStatistics(none, none, none, none, none, 0, runner.gap());
  }

  @Override
  public Evaluation evaluate(double[] x) {
    String diagnosis = isRoot && verdict() == null ? solver.diagnosis(site) : "";
    return new Evaluation(
        Double.NaN,
        Double.NaN,
        Map.of(),
        0,
        0,
        diagnosis,
        isRoot ? solver.totals(site, verdict()) : null);
  }

  @Override
  public ProgramSolution solution() {
    return solver.solution(site, verdict());
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(ReleasedCheckpoints.FORMAT_THREE);
    runner.save(out);
    allReduce.save(out);
  }

  /** From a checkpoint of an earlier format, the solve starts again. */
  @Override
  public void restore(StateReader in) {
    if (in.skip(ReleasedCheckpoints.FORMAT_THREE)) {
      runner.restore(in);
      allReduce.restore(in);
    }
  }
}
