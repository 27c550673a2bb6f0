package io.saddlemesh.coordinator.graph;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A graph with positive weights, no loops and no parallel edges.
 *
 * @param edges undirected; one for each pair of agents that exchange messages in any round
 * @param root the agent at the top of the spanning tree; null to let {@link Topology} choose
 * @param sequence the directions and rounds in which the edges are used
 */
public record Graph(
    List<String> names, List<Edge> edges, @Nullable String root, GraphSequence sequence) {
  public static final int MOST_AGENTS = 100_000;
  public static final int MOST_EDGES = 2_000_000;

  /** An edge between two positions in the list of names. */
  public record Edge(int from, int to, double weight) {
    Edge reversed() {
      return new Edge(to, from, weight);
    }
  }

  public Graph {
    names = List.copyOf(names);
    edges = List.copyOf(edges);
  }

  public Graph(List<String> names, List<Edge> edges) {
    this(names, edges, null, GraphSequence.NONE);
  }

  public Graph withRoot(@Nullable String agent) {
    return new Graph(names, edges, agent, sequence);
  }

  public boolean isFixedAndUndirected() {
    return sequence.graphs().isEmpty();
  }

  /** The edges as people count them: in a directed graph, each direction that is ever used. */
  public List<Edge> listedEdges() {
    return sequence.directed() ? sequence.union() : edges;
  }

  /** The number of those edges in words, such as "12 directed edges in a sequence of 3 graphs". */
  public String describeEdges() {
    return Text.count(listedEdges().size(), sequence.directed() ? "directed edge" : "edge")
        + (sequence.changes()
            ? " in a sequence of " + Text.count(sequence.graphs().size(), "graph")
            : "");
  }

  /**
   * Checks that every agent can reach every other.
   *
   * @throws BadInputException listing the components, if there is not exactly one
   */
  public void requireConnected() {
    if (names.isEmpty()) {
      throw new BadInputException("the graph has no agents");
    }
    if (!isFixedAndUndirected()) {
      sequence.requireStronglyConnected(names);
    }
    List<List<String>> components = components();
    if (components.size() > 1) {
      throw new BadInputException(explain(components));
    }
  }

  /**
   * Checks that one end of every edge opens a port.
   *
   * @throws BadInputException naming two neighbours that open none
   */
  public void requireListeners(Set<String> portless) {
    for (Edge edge : portless.isEmpty() ? List.<Edge>of() : edges) {
      String from = names.get(edge.from());
      String to = names.get(edge.to());
      if (portless.contains(from) && portless.contains(to)) {
        throw new BadInputException(
            from
                + " and "
                + to
                + " are neighbours, and both have 'listen: none', so neither can dial the other; let one listen, or make the graph a star round an agent with no objective, which lets every site be outbound-only");
      }
    }
  }

  /** The names in each component, the largest first. */
  public List<List<String>> components() {
    return new Adjacency(this)
        .components().stream()
            .sorted(Comparator.comparingInt(component -> -component.length))
            .map(component -> Arrays.stream(component).sorted().mapToObj(names::get).toList())
            .toList();
  }

  /**
   * What is left without some agents, and without the edges between some pairs of names. Only a
   * fixed undirected graph can lose any.
   */
  public Graph without(Set<String> agents, Set<Set<String>> pairs) {
    if (agents.isEmpty() && pairs.isEmpty()) {
      return this;
    }
    List<String> kept = new ArrayList<>();
    int[] position = new int[names.size()];
    for (int i = 0; i < position.length; i++) {
      position[i] = agents.contains(names.get(i)) ? -1 : kept.size();
      if (position[i] >= 0) {
        kept.add(names.get(i));
      }
    }
    return new Graph(
        kept,
        edges.stream()
            .filter(edge -> position[edge.from()] >= 0 && position[edge.to()] >= 0)
            .filter(edge -> !pairs.contains(Set.of(names.get(edge.from()), names.get(edge.to()))))
            .map(edge -> new Edge(position[edge.from()], position[edge.to()], edge.weight()))
            .toList(),
        kept.contains(root) ? root : null,
        GraphSequence.NONE);
  }

  private static String explain(List<List<String>> components) {
    int shown = Math.min(components.size(), 5);
    StringBuilder text = new StringBuilder("the graph is not connected: it has ");
    text.append(Text.count(components.size(), "component"));
    text.append(", and agents in different ones can never agree. Add edges that join them.");
    for (List<String> named : components.subList(0, shown)) {
      text.append("\n  ").append(Text.count(named.size(), "agent"));
      text.append(": ").append(Text.list(named, 6));
    }
    if (components.size() > shown) {
      text.append("\n  and ").append(Text.count(components.size() - shown, "more component"));
    }
    return text.toString();
  }

  public static void checkSize(long agents, long edges) {
    if (agents > MOST_AGENTS) {
      throw new BadInputException(
          "the graph has more agents than the limit of " + Text.grouped(MOST_AGENTS));
    }
    if (edges > MOST_EDGES) {
      throw new BadInputException(
          "the graph has more edges than the limit of "
              + Text.grouped(MOST_EDGES)
              + "; a sparse one, such as 'kind: random', mixes well at a fraction of the cost");
    }
  }
}
