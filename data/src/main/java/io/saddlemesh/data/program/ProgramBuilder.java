package io.saddlemesh.data.program;

import static io.saddlemesh.data.program.SourceLines.quote;

import io.saddlemesh.common.Limits;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.optim.program.TinyNumbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the parts of a programme in the order of its file. */
final class ProgramBuilder {
  /** A variable. The line of a bound is 0 while it has its default. */
  static final class Column {
    final String name;
    final int index;
    final long line;
    private double cost;
    private double lower;
    private double upper = Double.POSITIVE_INFINITY;
    private long lowerLine;
    private long upperLine;
    private boolean isInteger;
    private boolean isBinary;

    private Column(String name, int index, long line) {
      this.name = name;
      this.index = index;
      this.line = line;
    }

    boolean isIntegerWithoutBounds() {
      return isInteger && !isBinary && lowerLine == 0 && upperLine == 0;
    }

    /** A binary variable keeps any tighter bounds that the file gives it. */
    private QuadraticProgram.Variable variable() {
      return isBinary
          ? new QuadraticProgram.Variable(name, cost, Math.max(lower, 0), Math.min(upper, 1), line)
          : new QuadraticProgram.Variable(name, cost, lower, upper, line);
    }

    boolean hasOnlyUpperBound() {
      return lowerLine == 0 && upperLine > 0;
    }

    double upper() {
      return upper;
    }

    /** A bound that may be the rounding of 0 does not count as negative. */
    boolean hasOnlyNegativeUpperBound() {
      return hasOnlyUpperBound() && upper < -TinyNumbers.ABSOLUTE;
    }

    long upperLine() {
      return upperLine;
    }
  }

  /** A coefficient of a row or of the objective. */
  record Entry(Column column, double value, long line) {}

  private final SourceLines lines;
  private final Map<String, Column> columns = new LinkedHashMap<>();
  private final Map<String, QuadraticProgram.Row> rows = new LinkedHashMap<>();
  private final Map<Long, QuadraticProgram.Product> products = new LinkedHashMap<>();
  private final boolean addsRepeats;

  /** {@code addsRepeats} says whether a variable may have several entries in one row. */
  ProgramBuilder(SourceLines lines, boolean addsRepeats) {
    this.lines = lines;
    this.addsRepeats = addsRepeats;
  }

  @Nullable Column find(String name) {
    return columns.get(name);
  }

  /** The variable of this name, which is added if it is new. */
  Column column(String name, long line) {
    Column column = columns.get(name);
    if (column == null) {
      if (columns.size() == Limits.DIMENSION) {
        throw lines.fault(line, "more than the limit of " + Text.count(columns.size(), "variable"));
      }
      column = new Column(name, columns.size(), line);
      columns.put(name, column);
    }
    return column;
  }

  Collection<Column> columns() {
    return Collections.unmodifiableCollection(columns.values());
  }

  int rowCount() {
    return rows.size();
  }

  void setLower(Column column, double value, long line) {
    checkLimits(column.name, value, Double.POSITIVE_INFINITY, line);
    if (column.lowerLine > 0 && column.lower != value) {
      lines.warn(line, quote(column.name), "has two lower bounds; the later one holds");
    }
    column.lower = value;
    column.lowerLine = line;
  }

  void setUpper(Column column, double value, long line) {
    checkLimits(column.name, Double.NEGATIVE_INFINITY, value, line);
    if (column.upperLine > 0 && column.upper != value) {
      lines.warn(line, quote(column.name), "has two upper bounds; the later one holds");
    }
    column.upper = value;
    column.upperLine = line;
  }

  /** Takes an integer or binary variable as continuous, with a warning. */
  void relax(Column column, boolean binary, long line) {
    if (!column.isInteger) {
      lines.warn(
          line,
          quote(column.name),
          "is integer, and is taken as continuous under 'integers: relax'; its value may be a fraction, and the objective is then only a bound");
    }
    column.isInteger = true;
    column.isBinary |= binary;
  }

  private void checkLimits(String name, double lower, double upper, long line) {
    if (!(lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY)) {
      throw lines.fault(line, quote(name) + " has an infinite limit that no value can meet");
    }
  }

  void setCosts(List<Entry> entries) {
    for (Entry entry : merged(entries, "the objective")) {
      entry.column.cost = entry.value;
    }
  }

  /** Adds coefficient·a·b to the objective. */
  void addProduct(Column a, Column b, double coefficient, long line) {
    int first = Math.min(a.index, b.index);
    int second = Math.max(a.index, b.index);
    products.merge(
        pair(first, second),
        new QuadraticProgram.Product(first, second, coefficient, line),
        (old, added) ->
            new QuadraticProgram.Product(
                first, second, old.coefficient() + coefficient, old.line()));
  }

  /** A key for an ordered pair of variables. */
  static long pair(int first, int second) {
    return (long) first * Limits.DIMENSION + second;
  }

  void addRow(String name, List<Entry> entries, double lower, double upper, long line) {
    QuadraticProgram.Row earlier = rows.get(name);
    if (earlier != null) {
      throw lines.fault(line, duplicateRow(name, earlier.line()));
    }
    checkLimits(name, lower, upper, line);
    int[] indices = new int[entries.size()];
    double[] values = new double[entries.size()];
    int count = 0;
    for (Entry entry : merged(entries, "row " + quote(name))) {
      if (entry.value != 0) {
        indices[count] = entry.column.index;
        values[count++] = entry.value;
      }
    }
    indices = Arrays.copyOf(indices, count);
    rows.put(
        name,
        new QuadraticProgram.Row(name, indices, Arrays.copyOf(values, count), lower, upper, line));
  }

  static String duplicateRow(String name, long earlierLine) {
    return "duplicate row name " + quote(name) + ", which line " + earlierLine + " has already";
  }

  /** The entries in rising columns, with one for each. */
  private List<Entry> merged(List<Entry> entries, String row) {
    List<Entry> sorted = new ArrayList<>(entries);
    sorted.sort(Comparator.comparingInt(entry -> entry.column.index));
    List<Entry> merged = new ArrayList<>(sorted.size());
    for (Entry entry : sorted) {
      int last = merged.size() - 1;
      if (last < 0 || merged.get(last).column.index != entry.column.index) {
        merged.add(entry);
        continue;
      }
      String subject = quote(entry.column.name) + " in " + row;
      if (!addsRepeats) {
        throw lines.fault(entry.line, "duplicate entry for " + subject);
      }
      lines.note(entry.line, subject, "occurs more than once; its coefficients are added");
      merged.set(last, new Entry(entry.column, merged.get(last).value + entry.value, entry.line));
    }
    return merged;
  }

  QuadraticProgram build(boolean maximises, double constant) {
    return new QuadraticProgram(
        maximises,
        constant,
        columns.values().stream().map(Column::variable).toList(),
        products.values().stream().filter(product -> product.coefficient() != 0).toList(),
        List.copyOf(rows.values()));
  }
}
