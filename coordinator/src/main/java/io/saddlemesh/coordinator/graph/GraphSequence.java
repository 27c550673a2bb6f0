package io.saddlemesh.coordinator.graph;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.graph.Graph.Edge;
import io.saddlemesh.protocol.plan.Arcs;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The graphs that the rounds use in turn. A fixed directed graph is a sequence of one.
 *
 * @param graphs the arcs of each graph; an undirected edge is two arcs of the same weight
 * @param directed whether some arc has no arc of the same weight back in its graph
 */
public record GraphSequence(List<List<Edge>> graphs, boolean directed) {
  /** Stands for a fixed undirected graph. */
  public static final GraphSequence NONE = new GraphSequence(List.of(), false);

  /** Makes the graph whose rounds use these lists of arcs in turn. It need not be connected. */
  public static Graph graph(List<String> names, List<List<Edge>> graphs) {
    Graph.checkSize(names.size(), graphs.stream().mapToLong(List::size).sum() / 2);
    boolean directed = graphs.stream().anyMatch(arcs -> !isSymmetric(arcs));
    return new Graph(
        names,
        union(graphs, false),
        null,
        directed || graphs.size() > 1 ? new GraphSequence(graphs, directed) : NONE);
  }

  /**
   * Makes the sequence of some fixed graphs, each of which may have only some of the agents.
   *
   * @param agents has those that come first in the order, and is given the others
   */
  public static Graph of(GraphBuilder agents, List<Graph> parts) {
    List<List<Edge>> graphs = new ArrayList<>();
    for (Graph part : parts) {
      int[] at = part.names().stream().mapToInt(agents::agent).toArray();
      List<Edge> arcs = part.sequence().directed() ? part.listedEdges() : bothWays(part.edges());
      graphs.add(
          arcs.stream().map(arc -> new Edge(at[arc.from()], at[arc.to()], arc.weight())).toList());
    }
    return graph(agents.build().names(), graphs);
  }

  /** Two arcs for each undirected edge. */
  static List<Edge> bothWays(List<Edge> edges) {
    return edges.stream().flatMap(edge -> Stream.of(edge, edge.reversed())).toList();
  }

  private static boolean isSymmetric(List<Edge> arcs) {
    Set<Edge> all = new HashSet<>(arcs);
    return arcs.stream().allMatch(arc -> all.contains(arc.reversed()));
  }

  private static List<Edge> union(List<List<Edge>> graphs, boolean keepsDirection) {
    GraphBuilder union = new GraphBuilder(keepsDirection);
    graphs.forEach(arcs -> arcs.forEach(union::link));
    return union.edges();
  }

  /** Whether the graph differs from round to round. */
  public boolean changes() {
    return graphs.size() > 1;
  }

  /** The arcs that any graph has, each with its greatest weight. */
  List<Edge> union() {
    return union(graphs, true);
  }

  /** Refuses a union in which some agent cannot reach the first, or the first cannot reach it. */
  void requireStronglyConnected(List<String> names) {
    List<Edge> arcs = union();
    int[] from = new Adjacency(names.size(), arcs).distances(0);
    int[] to = new Adjacency(names.size(), arcs.stream().map(Edge::reversed).toList()).distances(0);
    for (int i = 0; i < names.size(); i++) {
      if (from[i] < 0 || to[i] < 0) {
        throw new BadInputException(
            "%s is not strongly connected: no path leads from %s to %s, so the agents can never agree. Add edges that make one."
                .formatted(
                    changes() ? "the union of the graphs" : "the graph",
                    names.get(from[i] < 0 ? 0 : i),
                    names.get(from[i] < 0 ? i : 0)));
      }
    }
  }

  /** What each agent is told of its arcs, given the neighbours that the union gives it. */
  List<Arcs> byAgent(Adjacency links) {
    List<List<Arcs.Arc>> lists = new ArrayList<>();
    for (int i = 0; i < links.size(); i++) {
      lists.add(new ArrayList<>());
    }
    for (int t = 0; t < graphs.size(); t++) {
      int[] outDegree = new int[links.size()];
      graphs.get(t).forEach(arc -> outDegree[arc.from()]++);
      for (Edge arc : graphs.get(t)) {
        int from = arc.from();
        int to = arc.to();
        double weight = arc.weight();
        lists.get(to).add(new Arcs.Arc(t, links.position(to, from), true, weight, outDegree[from]));
        lists
            .get(from)
            .add(new Arcs.Arc(t, links.position(from, to), false, weight, outDegree[to]));
      }
    }
    double[] balance =
        changes() || links.size() > Arcs.MOST_BALANCED
            ? null
            : LeftNullVector.of(links.size(), graphs.get(0));
    List<Arcs> all = new ArrayList<>();
    for (List<Arcs.Arc> list : lists) {
      list.sort(Comparator.comparingInt(Arcs.Arc::graph).thenComparingInt(Arcs.Arc::neighbour));
      all.add(
          new Arcs(
              directed, graphs.size(), list, balance == null ? Double.NaN : balance[all.size()]));
    }
    return all;
  }
}
