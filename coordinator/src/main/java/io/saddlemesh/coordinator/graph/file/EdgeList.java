package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.common.Notes;
import io.saddlemesh.coordinator.graph.file.EdgeRows.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads lines of two names and an optional weight, below an optional header. */
final class EdgeList {
  private static final String END = "(_?(node|bus|id|vertex|agent|name))?";
  private static final String NUMBERED = "(node|bus|vertex|id|v|x|col|column|name)_?";
  private static final String FROM =
      "(source|src|from|start|origin|tail)" + END + "|fbus|u|i|" + NUMBERED + "[1a]";
  private static final String TO =
      "(target|dst|dest|destination|to|end|head)" + END + "|tbus|v|j|" + NUMBERED + "[2b]";
  private static final String WEIGHT = "weights?|w|value";
  private static final String OTHER_FORMATS =
      "'format: adjacency-list' or 'format: adjacency-matrix' under 'graph'";
  static final int MOST_TITLE_LINES = 5;

  /** The positions of the columns; -1 for one that is absent. */
  private record Columns(int from, int to, int weight, int type, int count) {}

  private final GraphListing listing;
  private final List<Row> rows;

  private EdgeList(GraphListing listing, List<Row> rows) {
    this.listing = listing;
    this.rows = rows;
  }

  /**
   * Reads the edges.
   *
   * @param header whether the first row names the columns; null to find out
   */
  static void read(List<Row> rows, @Nullable Boolean header, GraphListing listing) {
    new EdgeList(listing, Arrows.loosen(EdgeRows.withoutEmptyColumns(rows))).read(header);
  }

  private void read(@Nullable Boolean stated) {
    int header = stated == null ? findHeader() : stated ? 0 : -1;
    Columns columns = new Columns(0, 1, 2, -1, 3);
    int start = header + 1;
    if (header >= 0) {
      columns = columns(header);
      listing.note(
          "line "
              + rows.get(header).line()
              + " is taken as the header"
              + (header > 0 ? ", and the text above it as a title" : ""));
    } else {
      start = passTitle();
    }
    List<Row> body = rows.subList(start, rows.size());
    EdgeListDoubts.check(
        body, columns.from(), columns.to(), header >= 0 || stated != null, listing);
    for (Row row : body) {
      if (Arrows.joins(row)
          && (header < 0
              || row.fields().size() > columns.count()
              || Arrows.isArrow(row.field(columns.to())))) {
        Arrows.read(row, listing);
        continue;
      }
      if (row.field(columns.from()).isEmpty() || row.field(columns.to()).isEmpty()) {
        throw listing.error(
            row.line(),
            "an edge needs two names, as in 'a b' or 'a,b,0.5'; start a title or remark with #, and for another kind of file set "
                + OTHER_FORMATS);
      }
      if (row.fields().size() > columns.count() && !listing.ignoresWeights()) {
        throw listing.error(
            row.line(),
            "this line has "
                + row.fields().size()
                + " fields, but an edge has at most "
                + columns.count()
                + ". If the file is not a list of edges, set "
                + OTHER_FORMATS
                + ". If it is, put a name with spaces in quotes, and start a remark with #. For more columns add a header (source, target, weight), or set 'weights: ignore' under 'graph' to read the first two only");
      }
      String type = row.field(columns.type());
      boolean directed =
          type.equalsIgnoreCase("directed")
              || (listing.keepsDirection() && !type.equalsIgnoreCase("undirected"));
      listing.edge(
          row.line(),
          row.field(columns.from()),
          row.field(columns.to()),
          row.field(columns.weight()),
          directed);
    }
  }

  /** Passes first lines that cannot be edges and name no node, and returns how many there are. */
  private int passTitle() {
    int titles = 0;
    while (titles < Math.min(MOST_TITLE_LINES, rows.size() - 1) && !mayBeEdge(rows.get(titles))) {
      titles++;
    }
    if (titles == 0 || !mayBeEdge(rows.get(titles)) || !isApart(titles - 1)) {
      return 0;
    }
    // An edge from a name with spaces ends in a node or in NetworkX's attributes.
    for (Row title : rows.subList(0, titles)) {
      String last = title.field(title.fields().size() - 1);
      if (last.endsWith("}")
          || (!GraphListing.isNumber(last)
              && rows.stream()
                  .skip(titles)
                  .anyMatch(row -> last.equals(row.field(0)) || last.equals(row.field(1))))) {
        return 0;
      }
    }
    listing.note(
        Notes.warning(
            "the text above line "
                + rows.get(titles).line()
                + " is left out as a title; 'skip' under 'graph' confirms that"));
    return titles;
  }

  private boolean mayBeEdge(Row row) {
    int count = row.fields().size();
    return count == 2
        || Arrows.joins(row)
        || (count > 2 && (listing.ignoresWeights() || GraphListing.isNumber(row.field(2))));
  }

  /**
   * Finds the header, or returns -1. Taking an edge for a header would lose it in silence, so a
   * header has to look like one and use words that name no node.
   */
  private int findHeader() {
    for (int at = 0; at < Math.min(MOST_TITLE_LINES + 1, rows.size()); at++) {
      Row row = rows.get(at);
      // A lone line "i j" is an edge, but "source target" is a header without any.
      boolean letters = at == rows.size() - 1 && row.field(0).length() < 3;
      if (namesBothEnds(row) && isApart(at) && !letters) {
        return at;
      }
    }
    if (rows.size() < 2) {
      return -1;
    }
    List<String> first = rows.get(0).fields();
    if (first.equals(List.of("", "0", "1")) || first.equals(List.of("", "0", "1", "2"))) {
      return 0;
    }
    // The words of a title may stand above numbers too, but only a header is as wide as the rows.
    int found = -1;
    for (int at = 0; at < Math.min(MOST_TITLE_LINES + 1, rows.size() - 1); at++) {
      boolean wide = rows.get(at).fields().size() == rows.get(at + 1).fields().size();
      if ((wide || (at == 0 && rows.get(0).fields().size() > 1))
          && hasWordAboveNumbers(at)
          && isApart(at)) {
        found = at;
      }
    }
    return found;
  }

  private boolean hasWordAboveNumbers(int at) {
    Row row = rows.get(at);
    List<Row> rest = rows.subList(at + 1, rows.size());
    return !Arrows.joins(row)
        && IntStream.range(0, row.fields().size())
            .anyMatch(
                column -> !GraphListing.isNumber(row.field(column)) && isNumeric(rest, column));
  }

  static boolean namesBothEnds(Row row) {
    return column(row, FROM) >= 0 && column(row, TO) >= 0;
  }

  private static boolean isNumeric(List<Row> rows, int column) {
    return rows.stream().allMatch(row -> GraphListing.isNumber(row.field(column)));
  }

  /** Whether the rows up to this one name no node that the rows below have. */
  private boolean isApart(int header) {
    Set<String> words = new HashSet<>();
    for (Row row : rows.subList(0, header + 1)) {
      words.addAll(List.of(row.field(0), row.field(1)));
    }
    words.remove("");
    return rows.stream()
        .skip(header + 1L)
        .noneMatch(row -> words.contains(row.field(0)) || words.contains(row.field(1)));
  }

  private Columns columns(int at) {
    Row header = rows.get(at);
    int count = header.fields().size();
    List<Row> rest = rows.subList(at + 1, rows.size());
    if (!rest.isEmpty() && hasRowNames(rest, count)) {
      if (count == 2 && isNumeric(rest, 2)) {
        throw listing.error(
            header.line(),
            "the header names two columns, but the rows have three, which may be row numbers or weights; give every column a name");
      }
      header =
          new Row(header.line(), Stream.concat(Stream.of(""), header.fields().stream()).toList());
      count++;
    }
    int index = header.field(0).isEmpty() || header.field(0).equals("Unnamed: 0") ? 1 : 0;
    int from = namesBothEnds(header) ? column(header, FROM) : index;
    int to = namesBothEnds(header) ? column(header, TO) : index + 1;
    int weight = column(header, WEIGHT);
    if (weight == from || weight == to) {
      throw listing.error(
          header.line(),
          "the column '"
              + header.field(weight)
              + "' would be an end of the edges; call the two ends source and target");
    }
    int third = index + 2;
    // A title that was taken for the header says nothing of how wide the rows are.
    boolean lastColumn =
        count <= third + 1
            || (!namesBothEnds(header)
                && rest.stream().allMatch(row -> row.fields().size() <= third + 1));
    if (weight < 0
        && lastColumn
        && Math.max(from, to) < third
        && isNumeric(rest, third)
        && column(header, "id|key") != third) {
      weight = third;
    }
    for (int column = index; weight < 0 && column < count && !listing.ignoresWeights(); column++) {
      if (column != from
          && column != to
          && column != column(header, "id|key")
          && isNumeric(rest, column)) {
        listing.note(
            "the column '"
                + header.field(column)
                + "' is not used; call it weight if it holds the weights");
      }
    }
    return new Columns(from, to, weight, column(header, "type"), Math.max(count, weight + 1));
  }

  /** R writes row numbers without a heading, so that every row is longer than the header. */
  private static boolean hasRowNames(List<Row> rows, int named) {
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i).fields().size() != named + 1
          || !rows.get(i).field(0).equals(Integer.toString(i + 1))) {
        return false;
      }
    }
    return true;
  }

  private static int column(Row header, String names) {
    for (int column = 0; column < header.fields().size(); column++) {
      if (header
          .field(column)
          .toLowerCase(Locale.ROOT)
          .replaceAll("[ .-]", "_")
          .replace("node_id", "node")
          .replace("nodeid", "node")
          .matches(names)) {
        return column;
      }
    }
    return -1;
  }
}
