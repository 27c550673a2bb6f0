package io.saddlemesh.coordinator.graph;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.graph.Graph.Edge;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** Connected graphs with unit weights on the agents {@code agent-1} to {@code agent-N}, N ≥ 1. */
public final class Graphs {
  private Graphs() {}

  public static Graph path(int agents) {
    return named(agents, chain(agents));
  }

  public static Graph ring(int agents) {
    List<Edge> edges = chain(agents);
    if (agents > 2) {
      edges.add(new Edge(agents - 1, 0, 1));
    }
    return named(agents, edges);
  }

  /** A ring in which each agent is heard by the next only. */
  public static Graph directedRing(int agents) {
    Graph ring = ring(agents);
    List<Edge> arcs =
        IntStream.range(0, agents).mapToObj(i -> new Edge(i, (i + 1) % agents, 1)).toList();
    return agents < 3 ? ring : GraphSequence.graph(ring.names(), List.of(arcs));
  }

  /** The first agent is the hub. */
  public static Graph star(int agents) {
    List<Edge> edges = edgeList(agents, agents);
    for (int i = 1; i < agents; i++) {
      edges.add(new Edge(0, i, 1));
    }
    return named(agents, edges);
  }

  public static Graph complete(int agents) {
    List<Edge> edges = edgeList(agents, agents * (agents - 1L) / 2);
    for (int i = 0; i < agents; i++) {
      for (int j = i + 1; j < agents; j++) {
        edges.add(new Edge(i, j, 1));
      }
    }
    return named(agents, edges);
  }

  /** Rows of ⌈√N⌉ agents, of which the last may be short. */
  public static Graph grid(int agents) {
    List<Edge> edges = edgeList(agents, 2L * agents);
    int columns = (int) Math.ceil(Math.sqrt(agents));
    for (int i = 0; i < agents; i++) {
      if ((i + 1) % columns != 0 && i + 1 < agents) {
        edges.add(new Edge(i, i + 1, 1));
      }
      if (i + columns < agents) {
        edges.add(new Edge(i, i + columns, 1));
      }
    }
    return named(agents, edges);
  }

  /**
   * The union of two rings in random order: no agent has more than four neighbours, and the
   * diameter grows like log N. A seed gives the same graph on every JVM.
   */
  public static Graph random(int agents, long seed) {
    List<Edge> ring = ring(agents).edges();
    List<Integer> order = new ArrayList<>(IntStream.range(0, agents).boxed().toList());
    Random random = new Random(seed);
    Set<Edge> edges = new LinkedHashSet<>();
    for (int pass = 0; pass < 2; pass++) {
      Collections.shuffle(order, random);
      for (Edge edge : ring) {
        int a = order.get(edge.from());
        int b = order.get(edge.to());
        edges.add(new Edge(Math.min(a, b), Math.max(a, b), 1));
      }
    }
    return named(agents, new ArrayList<>(edges));
  }

  private static List<Edge> chain(int agents) {
    List<Edge> edges = edgeList(agents, agents);
    for (int i = 1; i < agents; i++) {
      edges.add(new Edge(i - 1, i, 1));
    }
    return edges;
  }

  private static List<Edge> edgeList(int agents, long edges) {
    if (agents < 1) {
      throw new BadInputException("a graph needs at least one agent");
    }
    Graph.checkSize(agents, edges);
    return new ArrayList<>((int) edges);
  }

  private static Graph named(int agents, List<Edge> edges) {
    List<String> names = new ArrayList<>(agents);
    for (int i = 1; i <= agents; i++) {
      names.add("agent-" + i);
    }
    return new Graph(names, edges);
  }
}
