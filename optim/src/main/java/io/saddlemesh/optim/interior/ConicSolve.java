package io.saddlemesh.optim.interior;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.solver.InteriorPointSearch;
import io.saddlemesh.optim.conic.solver.LocalIterate;
import io.saddlemesh.optim.conic.solver.Residuals;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.program.ConicReformulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One agent's state during one interior-point solve, including the best result found so far. */
public final class ConicSolve implements Stateful.OfParts {
  /**
   * What outlasts the current iterate.
   *
   * @param point the best point so far, or the ray; empty before the first iterate
   * @param residuals of the best point, without its objective; null if there is none
   * @param direction the step that led to the best point
   * @param iterations at the root, all iterates so far
   * @param iterationsToBest at the root, the number of those up to the best point
   */
  public record Kept(
      double[] point,
      @Nullable Residuals residuals,
      double[] multipliers,
      double[] direction,
      List<Residuals> iterations,
      int iterationsToBest) {}

  private static final class History implements RecordState<Kept> {
    private Kept kept = new Kept(new double[0], null, new double[0], new double[0], List.of(), 0);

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

  /** −1 if the user's objective is a maximum, and else 1. */
  final double sign;

  private final History history = new History();

  private ConicSolve(
      LocalIterate local, double tolerance, boolean isProgramme, boolean isComplete, double sign) {
    this.local = local;
    this.isComplete = isComplete;
    this.sign = sign;
    search = new InteriorPointSearch(local, tolerance, isProgramme);
  }

  /** The solve of a party's programme, given a number that no other agent has. */
  public static ConicSolve of(ConicReformulation form, int agent, double tolerance) {
    LocalIterate local = new LocalIterate(form.conic(), form::minimand, agent);
    return new ConicSolve(local, tolerance, true, true, form.sign());
  }

  /** The solve of an agent's terms, sets and rows of data. */
  static ConicSolve of(LocalProblem problem, double tolerance) {
    int dimension = problem.dimension();
    ConicProgram program = new ConicProgram(dimension);
    boolean isComplete = problem.addTo(program);
    LocalIterate local =
        new LocalIterate(
            isComplete ? program : new ConicProgram(dimension),
            x -> problem.value(Arrays.copyOf(x, dimension)),
            0);
    return new ConicSolve(local, tolerance, false, isComplete, 1);
  }

  public LocalIterate local() {
    return local;
  }

  public Kept kept() {
    return history.state();
  }

  /** Keeps what the root found in the latest answer, before the next request moves on. */
  void keep(InteriorPointSearch.Finding finding, @Nullable Residuals residuals) {
    List<Residuals> all = kept().iterations();
    history.resume(
        switch (finding) {
          case NOTHING -> kept();
          case RAY -> new Kept(local.ray(), null, new double[0], new double[0], all, all.size());
          case BEST_ITERATE ->
              new Kept(
                  local.point(),
                  residuals,
                  local.presentMultipliers(),
                  local.direction(),
                  all,
                  all.size());
          case BEST_POINT ->
              new Kept(
                  local.checkedPoint(),
                  residuals,
                  local.multipliers(),
                  local.direction(),
                  all,
                  all.size());
        });
  }

  /** At the root: takes note of a new iterate. */
  void add(Residuals iteration) {
    Kept old = kept();
    List<Residuals> all = new ArrayList<>(old.iterations());
    all.add(iteration);
    history.resume(
        new Kept(
            old.point(),
            old.residuals(),
            old.multipliers(),
            old.direction(),
            all,
            old.iterationsToBest()));
  }

  @Override
  public List<Stateful> parts() {
    return List.of(local, search, history);
  }
}
