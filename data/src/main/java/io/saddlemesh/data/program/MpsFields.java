package io.saddlemesh.data.program;

import static io.saddlemesh.data.program.SourceLines.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import java.util.function.Predicate;

/**
 * Splits the data lines of fixed or free MPS into the same fields. A name that a line leaves out,
 * of a column or a set, is an empty field.
 */
final class MpsFields {
  /**
   * Where the six fields of fixed MPS start, from 0. Numbers may be wider than the standard's 12
   * characters.
   */
  private static final int[] STARTS = {1, 4, 14, 23, 39, 48};

  /** Where they end. All between an end and the next start is blank. */
  private static final int[] ENDS = {3, 12, 22, 38, 47, Integer.MAX_VALUE};

  private final SourceLines lines;
  private final boolean fixed;
  private final Predicate<String> isDeclared;

  /** {@code isDeclared} tells a row or column whose name starts with $ from a comment. */
  MpsFields(SourceLines lines, boolean fixed, Predicate<String> isDeclared) {
    this.lines = lines;
    this.fixed = fixed;
    this.isDeclared = isDeclared;
  }

  static List<String> words(String line) {
    List<String> words = new ArrayList<>();
    for (StringTokenizer tokens = new StringTokenizer(line); tokens.hasMoreTokens(); ) {
      words.add(tokens.nextToken());
    }
    return words;
  }

  /** The type and the name of a row. */
  List<String> row(String line) {
    List<String> fields = split(line, true);
    // Gurobi and CPLEX put a priority, a weight and two tolerances after each objective.
    if (fields.size() == 6 && fields.get(0).equals("N")) {
      throw lines.fault(Unsupported.OBJECTIVES.cause());
    }
    return require(fields.size() == 2, fields, "a row's type and name");
  }

  /** A name, then one or two pairs of a name and a number. Only a set's name is optional. */
  List<String> pairs(String line, boolean ofSet) {
    List<String> fields = split(line, false);
    if (!fixed && ofSet && fields.size() % 2 == 0) {
      fields.add(0, "");
    }
    boolean fits = fields.size() == 3 || fields.size() == 5;
    return require(fits, fields, "a name, then one or two names with a number each");
  }

  /** A bound's type, set and column, and its value if there is one. */
  List<String> bound(String line) {
    List<String> fields = split(line, true);
    if (!fixed && fields.size() > 1) {
      boolean valued = !fields.get(0).matches("(?i)FR|MI|PL|BV|SC");
      if (fields.size() == (valued ? 3 : 2)) {
        fields.add(1, "");
      }
    }
    boolean fits = (fields.size() == 3 || fields.size() == 4) && !fields.get(2).isEmpty();
    return require(fits, fields, "a bound's type, set, column and value");
  }

  private List<String> require(boolean fits, List<String> fields, String expected) {
    if (!fits) {
      String found = quote(String.join(" ", fields).strip());
      throw lines.fault("expected " + expected + ", but found " + found);
    }
    return fields;
  }

  private List<String> split(String line, boolean typed) {
    String text = line.indexOf('$') < 0 ? line : withoutComment(line);
    if (!fixed) {
      return words(text);
    }
    List<String> fields = new ArrayList<>();
    int end = 0;
    for (int i = typed ? 0 : 1; i < STARTS.length; end = ENDS[i++]) {
      if (!slice(text, end, STARTS[i]).isEmpty() || text.indexOf('\t') >= 0) {
        throw lines.fault("the line does not keep to the columns of fixed MPS, as those above do");
      }
      String field = slice(text, STARTS[i], ENDS[i]);
      if (field.indexOf(' ') >= 0) {
        lines.note(lines.number(), quote(field), "is one name, by the columns of fixed MPS");
      }
      fields.add(field);
    }
    while (!fields.isEmpty() && fields.get(fields.size() - 1).isEmpty()) {
      fields.remove(fields.size() - 1);
    }
    return fields;
  }

  private static String slice(String text, int from, int to) {
    return text.substring(Math.min(from, text.length()), Math.min(to, text.length())).strip();
  }

  /** From the third word on, one that starts with $ begins a comment. */
  private String withoutComment(String line) {
    int at = 0;
    int count = 0;
    for (String word : words(line)) {
      at = line.indexOf(word, at);
      if (++count >= 3 && word.startsWith("$") && !isDeclared.test(word)) {
        return line.substring(0, at);
      }
      at += word.length();
    }
    return line;
  }
}
