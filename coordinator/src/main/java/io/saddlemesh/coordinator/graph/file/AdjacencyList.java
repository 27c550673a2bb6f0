package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.coordinator.graph.file.EdgeRows.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads lines of a node and its neighbours: {@code a b c} as NetworkX writes, or {@code a: b, c}.
 */
final class AdjacencyList {
  private static final Pattern COLON =
      Pattern.compile("(?m)^(\\h*+[^\\s#%/:{][^:,;|{\\t\\v]*+):(?=\\s|$)");

  private AdjacencyList() {}

  /** Reads the rows if they are evidently an adjacency list, and says whether they were. */
  static boolean readIfList(String text, List<Row> rows, GraphListing listing) {
    boolean list = hasColons(text, rows) || isEvident(rows, listing);
    if (list) {
      read(text, rows, listing);
    }
    return list;
  }

  /**
   * Whether every line starts with its own name and a colon. Edges between names such as "Line:
   * North" have two.
   */
  private static boolean hasColons(String text, List<Row> rows) {
    return COLON.matcher(text).results().map(node -> node.group(1)).distinct().count()
            == rows.size()
        && rows.stream().noneMatch(row -> row.field(1).contains(": "));
  }

  /** Whether every node has one line of its own, and the lines cannot well be edges. */
  private static boolean isEvident(List<Row> rows, GraphListing listing) {
    Set<String> nodes = new HashSet<>();
    if (!rows.stream().allMatch(row -> nodes.add(row.field(0)))
        || !rows.stream()
            .allMatch(
                row ->
                    nodes.containsAll(row.fields())
                        && Set.copyOf(row.fields()).size() == row.fields().size())
        || rows.stream().allMatch(row -> row.fields().size() == 2)
        || rows.stream().allMatch(row -> row.fields().size() == 1)) {
      return false;
    }
    boolean mayBeEdges =
        rows.stream()
            .allMatch(
                row ->
                    row.fields().size() == 2
                        || (row.fields().size() > 2 && listing.ignoresWeights())
                        || (row.fields().size() == 3 && GraphListing.isNumber(row.field(2))));
    Set<List<String>> arcs = arcs(rows);
    if (mayBeEdges
        && arcs.stream().allMatch(arc -> arcs.contains(List.of(arc.get(1), arc.get(0))))) {
      throw listing.error(
          rows.get(0).line(),
          "these lines may be nodes with their neighbours, or edges with weights; set 'format: adjacency-list' or 'format: edge-list' under 'graph'");
    }
    return !mayBeEdges;
  }

  private static Set<List<String>> arcs(List<Row> rows) {
    return rows.stream()
        .flatMap(row -> row.fields().stream().skip(1).map(other -> List.of(row.field(0), other)))
        .collect(Collectors.toSet());
  }

  /** Each edge is listed at one of its ends, or at both. A mix of the two is a directed graph. */
  static void read(String text, List<Row> split, GraphListing listing) {
    List<Row> rows = hasColons(text, split) ? splitAtColons(text) : split;
    Set<List<String>> arcs = arcs(rows);
    boolean bothEnds =
        arcs.stream()
            .anyMatch(
                arc ->
                    !arc.get(0).equals(arc.get(1))
                        && arcs.contains(List.of(arc.get(1), arc.get(0))));
    Set<String> nodes = new HashSet<>();
    MatrixEntries entries = new MatrixEntries(listing);
    for (Row row : rows) {
      for (int at = 0; at < row.fields().size(); at++) {
        String name = row.field(at);
        if (name.isEmpty() || name.startsWith("{") || Arrows.isArrow(name)) {
          throw listing.error(
              row.line(),
              "a line of an adjacency list holds only names: a node, then its neighbours");
        }
        if (nodes.add(name)) {
          listing.node(row.line(), name, "");
        }
        if (at > 0) {
          entries.add(row.line(), row.field(0), name, "");
        }
      }
    }
    entries.finish(!bothEnds && !listing.keepsDirection());
    listing.note("the file is read as an adjacency list: on each line a node, then its neighbours");
  }

  /**
   * Neighbours are set off by commas or semicolons if the file has any or a name has a blank, and
   * else by blanks.
   */
  private static List<Row> splitAtColons(String text) {
    String lines = text.replaceAll("[\\[\\]]", "");
    boolean spaced =
        COLON.matcher(lines).results().anyMatch(node -> node.group(1).strip().contains(" "));
    List<Row> words = EdgeRows.splitAtBlanks(lines);
    String separator = holds(words, ";") ? ";" : spaced || holds(words, ",") ? "," : " ";
    String joined =
        COLON
            .matcher(lines)
            .replaceAll(
                node ->
                    Matcher.quoteReplacement(
                        '"' + node.group(1).strip().replace("\"", "") + '"' + separator));
    return EdgeRows.split(joined, separator.charAt(0));
  }

  private static boolean holds(List<Row> rows, String mark) {
    return rows.stream()
        .flatMap(row -> row.fields().stream())
        .anyMatch(word -> word.contains(mark));
  }
}
