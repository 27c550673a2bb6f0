package io.saddlemesh.cli.run;

import io.saddlemesh.agent.node.host.AgentExit;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.result.CoefficientTable;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.result.SolverHistory;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.Status;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Prints the end of a run: the answer on standard output, and why there is none on error. */
public final class ResultSummary {
  static final int MOST_ROWS = 40;
  private static final int MOST_VALUES = 8;

  private final PrintWriter out;
  private final PrintWriter err;

  public ResultSummary(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  void print(RunOutcome outcome) {
    RunResult result = outcome.result();
    String explanation = Text.printable(outcome.explanation());
    if (result != null) {
      out.println(headline(result));
    }
    if (outcome.status().exitCode() == 0) {
      out.println(explanation);
    } else {
      out.flush();
      err.println((outcome.status() == Status.FAILED ? "error: " : "") + explanation);
    }
    if (result != null) {
      err.flush();
      result.solvers().gaveUp().forEach(other -> out.println(Text.printable(other.describe())));
    }
    if (result != null && result.answer() != null) {
      result.answer().warnings().forEach(this::warn);
    }
    boolean estimate = outcome.status().exitCode() == 0 || outcome.status().isLimit();
    if (result != null && result.settings().study() != null) {
      new StudySummary(out, err).print(result.settings().study(), result.analyses());
    } else if (result != null && result.layout() != null && result.layout().program() != null) {
      ProgramSummary.print(result, this, out);
    } else if (estimate && result != null && result.answer() != null && result.layout() != null) {
      Caveats caveats = result.caveats();
      warn(caveats.warning());
      statistics(result, result.answer());
      Optional<CoefficientTable> table =
          result.coefficients().filter(found -> found.refused().isEmpty());
      if (table.isPresent()) {
        new InferenceSummary(table.get(), result.answer().x(), caveats, result.layout())
            .lines()
            .forEach(out::println);
      } else {
        variables(result.answer().x(), caveats, result.layout(), MOST_ROWS);
      }
      outputs(result.answer(), caveats.fewestDigits(), result.settings().graph().names());
      if (!result.inferenceRefusal().isEmpty()) {
        out.println();
        out.flush();
        err.println("error: no standard errors: " + Text.printable(result.inferenceRefusal()));
      }
    }
  }

  /**
   * Prints what one agent knows of the answer. It may have no result file, so it gets every
   * variable.
   */
  public void print(AgentExit exit) {
    if (exit.layout().study() != null && exit.verdict() != null) {
      new StudySummary(out, err).print(exit.layout().study(), exit.verdict().analyses());
      return;
    }
    if (exit.verdict() != null) {
      exit.verdict().warnings().forEach(this::warn);
    }
    warn(exit.caveats().warning());
    Optional<CoefficientTable> table = SiteFolder.resultOf(exit).coefficients();
    if (table.isPresent() && table.get().refused().isEmpty()) {
      new InferenceSummary(table.get(), exit.x(), exit.caveats(), exit.layout())
          .lines()
          .forEach(out::println);
    } else {
      variables(exit.x(), exit.caveats(), exit.layout(), Integer.MAX_VALUE);
      out.flush();
      table
          .flatMap(CoefficientTable::refused)
          .ifPresent(why -> err.println("warning: no standard errors: " + Text.printable(why)));
    }
  }

  private void warn(String warning) {
    if (!warning.isEmpty()) {
      out.flush();
      err.println("warning: " + Text.printable(warning));
      err.flush();
    }
  }

  private static String headline(RunResult result) {
    return result.status().label()
        + " after "
        + length(result)
        + ", in "
        + Text.number(result.timing().total(), result.timing().total() < 1 ? 2 : 3)
        + " s";
  }

  /** As in "27 interior-point iterations (163 rounds)" or "9 rounds (36 exchanges) of npd". */
  private static String length(RunResult result) {
    if (!result.analyses().isEmpty()) {
      return result.analyses().size()
          + (result.analyses().size() == 1 ? " analysis (" : " analyses (")
          + Text.count(result.rounds(), "round")
          + ")";
    }
    MethodSpec method = result.settings().method();
    String rounds = Text.count(result.rounds(), "round");
    String exchanges = Text.count(result.exchanges(), "exchange");
    boolean same = result.exchanges() == result.rounds();
    return result
        .solvers()
        .chosenBy(method)
        .map(
            solver ->
                SolverHistory.iterations(solver)
                    + " ("
                    + rounds
                    + (same ? "" : ", " + exchanges)
                    + ")")
        .orElse(rounds + (same ? "" : " (" + exchanges + ")") + " of " + method.name());
  }

  private void statistics(RunResult result, RunResult.Answer answer) {
    Map<String, String> rows = new LinkedHashMap<>();
    String bound =
        Double.isFinite(answer.bound())
            ? "  (at most " + Text.significant(answer.bound(), 2) + " above the optimum)"
            : "";
    rows.put("objective", Text.number(answer.objective(), 10) + bound);
    rows.put("disagreement", Text.significant(answer.disagreement(), 2));
    result
        .suboptimality()
        .ifPresent(
            found ->
                rows.put(
                    "Δ",
                    Text.number(found.delta(), 4)
                        + "  (Nε = "
                        + Text.number(found.nEpsilon(), 4)
                        + ")"));
    if (answer.violation() > 0) {
      rows.put("outside a set by", Text.significant(answer.violation(), 2));
    }
    if (answer.overruns() > 0) {
      rows.put("over the ε budget", Text.count(answer.overruns(), "oracle call"));
    }
    table(rows, 0);
  }

  /** Prints x by name, in at most so many rows. */
  void variables(double[] x, Caveats caveats, Layout layout, int most) {
    Map<String, String> rows = new LinkedHashMap<>();
    for (int j = 0; j < x.length; j++) {
      // The last variable of a model is its intercept, which is always of interest.
      if (j < most - 1 || j == x.length - 1) {
        String name = layout.names().isEmpty() ? "x[" + layout.name(j) + "]" : layout.name(j);
        rows.put(name, caveats.text(j, x[j]) + (caveats.isUnique(j) ? "" : "  (not unique)"));
      }
    }
    boolean signs = rows.values().stream().anyMatch(value -> value.startsWith("-"));
    rows.replaceAll((name, value) -> signs && !value.startsWith("-") ? " " + value : value);
    table(rows, x.length - rows.size());
  }

  private void outputs(RunResult.Answer answer, int digits, List<String> agents) {
    Map<String, String> rows = new LinkedHashMap<>();
    int more = 0;
    for (int i = 0; i < agents.size(); i++) {
      for (Map.Entry<String, double[]> output :
          new TreeMap<>(answer.evaluations().get(i).outputs()).entrySet()) {
        if (rows.size() < MOST_ROWS) {
          rows.put(agents.get(i) + " " + output.getKey(), values(output.getValue(), digits));
        } else {
          more++;
        }
      }
    }
    table(rows, more);
  }

  private static String values(double[] values, int digits) {
    return Text.list(
        Arrays.stream(values).mapToObj(value -> Text.significant(value, digits)).toList(),
        MOST_VALUES);
  }

  void table(Map<String, String> rows, int more) {
    int width = rows.keySet().stream().mapToInt(String::length).max().orElse(0);
    out.print(rows.isEmpty() ? "" : "\n");
    rows.forEach(
        (name, value) ->
            out.println(
                "  "
                    + Text.printable(name).replace('\n', ' ')
                    + " ".repeat(width - name.length() + 2)
                    + value));
    if (more > 0) {
      out.println("  and " + Text.grouped(more) + " more in " + ResultFile.NAME);
    }
  }
}
