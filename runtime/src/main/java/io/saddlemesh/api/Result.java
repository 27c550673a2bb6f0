package io.saddlemesh.api;

/**
 * The result of a whole network. The point is an answer only if the status says so.
 *
 * @param status how the run ended
 * @param explanation the same in plain words
 * @param x the one reported point; empty if there is none
 * @param objective the sum of all agents' functions at x; NaN if there is no x
 * @param rounds the number of rounds run
 */
public record Result(Status status, String explanation, double[] x, double objective, long rounds) {

  /** How a run ended. */
  public enum Status {
    /** The agents found the gap to be within the tolerance. */
    CONVERGED,
    /** The number of rounds that was asked for has been run. */
    COMPLETED,
    /** The rounds, or the time that a coordinator allows, ran out before the tolerance was met. */
    ROUND_LIMIT,
    /** An estimate overflowed, or the estimates grew geometrically under a constant step. */
    DIVERGED,
    /** The agents' sets have no point in common. */
    INFEASIBLE,
    /** The objective has no minimum. */
    UNBOUNDED,
    /** A function, an agent or the network failed. */
    FAILED,
    /** The run was stopped from outside. */
    INTERRUPTED;

    /** The nearest public status. A new constant here would break a user's exhaustive switch. */
    static Status of(io.saddlemesh.protocol.result.Status internal) {
      return switch (internal) {
        case STALLED, INCOMPLETE -> FAILED;
        case TIME_LIMIT -> ROUND_LIMIT;
        default -> valueOf(internal.name());
      };
    }
  }
}
