package io.saddlemesh.coordinator.graph;

import java.util.List;

/** An undirected graph with positive weights, no loops and no parallel edges. */
public record Graph(List<String> names, List<Edge> edges) {
  /** An edge between two positions in the list of names. */
  public record Edge(int from, int to, double weight) {}
}
