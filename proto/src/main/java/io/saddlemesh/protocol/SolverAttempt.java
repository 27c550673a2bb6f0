package io.saddlemesh.protocol;

/**
 * How far one solver has come with a problem. The objective, the residuals and the gap are those of
 * its latest iteration, and NaN where they do not apply. The residuals and the gap are relative.
 *
 * @param solver newton, newton-cg, interior-point or admm
 * @param gaveUp empty, or a clause that says why the solver gave up; with 0 iterations, why it does
 *     not apply
 */
public record SolverAttempt(
    String solver,
    long iterations,
    String gaveUp,
    double objective,
    double primalResidual,
    double dualResidual,
    double gap) {
  /** An attempt without an objective, residuals or a gap. */
  public static SolverAttempt of(String solver, long iterations, String gaveUp) {
    return new SolverAttempt(
        solver, iterations, gaveUp, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
  }
}
