package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.coordinator.graph.Graph;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns the entries of an adjacency matrix into edges. An entry without its mirror is directed. */
final class MatrixEntries {
  private record Entry(int line, String weight) {}

  private final GraphListing listing;
  private final Map<List<String>, Entry> entries = new LinkedHashMap<>();

  MatrixEntries(GraphListing listing) {
    this.listing = listing;
  }

  /** Whether a cell is empty or a zero. */
  static boolean isZero(String cell) {
    return cell.isEmpty()
        || cell.equals("0")
        || cell.matches("[-+]?(0++[.,]?0*+|[.,]0++)([eE][-+]?\\d++)?");
  }

  void add(int line, String row, String column, String weight) {
    Entry earlier = entries.putIfAbsent(List.of(row, column), new Entry(line, weight));
    if (earlier != null) {
      listing.edge(line, row, column, weight, listing.keepsDirection());
    }
    listing.at(line, () -> Graph.checkSize(0, entries.size() / 2));
  }

  /**
   * Lists the edges.
   *
   * @param symmetric whether an entry stands for its mirror too
   */
  void finish(boolean symmetric) {
    Set<List<String>> listed = new HashSet<>();
    entries.forEach(
        (ends, entry) -> {
          List<String> back = List.of(ends.get(1), ends.get(0));
          Entry mirror = entries.get(back);
          if (listing.keepsDirection() && !symmetric) {
            listing.edge(entry.line(), ends.get(0), ends.get(1), entry.weight(), true);
          } else if (mirror == null
              || !listed.contains(back)
              || !mirror.weight().equals(entry.weight())) {
            listing.edge(
                entry.line(),
                ends.get(0),
                ends.get(1),
                entry.weight(),
                mirror == null && !symmetric);
            listed.add(ends);
          }
        });
  }
}
