package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.file.EdgeRows.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Reads a Pajek network: numbered vertices with labels, then edges, arcs, their lists or a matrix.
 */
final class Pajek {
  private final GraphListing listing;
  private final Map<Integer, Row> vertices = new HashMap<>();
  private final List<Row> matrix = new ArrayList<>();
  private int size;
  private int sizeLine;

  private Pajek(GraphListing listing) {
    this.listing = listing;
  }

  static void read(String text, GraphListing listing) {
    Pajek pajek = new Pajek(listing);
    String section = "";
    for (Row row : EdgeRows.splitAtBlanks(text)) {
      if (row.field(0).startsWith("*")) {
        section = row.field(0).toLowerCase(Locale.ROOT);
        pajek.open(section, row);
      } else {
        pajek.read(section, row);
      }
    }
    pajek.finish();
  }

  private void open(String section, Row row) {
    switch (section) {
      case "*vertices" -> {
        if (size > 0) {
          throw listing.error(row.line(), "a second network starts here; the file must hold one");
        }
        size = listing.whole(row.line(), row.field(1), 1, Graph.MOST_AGENTS);
        sizeLine = row.line();
      }
      case "*network", "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix" -> {}
      default ->
          throw listing.error(
              row.line(),
              "the section "
                  + row.field(0)
                  + " is not part of a network; save the network alone, as .net");
    }
  }

  private void read(String section, Row row) {
    boolean directed = section.startsWith("*arcs");
    switch (section) {
      case "*vertices" -> {
        if (vertices.put(listing.whole(row.line(), row.field(0), 1, size), row) != null) {
          throw listing.error(row.line(), "the vertex " + row.field(0) + " is listed twice");
        }
      }
      case "*edges", "*arcs" -> {
        // Words after the ends, such as "c Blue", say how the edge is drawn.
        String weight =
            row.field(2).matches("[a-zA-Z]{1,3}\\d?") && row.fields().size() > 3
                ? ""
                : row.field(2);
        listing.edge(row.line(), vertex(row, 0), vertex(row, 1), weight, directed);
      }
      case "*edgeslist", "*arcslist" -> {
        for (int at = 1; at < row.fields().size(); at++) {
          listing.edge(row.line(), vertex(row, 0), vertex(row, at), "", directed);
        }
      }
      case "*matrix" -> matrix.add(row);
      default ->
          throw listing.error(
              row.line(), "a Pajek network starts with *Vertices; start a remark with %");
    }
  }

  private String vertex(Row row, int field) {
    return Integer.toString(listing.whole(row.line(), row.field(field), 1, size));
  }

  private void finish() {
    for (int vertex = 1; vertex <= size; vertex++) {
      Row row = vertices.getOrDefault(vertex, new Row(sizeLine, List.of()));
      listing.node(row.line(), Integer.toString(vertex), row.field(1));
    }
    MatrixEntries entries = new MatrixEntries(listing);
    for (int i = 0; i < matrix.size(); i++) {
      Row row = matrix.get(i);
      if (matrix.size() != size || row.fields().size() != size) {
        throw listing.error(
            row.line(), "the matrix needs " + size + " rows of " + size + " values");
      }
      for (int j = 0; j < size; j++) {
        if (!MatrixEntries.isZero(row.field(j))) {
          entries.add(row.line(), Integer.toString(i + 1), Integer.toString(j + 1), row.field(j));
        }
      }
    }
    entries.finish(false);
  }
}
