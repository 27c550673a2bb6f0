package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.common.Notes;
import io.saddlemesh.coordinator.graph.file.EdgeRows.Row;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Spots lines that read as edges but are likely something else. */
final class EdgeListDoubts {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum):?");
  private static final Pattern LINKING_WORD = Pattern.compile("(?i)to|and|pp|with");

  private EdgeListDoubts() {}

  /**
   * Refuses such lines, or warns of them.
   *
   * @param from the field of one end; {@code to} is that of the other
   * @param settled whether it is known that the first row is not a header
   */
  static void check(List<Row> all, int from, int to, boolean settled, GraphListing listing) {
    List<Row> rows = all.stream().filter(row -> !Arrows.joins(row)).toList();
    for (Row row : rows) {
      for (String name : List.of(row.field(from), row.field(to))) {
        if (name.startsWith("\"") && name.indexOf('"', 1) < 0) {
          throw listing.error(row.line(), "a quote opens here and is not closed on this line");
        }
        if (name.equals("{}") || name.startsWith("{'") || Arrows.isArrow(name)) {
          throw listing.error(
              row.line(), "'" + name + "' stands where an edge needs the name of a node");
        }
      }
    }
    if (rows.size() < 2) {
      return;
    }
    Row first = rows.get(0);
    Row last = rows.get(rows.size() - 1);
    Set<String> belowFirst = names(rows.subList(1, rows.size()), from, to);
    if (!settled
        && !belowFirst.contains(first.field(from))
        && !belowFirst.contains(first.field(to))) {
      warn(
          first,
          "shares no name with the others; if it is a header or a title, set 'header: true' or 'skip'",
          listing);
    }
    if (!settled
        && first.fields().size() == 2
        && first.field(0).equals(Integer.toString(belowFirst.size()))
        && first.field(1).equals(Integer.toString(rows.size() - 1))) {
      warn(
          first,
          "is read as an edge, but may give the numbers of nodes and edges; 'skip' leaves it out",
          listing);
    }
    if (TOTAL.matcher(last.field(from)).matches()
        && !names(rows.subList(0, rows.size() - 1), from, to).contains(last.field(from))) {
      warn(last, "is read as an edge, but may be a row of totals", listing);
    }
    if (rows.stream()
        .allMatch(
            row -> row.fields().size() == 3 && LINKING_WORD.matcher(row.field(1)).matches())) {
      warn(
          first,
          "and all below it are read as edges to a node called '"
              + first.field(1)
              + "'; write an edge as 'a b'",
          listing);
    }
    if (!settled && mayBeNeighbours(rows) && !listing.ignoresWeights()) {
      warn(
          first,
          "and those below it are read as edges, some with weights; if they are nodes with their neighbours, set 'format: adjacency-list'",
          listing);
    }
  }

  private static boolean mayBeNeighbours(List<Row> rows) {
    return rows.stream().map(row -> row.fields().size()).distinct().count() > 1
        && rows.stream().map(row -> row.field(0)).distinct().count() == rows.size()
        && rows.stream()
            .flatMap(row -> row.fields().stream())
            .allMatch(field -> field.matches("\\d+"));
  }

  private static Set<String> names(List<Row> rows, int from, int to) {
    return rows.stream()
        .flatMap(row -> Stream.of(row.field(from), row.field(to)))
        .collect(Collectors.toSet());
  }

  private static void warn(Row row, String doubt, GraphListing listing) {
    listing.note(Notes.warning("line " + row.line() + " " + doubt));
  }
}
