package io.saddlemesh.cli.run;

import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Sharing;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.ProgramTotals;
import io.saddlemesh.protocol.result.Status;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Prints the end of a programme: the residuals by iteration, the shared variables and the prices.
 */
final class ProgramSummary {
  /** A longer search shows every second or third iteration. */
  private static final int MOST_ITERATIONS = 30;

  private static final String COLUMNS = "  %9s  %16s  %15s  %13s  %11s%n";

  private ProgramSummary() {}

  static void print(RunResult result, ResultSummary summary, PrintWriter out) {
    RunResult.Answer answer = result.answer();
    Layout layout = result.layout();
    if (answer == null || layout == null || layout.program() == null || answer.totals().isEmpty()) {
      return;
    }
    ProgramTotals totals = answer.totals().get();
    iterations(totals.iterations(), out);
    if (result.status() != Status.CONVERGED) {
      if (Double.isFinite(totals.objective())) {
        String value = Text.number(totals.objective(), 10);
        summary.table(Map.of("objective", value + "  (at the best point, not certified)"), 0);
      }
      return;
    }
    String side =
        layout.program().goal() == Sharing.Goal.MAXIMISE
            ? "below the maximum"
            : "above the minimum";
    String bound = "  (at most " + Text.significant(answer.bound(), 2) + " " + side + ")";
    summary.table(Map.of("objective", Text.number(totals.objective(), 10) + bound), 0);
    if (layout.dimension() > 0) {
      out.print("\nshared variables:");
      summary.variables(answer.x(), result.caveats(), layout, ResultSummary.MOST_ROWS);
    }
    List<String> rows = List.copyOf(layout.program().rows().keySet());
    if (!rows.isEmpty()) {
      out.print("\nprices of the coupled rows:");
      summary.variables(
          totals.prices(),
          new Caveats(totals.priceDigits(), ""),
          new Layout(rows.size(), rows, null),
          ResultSummary.MOST_ROWS);
    }
  }

  private static void iterations(List<ProgramTotals.Iteration> all, PrintWriter out) {
    if (all.isEmpty()) {
      return;
    }
    out.println();
    out.printf(
        COLUMNS, "iteration", "objective", "primal residual", "dual residual", "duality gap");
    int stride = (all.size() - 1) / MOST_ITERATIONS + 1;
    for (int k = 0; k < all.size(); k++) {
      if (k % stride == 0 || k == all.size() - 1) {
        ProgramTotals.Iteration each = all.get(k);
        out.printf(
            COLUMNS,
            k,
            Text.number(each.objective(), 10),
            brief(each.primal()),
            brief(each.dual()),
            brief(each.gap()));
      }
    }
  }

  private static String brief(double value) {
    return String.format(Locale.ROOT, "%.1e", value);
  }
}
