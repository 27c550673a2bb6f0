package io.saddlemesh.optim.oracle;

import io.saddlemesh.api.function.Cut;
import io.saddlemesh.api.function.InnerProblem;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Vectors;

/**
 * Runs an {@link InnerProblem}'s solver, from where it last stopped, until the gap is in budget.
 */
public final class InnerOracle implements Oracle, Stateful {
  private static final int MOST_ITERATIONS = 100_000;

  /** The iterations without a smaller gap after which the solver is taken to be at its limit. */
  private static final int PATIENCE = 2_000;

  private final InnerProblem problem;
  private double[] state = {};

  public InnerOracle(InnerProblem problem) {
    this.problem = problem;
  }

  @Override
  public Cut ask(double[] x, double budget) {
    state = stateFor(x);
    return solve(x, budget, state);
  }

  @Override
  public Cut peek(double[] x) {
    return solve(x, 0, stateFor(x));
  }

  private double[] stateFor(double[] x) {
    return (state.length == 0 ? problem.start(x.length) : state).clone();
  }

  private Cut solve(double[] x, double budget, double[] current) {
    Cut best = certify(x, current);
    long work = 0;
    for (int done = 0, idle = 0;
        done < MOST_ITERATIONS && idle < PATIENCE && !suffices(best, x, budget);
        done++) {
      problem.improve(x, current);
      Cut cut = certify(x, current);
      work += cut.work();
      idle++;
      if (!(cut.epsilon() >= best.epsilon())) {
        best = cut;
        idle = 0;
      }
    }
    return new Cut(best.value(), best.subgradient(), best.epsilon(), work);
  }

  private Cut certify(double[] x, double[] current) {
    Cut cut = problem.certify(x, current);
    return new Cut(cut.value(), cut.subgradient().clone(), cut.epsilon(), cut.work());
  }

  /** Also true of a malformed answer, which more iterations would not mend. */
  private static boolean suffices(Cut cut, double[] x, double budget) {
    if (cut.subgradient().length != x.length) {
      return true;
    }
    double rounding =
        Vectors.ROUNDING * (Math.abs(cut.value()) + Vectors.absDot(cut.subgradient(), x));
    return cut.epsilon() != Double.POSITIVE_INFINITY
        && !(cut.epsilon() > Math.max(budget, rounding));
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(state);
  }

  @Override
  public void restore(StateReader in) {
    state = in.getDoubles();
  }
}
