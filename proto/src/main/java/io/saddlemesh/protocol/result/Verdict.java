package io.saddlemesh.protocol.result;

import io.saddlemesh.common.Notes;
import java.util.List;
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
 * @param warnings the doubts that arose while the agents solved, which all parties are told
 * @param analyses those of a study, in the order of its file; otherwise empty
 */
public record Verdict(
    Status status,
    String explanation,
    double[] x,
    double bound,
    int digits,
    @Nullable Inference inference,
    List<String> warnings,
    List<AnalysisResult> analyses) {
  public Verdict(
      Status status,
      String explanation,
      double[] x,
      double bound,
      int digits,
      @Nullable Inference inference,
      List<String> warnings) {
    this(status, explanation, x, bound, digits, inference, warnings, List.of());
  }

  public Verdict(Status status, String explanation, double[] x, double bound, int digits) {
    this(status, explanation, x, bound, digits, null, List.of());
  }

  /** The verdict with these standard errors, and with their warnings. */
  public Verdict with(Inference found) {
    return new Verdict(status, explanation, x, bound, digits, found, warnings)
        .warning(Notes.warningsIn(found.notes()));
  }

  /** The verdict with further warnings. */
  public Verdict warning(List<String> more) {
    return new Verdict(
        status,
        explanation,
        x,
        bound,
        digits,
        inference,
        Notes.union(List.of(warnings, more)),
        analyses);
  }
}
