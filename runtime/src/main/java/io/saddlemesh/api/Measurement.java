package io.saddlemesh.api;

import java.util.List;

/**
 * A result, with the work that it took and the trace of its rounds.
 *
 * @param result how the run ended
 * @param work the work that the agents' functions reported to the method, or else the iterations of
 *     their local solvers; 0 if the run ended without an x. It leaves out the calls behind the
 *     objective values of the result and the trace
 * @param trace the traced rounds, in order
 */
public record Measurement(Result result, long work, List<Round> trace) {
  /**
   * The whole network after a traced round.
   *
   * @param round its number, which is 0 for the start
   * @param objective the sum of each agent's functions at its own estimate
   * @param disagreement the largest difference between neighbours; NaN if it is not known
   * @param work the work so far
   */
  public record Round(long round, double objective, double disagreement, long work) {}
}
