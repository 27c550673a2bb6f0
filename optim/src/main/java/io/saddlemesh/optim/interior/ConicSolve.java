package io.saddlemesh.optim.interior;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.solver.InteriorPointSearch;
import io.saddlemesh.optim.conic.solver.LocalIterate;
import io.saddlemesh.optim.conic.solver.Residuals;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** One agent's state in one solve by the interior-point method, with the best that it has found. */
public final class ConicSolve implements Stateful.OfParts {
  /** An iterate's objective, which is NaN unless the agents state theirs, and its residuals. */
  public record Iteration(double objective, Residuals residuals) {}

  /**
   * What outlasts the current iterate.
   *
   * @param point the best point so far, or the ray
   * @param direction the step that led to the best point
   * @param iterations at the root, all iterates so far
   * @param iterationsToBest at the root, the number of those up to the best point
   */
  public record Kept(
      double[] point,
      double[] multipliers,
      double[] direction,
      List<Iteration> iterations,
      int iterationsToBest) {}

  private static final class History implements RecordState<Kept> {
    private Kept kept = new Kept(new double[0], new double[0], new double[0], List.of(), 0);

    @Override
    public Kept state() {
      return kept;
    }

    @Override
    public void resume(Kept state) {
      kept = state;
    }
  }

  final LocalIterate local;

  /** Only the root's is used. */
  final InteriorPointSearch search;

  /** Whether the program is the whole of the agent's problem. */
  final boolean isComplete;

  final ToDoubleFunction<double[]> statedObjective;
  private final History history = new History();

  /**
   * @param minimand the agent's objective at a point of the program
   * @param statedObjective the objective as the user reads it, which is summed for each iterate
   * @param isLastResort whether no other method could go on
   */
  public ConicSolve(
      ConicProgram program,
      boolean isComplete,
      ToDoubleFunction<double[]> minimand,
      ToDoubleFunction<double[]> statedObjective,
      double tolerance,
      boolean isLastResort) {
    this.isComplete = isComplete;
    this.statedObjective = statedObjective;
    local = new LocalIterate(program, minimand);
    search = new InteriorPointSearch(local, tolerance, isLastResort);
  }

  public LocalIterate local() {
    return local;
  }

  public Kept kept() {
    return history.state();
  }

  /** Keeps what the root found in the latest answer, before the next request moves on. */
  void keep(InteriorPointSearch.Finding finding) {
    List<Iteration> all = kept().iterations();
    history.resume(
        finding == InteriorPointSearch.Finding.RAY
            ? new Kept(local.ray(), new double[0], new double[0], all, all.size())
            : new Kept(
                local.checkedPoint(), local.multipliers(), local.direction(), all, all.size()));
  }

  /** At the root: takes note of a new iterate. */
  void add(Iteration iteration) {
    Kept old = kept();
    List<Iteration> all = new ArrayList<>(old.iterations());
    all.add(iteration);
    history.resume(
        new Kept(old.point(), old.multipliers(), old.direction(), all, old.iterationsToBest()));
  }

  @Override
  public List<Stateful> parts() {
    return List.of(local, search, history);
  }
}
