package io.saddlemesh.bench;

import io.saddlemesh.common.RowSense;
import io.saddlemesh.data.program.ProgramFiles;
import io.saddlemesh.optim.program.QuadraticProgram;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Predicate;

/** Joins the parties' programmes into one free MPS file, for a solver that sees them all. */
final class PooledProgram {
  /** A variable: its entries by row, with the cost in that of the objective, and its bounds. */
  private static final class Column {
    final Map<String, Double> entries = new LinkedHashMap<>();
    double lower = Double.NEGATIVE_INFINITY;
    double upper = Double.POSITIVE_INFINITY;
  }

  private final Map<String, Column> columns = new LinkedHashMap<>();
  private final Map<String, RowSense> senses = new LinkedHashMap<>();
  private final Map<String, Double> sides = new LinkedHashMap<>();
  private final List<String> squares = new ArrayList<>();

  /**
   * Adds a party that minimises, without ranges or products of two variables. Variables of one name
   * are one, and so are the rows that are coupled.
   */
  void add(Path file, Predicate<String> isCoupled) {
    QuadraticProgram program = ProgramFiles.read(file, note -> {});
    List<String> names = program.variables().stream().map(QuadraticProgram.Variable::name).toList();
    sides.merge("cost", -program.constant(), Double::sum);
    for (QuadraticProgram.Variable variable : program.variables()) {
      Column column = column(variable.name());
      column.entries.merge("cost", variable.cost(), Double::sum);
      column.lower = Math.max(column.lower, variable.lower());
      column.upper = Math.min(column.upper, variable.upper());
    }
    for (QuadraticProgram.Product square : program.products()) {
      squares.add(" %1$s %1$s %2$s".formatted(names.get(square.first()), 2 * square.coefficient()));
    }
    for (QuadraticProgram.Row row : program.rows()) {
      String name = isCoupled.test(row.name()) ? row.name() : "row" + senses.size();
      senses.put(name, RowSense.of(row.lower(), row.upper()));
      sides.merge(name, Double.isFinite(row.upper()) ? row.upper() : row.lower(), Double::sum);
      for (int k = 0; k < row.columns().length; k++) {
        column(names.get(row.columns()[k])).entries.merge(name, row.values()[k], Double::sum);
      }
    }
  }

  private Column column(String name) {
    return columns.computeIfAbsent(name, key -> new Column());
  }

  String mps() {
    StringJoiner lines = new StringJoiner("\n", "NAME pooled FREE\nROWS\n N cost\n", "\nENDATA\n");
    senses.forEach(
        (name, sense) ->
            lines.add(
                (sense == RowSense.EQUAL ? " E " : sense == RowSense.AT_MOST ? " L " : " G ")
                    + name));
    lines.add("COLUMNS");
    columns.forEach(
        (name, column) ->
            column.entries.forEach(
                (row, value) -> lines.add(" " + name + " " + row + " " + value)));
    lines.add("RHS");
    sides.forEach((row, side) -> lines.add(" side " + row + " " + side));
    lines.add("BOUNDS");
    columns.forEach(
        (name, column) -> {
          lines.add(
              Double.isFinite(column.lower)
                  ? " LO bound " + name + " " + column.lower
                  : " MI bound " + name);
          if (Double.isFinite(column.upper)) {
            lines.add(" UP bound " + name + " " + column.upper);
          }
        });
    if (!squares.isEmpty()) {
      lines.add("QUADOBJ");
      squares.forEach(lines::add);
    }
    return lines.toString();
  }
}
