package io.saddlemesh.protocol.result;

import org.jspecify.annotations.Nullable;

/**
 * The agents' own conclusion, which all of them reach in the same round.
 *
 * @param status converged, infeasible, unbounded or stalled
 * @param explanation a plain sentence for the user
 * @param x the point that was certified; empty if there is none
 * @param bound a rigorous bound on f(x) - f*; NaN if there is none
 * @param digits the significant digits of x for which there are grounds
 * @param inference null unless the model asks for it and the run has converged
 */
public record Verdict(
    Status status,
    String explanation,
    double[] x,
    double bound,
    int digits,
    @Nullable Inference inference) {
  public Verdict(Status status, String explanation, double[] x, double bound, int digits) {
    this(status, explanation, x, bound, digits, null);
  }

  public Verdict with(Inference found) {
    return new Verdict(status, explanation, x, bound, digits, found);
  }
}
