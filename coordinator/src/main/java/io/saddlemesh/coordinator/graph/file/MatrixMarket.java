package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.file.EdgeRows.Row;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a square Matrix Market file, sparse or dense. Its nodes are called 1, 2, 3 and so on. */
final class MatrixMarket {
  private static final Pattern BANNER =
      Pattern.compile(
          "(?i)\\s*+%%?MatrixMarket\\s++matrix\\s++(coordinate|array)\\s++(real|double|integer|unsigned-integer|pattern)\\s++(general|symmetric)");

  private final GraphListing listing;
  private final MatrixEntries entries;
  private final Row sizes;
  private final int size;

  /** For the sparse entries off the diagonal, whether they lie above it. */
  private final Set<Boolean> sides = new HashSet<>();

  private MatrixMarket(Row sizes, GraphListing listing) {
    this.listing = listing;
    this.entries = new MatrixEntries(listing);
    this.sizes = sizes;
    this.size = listing.whole(sizes.line(), sizes.field(0), 1, Graph.MOST_AGENTS);
  }

  static void read(String text, GraphListing listing) {
    Matcher banner = BANNER.matcher(text);
    List<Row> rows = EdgeRows.splitAtBlanks(text);
    if (!banner.lookingAt() || rows.isEmpty()) {
      throw listing.error(
          1,
          "a Matrix Market file must hold a real, integer or pattern matrix that is general or symmetric, and its size");
    }
    MatrixMarket matrix = new MatrixMarket(rows.get(0), listing);
    if (!rows.get(0).field(0).equals(rows.get(0).field(1))) {
      throw listing.error(rows.get(0).line(), "an adjacency matrix has as many rows as columns");
    }
    boolean symmetric = banner.group(3).equalsIgnoreCase("symmetric");
    Set<String> nodes = new LinkedHashSet<>();
    if (banner.group(1).equalsIgnoreCase("array")) {
      matrix.dense(rows.subList(1, rows.size()), symmetric);
    } else {
      // Shares of a data file follow the agents' order, which is that of their first mention.
      nodes.add(Integer.toString(matrix.size));
      matrix.sparse(
          rows.subList(1, rows.size()), banner.group(2).equalsIgnoreCase("pattern") ? 2 : 3, nodes);
      if (!symmetric && matrix.sides.size() == 1 && !listing.keepsDirection()) {
        symmetric = true;
        listing.note(
            Notes.warning(
                "the matrix is general but has only one triangle, which is read as undirected edges"));
      }
    }
    IntStream.rangeClosed(1, matrix.size).forEach(node -> nodes.add(Integer.toString(node)));
    nodes.forEach(node -> listing.node(rows.get(0).line(), node, ""));
    matrix.entries.finish(symmetric);
  }

  private void sparse(List<Row> rows, int fields, Set<String> mentioned) {
    requireCount(listing.whole(sizes.line(), sizes.field(2), 0, Graph.MOST_EDGES), rows.size());
    for (Row row : rows) {
      if (row.fields().size() != fields) {
        throw listing.error(row.line(), "an entry of this matrix has " + fields + " fields");
      }
      String from = Integer.toString(listing.whole(row.line(), row.field(0), 1, size));
      String to = Integer.toString(listing.whole(row.line(), row.field(1), 1, size));
      mentioned.addAll(List.of(from, to));
      if (fields == 3 && MatrixEntries.isZero(row.field(2))) {
        listing.edge(row.line(), from, to, row.field(2), false);
      } else {
        entries.add(row.line(), from, to, row.field(2));
        if (!from.equals(to)) {
          sides.add(Integer.parseInt(from) < Integer.parseInt(to));
        }
      }
    }
  }

  /** The entries go column by column; those of a symmetric matrix from the diagonal down. */
  private void dense(List<Row> rows, boolean symmetric) {
    requireCount(
        symmetric ? size * (size + 1L) / 2 : (long) size * size,
        rows.stream().mapToLong(row -> row.fields().size()).sum());
    int i = 1;
    int j = 1;
    for (Row row : rows) {
      for (String value : row.fields()) {
        if (!MatrixEntries.isZero(value)) {
          entries.add(row.line(), Integer.toString(i), Integer.toString(j), value);
        }
        if (++i > size) {
          j++;
          i = symmetric ? j : 1;
        }
      }
    }
  }

  private void requireCount(long stated, long found) {
    if (stated != found) {
      throw listing.error(
          sizes.line(),
          "this line calls for "
              + Text.count(stated, "value")
              + ", but the file has "
              + Text.grouped(found));
    }
  }
}
