package io.saddlemesh.optim.sites;

/**
 * How far a solver has come. The residuals and the gap are relative, and a value that the solver
 * does not have is NaN.
 *
 * @param gaveUp why the solver gave up or does not apply; otherwise empty
 */
public record SolverProgress(
    String solver,
    long iterations,
    String gaveUp,
    double objective,
    double primalResidual,
    double dualResidual,
    double gap) {

  /** The progress of a solver that measures no residuals. */
  public static SolverProgress of(String solver, long iterations, double objective, double gap) {
    return new SolverProgress(solver, iterations, "", objective, Double.NaN, Double.NaN, gap);
  }

  SolverProgress because(String reason) {
    return new SolverProgress(
        solver, iterations, reason, objective, primalResidual, dualResidual, gap);
  }
}
