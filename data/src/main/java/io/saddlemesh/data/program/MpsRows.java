package io.saddlemesh.data.program;

import static io.saddlemesh.data.program.SourceLines.quote;

import io.saddlemesh.config.Suggestions;
import io.saddlemesh.data.program.ProgramBuilder.Column;
import io.saddlemesh.data.program.ProgramBuilder.Entry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of an MPS file, as ROWS, COLUMNS, RHS and RANGES state them in turn. */
final class MpsRows {
  private static final class Row {
    final char type;
    final long line;
    final List<Entry> entries = new ArrayList<>();
    @Nullable Double side;
    @Nullable Double range;

    Row(char type, long line) {
      this.type = type;
      this.line = line;
    }
  }

  private final SourceLines lines;
  private final Numerals numerals;
  private final Map<String, Row> rows = new LinkedHashMap<>();
  private @Nullable String objective;

  MpsRows(SourceLines lines) {
    this.lines = lines;
    this.numerals = new Numerals(lines);
  }

  /** Makes a row the objective, in place of the first N row. */
  void chooseObjective(String name) {
    if (objective != null) {
      throw lines.fault("OBJNAME must give one row, and come before ROWS");
    }
    objective = name;
  }

  boolean isObjective(String name) {
    return name.equals(objective);
  }

  boolean has(String name) {
    return rows.containsKey(name);
  }

  void declare(String type, String name) {
    if (type.length() != 1 || !"NLGEnlge".contains(type)) {
      throw lines.fault("unknown row type " + quote(type) + "; the types are N, L, G and E");
    }
    Row row = new Row(type.toUpperCase(Locale.ROOT).charAt(0), lines.number());
    Row earlier = rows.putIfAbsent(name, row);
    if (earlier != null) {
      throw lines.fault(ProgramBuilder.duplicateRow(name, earlier.line));
    }
    if (row.type == 'N' && objective == null) {
      objective = name;
    }
  }

  void addEntry(String name, Column column, String number) {
    long line = lines.number();
    row(name).entries.add(new Entry(column, numerals.coefficient(number, line), line));
  }

  void setSide(String name, String number) {
    Row row = row(name);
    if (row.side != null) {
      throw lines.fault("duplicate right side for row " + quote(name));
    }
    long line = lines.number();
    row.side =
        isObjective(name) ? numerals.coefficient(number, line) : numerals.limit(number, line);
  }

  void setRange(String name, String number) {
    Row row = row(name);
    if (row.range != null) {
      throw lines.fault("duplicate range for row " + quote(name));
    }
    row.range = numerals.limit(number, lines.number());
    if (row.type == 'N') {
      lines.warn(lines.number(), "the range of " + quote(name), "is on an N row, and left out");
    }
  }

  private Row row(String name) {
    Row row = rows.get(name);
    if (row == null) {
      String advice =
          Suggestions.nearest(name, rows.keySet())
              .map(nearest -> "; did you mean " + quote(nearest) + "?")
              .orElse("");
      throw lines.fault("unknown row " + quote(name) + ", which ROWS does not list" + advice);
    }
    return row;
  }

  /** Hands over the rows and the costs, and returns the objective's constant. */
  double addTo(ProgramBuilder builder) {
    rows.forEach(
        (name, row) -> {
          if (row.type != 'N') {
            addRow(builder, name, row);
          } else if (!isObjective(name)) {
            String reading = "is left out, as the objective is " + quote(String.valueOf(objective));
            lines.note(row.line, "the N row " + quote(name), reading);
          }
        });
    if (objective == null) {
      lines.warn(lines.number(), "the file", "has no N row, so its objective is 0");
      return 0;
    }
    Row row = rows.get(objective);
    if (row == null || row.type != 'N') {
      throw lines.fault("OBJNAME gives " + quote(objective) + ", which is not an N row");
    }
    builder.setCosts(row.entries);
    return row.side == null ? 0 : 0 - row.side;
  }

  /** A range R reaches |R| down from an L row, up from a G row, and by its sign from an E row. */
  private static void addRow(ProgramBuilder builder, String name, Row row) {
    double side = row.side == null ? 0 : row.side;
    double lower = row.type == 'L' ? Double.NEGATIVE_INFINITY : side;
    double upper = row.type == 'G' ? Double.POSITIVE_INFINITY : side;
    if (row.range != null) {
      if (row.type == 'L' || (row.type == 'E' && row.range < 0)) {
        lower = side - Math.abs(row.range);
      } else {
        upper = side + Math.abs(row.range);
      }
    }
    builder.addRow(name, row.entries, lower, upper, row.line);
  }
}
