package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.coordinator.graph.Graph;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits the lines of an edge list, an adjacency list or a matrix into fields, finding out what
 * separates them.
 */
final class EdgeRows {
  private static final char BLANKS = ' ';
  private static final int SAMPLE = 1_000;
  private static final Pattern DICT_WEIGHT =
      Pattern.compile("['\"]weight['\"]+\\s*:\\s*(?:[\\w.]+\\()?['\"]*([^,})'\"]*)");

  /** The fields of one line. NetworkX's dictionary of attributes is reduced to its weight. */
  record Row(int line, List<String> fields) {
    String field(int column) {
      return column >= 0 && column < fields.size() ? fields.get(column) : "";
    }
  }

  private EdgeRows() {}

  /** The rows that are neither blank nor comments. */
  static List<Row> split(String text) {
    char separator = separator(text.lines().filter(EdgeRows::isContent).limit(SAMPLE).toList());
    return split(text, separator);
  }

  /** The same for a format in which only blanks separate the fields. */
  static List<Row> splitAtBlanks(String text) {
    return split(text, BLANKS);
  }

  static List<Row> split(String text, char separator) {
    List<Row> rows = new ArrayList<>();
    Iterator<String> lines = text.lines().iterator();
    for (int number = 1; lines.hasNext() && rows.size() <= Graph.MOST_EDGES + SAMPLE; number++) {
      String line = lines.next();
      List<String> fields = isContent(line) ? fields(line, separator) : List.of();
      if (!fields.isEmpty()) {
        rows.add(new Row(number, fields));
      }
    }
    return rows;
  }

  /** Spreadsheets leave empty columns for spacing. */
  static List<Row> withoutEmptyColumns(List<Row> rows) {
    BitSet used = new BitSet();
    for (Row row : rows) {
      for (int column = 0; column < row.fields().size(); column++) {
        used.set(column, used.get(column) || !row.field(column).isEmpty());
      }
    }
    if (used.cardinality() < used.length()) {
      rows.replaceAll(
          row ->
              new Row(
                  row.line(),
                  used.stream()
                      .takeWhile(column -> column < row.fields().size())
                      .mapToObj(row::field)
                      .toList()));
    }
    return rows;
  }

  private static boolean isContent(String line) {
    String text = line.strip();
    return !(text.isEmpty()
        || text.startsWith("#")
        || text.startsWith("%")
        || text.startsWith("//")
        || text.startsWith("```")
        || (text.length() == 5 && text.startsWith("sep=")));
  }

  /** The separator that makes an edge of the most lines. Blanks lose a tie: names may hold them. */
  private static char separator(List<String> lines) {
    char best = BLANKS;
    long most = 0;
    for (char candidate : new char[] {'\t', ';', '|', ',', BLANKS}) {
      long edges = lines.stream().filter(line -> isEdge(line, candidate)).count();
      if (edges > most) {
        most = edges;
        best = candidate;
      }
    }
    return best;
  }

  private static boolean isEdge(String line, char separator) {
    List<String> fields = fields(line, separator);
    if (fields.size() < 2) {
      return false;
    }
    List<String> words = fields(line, BLANKS);
    if (separator == BLANKS) {
      return words.size() == 2 || GraphListing.isNumber(words.get(2));
    }
    // In "a b 0,5" and "1 2<tab>0.5", the candidate only sets off the weight or its decimals.
    boolean weighted = words.size() == 3 && GraphListing.isNumber(words.get(2));
    return !(weighted && fields.size() == 2 && GraphListing.isNumber(fields.get(1)));
  }

  private static List<String> fields(String line, char separator) {
    List<String> fields = new ArrayList<>();
    int at = skipPadding(line, 0, separator);
    while (at < line.length() && !startsComment(line, at)) {
      if (fields.size() >= 2 && line.charAt(at) == '{') {
        fields.add(dictionaryWeight(line.substring(at)));
        break;
      }
      int end = endOfField(line, at, separator);
      fields.add(unquote(line.substring(at, end).replace('\u00a0', ' ').strip()));
      boolean separated =
          separator != BLANKS && end < line.length() && line.charAt(end) == separator;
      at = skipPadding(line, separated ? end + 1 : end, separator);
    }
    while (!fields.isEmpty() && fields.get(fields.size() - 1).isEmpty()) {
      fields.remove(fields.size() - 1);
    }
    return fields;
  }

  private static int endOfField(String line, int start, char separator) {
    int at = start;
    while (at < line.length()
        && !startsComment(line, at)
        && (separator == BLANKS ? !isBlank(line.charAt(at)) : line.charAt(at) != separator)) {
      boolean mayOpen = at == start || isBlank(line.charAt(at - 1)) || line.charAt(at) == '"';
      at = 1 + (mayOpen ? Math.max(at, closer(line, at)) : at);
    }
    return at;
  }

  /** Where a quote, a tuple such as NetworkX's {@code (0, 1)} or a dictionary ends; else -1. */
  private static int closer(String line, int start) {
    int kind = "\"({".indexOf(line.charAt(start));
    int close = kind < 0 ? -1 : line.indexOf("\")}".charAt(kind), start + 1);
    while (close > 0 && line.startsWith("\"\"", close)) {
      close = line.indexOf('"', close + 2);
    }
    return close;
  }

  /** A # after a blank starts a comment, except in a name such as "Unit #2". */
  private static boolean startsComment(String line, int at) {
    return line.charAt(at) == '#'
        && at > 0
        && isBlank(line.charAt(at - 1))
        && !(at + 1 < line.length() && Character.isDigit(line.charAt(at + 1)));
  }

  private static int skipPadding(String line, int start, char separator) {
    int at = start;
    while (at < line.length()
        && isBlank(line.charAt(at))
        && (separator == BLANKS || line.charAt(at) != separator)) {
      at++;
    }
    return at;
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || c == '\u00a0';
  }

  private static String unquote(String field) {
    if (field.length() < 2 || !field.startsWith("\"") || !field.endsWith("\"")) {
      return field;
    }
    String inner = field.substring(1, field.length() - 1).replace("\"\"", "\"").strip();
    return inner.startsWith("{") ? dictionaryWeight(inner) : inner;
  }

  private static String dictionaryWeight(String dictionary) {
    Matcher weight = DICT_WEIGHT.matcher(dictionary);
    return weight.find() ? weight.group(1).strip() : "";
  }
}
