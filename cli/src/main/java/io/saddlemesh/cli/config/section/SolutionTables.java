package io.saddlemesh.cli.config.section;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.common.Csv;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.optim.program.ProgramSolution.Digits;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The named values of a party's solution, in the forms of its JSON file, its CSV file and its page.
 *
 * @param digits null unless the solution is an optimum
 */
record SolutionTables(List<Column> columns, @Nullable Digits digits) {
  private SolutionTables(List<Column> columns) {
    this(columns, null);
  }

  /**
   * Values of one kind.
   *
   * @param kind its word in the CSV file
   * @param digits null unless the values are an optimum's
   */
  record Column(String kind, Map<String, Double> values, @Nullable Map<String, Byte> digits) {
    int digitsOf(String name) {
      return digits == null ? Digits.MOST : digits.getOrDefault(name, Digits.MOST);
    }
  }

  static SolutionTables of(ProgramSolution solution) {
    if (solution instanceof ProgramSolution.Optimal own) {
      return new SolutionTables(
          List.of(
              new Column("variable", own.variables(), own.digits().variables()),
              new Column("reduced_cost", own.reducedCosts(), own.digits().reducedCosts()),
              new Column("dual", own.duals(), own.digits().duals())),
          own.digits());
    }
    if (solution instanceof ProgramSolution.BestPoint own) {
      return new SolutionTables(
          List.of(
              new Column("uncertified_variable", own.variables(), null),
              new Column("uncertified_dual", own.duals(), null)));
    }
    if (solution instanceof ProgramSolution.Infeasible own) {
      Map<String, Double> lower = new LinkedHashMap<>();
      Map<String, Double> upper = new LinkedHashMap<>();
      own.conflictingBounds().forEach((name, bounds) -> lower.put(name, bounds.lower()));
      own.conflictingBounds().forEach((name, bounds) -> upper.put(name, bounds.upper()));
      return new SolutionTables(
          List.of(
              new Column("shortfall", own.shortfalls(), null),
              new Column("row_multiplier", own.rows(), null),
              new Column("bound_multiplier", own.bounds(), null),
              new Column("lower_bound", lower, null),
              new Column("upper_bound", upper, null)));
    }
    return new SolutionTables(
        solution instanceof ProgramSolution.Unbounded own
            ? List.of(new Column("ray", own.ray(), null))
            : List.of());
  }

  /** The keys {@code not_unique} and {@code digits} of an optimum's JSON file. */
  Map<String, @Nullable Object> accuracy() {
    if (digits == null) {
      return Map.of();
    }
    Map<String, @Nullable Object> marked = Json.object("objective", digits.objective() < 0);
    Map<String, @Nullable Object> fewer = Json.object("objective", Math.abs(digits.objective()));
    for (Column column : columns) {
      if (column.digits() != null) {
        Map<String, Byte> unique = new LinkedHashMap<>(column.digits());
        unique.values().removeIf(count -> count == Digits.NOT_UNIQUE);
        marked.put(
            column.kind() + "s",
            column.digits().keySet().stream().filter(name -> !unique.containsKey(name)).toList());
        fewer.put(column.kind() + "s", unique);
      }
    }
    return Json.object("not_unique", digits.tested() ? marked : null, "digits", fewer);
  }

  void writeCsv(OutputStream stream) throws IOException {
    boolean tested = digits != null && digits.tested();
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    out.write("kind,name,value,digits,unique\n");
    for (Column column : columns) {
      for (Map.Entry<String, Double> entry : column.values().entrySet()) {
        int count = column.digitsOf(entry.getKey());
        String accuracy =
            column.digits() == null ? "," : Math.abs(count) + "," + (tested ? count >= 0 : "");
        out.write(
            column.kind()
                + ","
                + Csv.cell(entry.getKey())
                + ","
                + Text.exact(entry.getValue())
                + ","
                + accuracy
                + "\n");
      }
    }
    out.flush();
  }

  /** The columns as lists, by kind. Reduced costs have the variables' names, which are left out. */
  Map<String, @Nullable Object> forPage() {
    Map<String, @Nullable Object> page = Json.object();
    for (Column column : columns) {
      Map<String, Double> values = column.values();
      page.put(
          column.kind(),
          Json.object(
              "names", column.kind().equals("reduced_cost") ? null : values.keySet(),
              "values", values.values(),
              "digits", values.keySet().stream().map(column::digitsOf).toList()));
    }
    return page;
  }
}
