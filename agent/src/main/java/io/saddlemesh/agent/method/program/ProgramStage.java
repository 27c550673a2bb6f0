package io.saddlemesh.agent.method.program;

import io.saddlemesh.protocol.result.Status;
import org.jspecify.annotations.Nullable;

/** What a question of the {@link ProgramSearch} is: a request, or the verdict. */
enum ProgramStage {
  /** The body is a request of the engine. */
  ITERATE(null, ""),
  /** The same, as the first request for the elastic form of an infeasible programme. */
  RELAX(null, ""),
  /** The body is the bound and the digits, and the shared variables. It asks for the objective. */
  SETTLE(null, ""),
  /** The body is as before. */
  CONVERGED(
      Status.CONVERGED,
      "The optimality conditions hold in every row and variable, and the duality gap is within the tolerance"),
  /** The duals of the elastic form are the certificate. */
  ROWS_CONFLICT(Status.INFEASIBLE, ProgramStage.NO_POINT),
  /** The elastic form is infeasible too, and has a certificate of bounds alone. */
  BOUNDS_CONFLICT(Status.INFEASIBLE, ProgramStage.NO_POINT),
  /** The elastic form gave no certificate, so the programme's own stands. */
  INFEASIBLE(Status.INFEASIBLE, ProgramStage.NO_POINT),
  UNBOUNDED(
      Status.UNBOUNDED,
      "There is a feasible point, from which the objective improves without limit. Each party's solution file lists its variables that move along that ray."),
  STALLED(
      Status.STALLED,
      "The interior-point method could certify neither an optimum nor that there is none. Look for rows that are nearly parallel or only just compatible, and for huge numbers that stand for infinity.");

  private static final String NO_POINT =
      "No point meets all parties' rows and bounds. Each party's solution file lists those of its own that the certificate rests on.";

  /** Null while the search goes on. */
  final @Nullable Status status;

  final String explanation;

  ProgramStage(@Nullable Status status, String explanation) {
    this.status = status;
    this.explanation = explanation;
  }
}
