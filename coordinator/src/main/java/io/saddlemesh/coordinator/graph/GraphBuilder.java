package io.saddlemesh.coordinator.graph;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.graph.Graph.Edge;
import io.saddlemesh.transport.LinkSecurity;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Makes a graph from edges as people list them. Agents come in the order of their first mention.
 * Loops and edges of weight 0 link nobody and are left out; parallel edges become one, with the
 * greatest of their weights. Its refusals carry no file or line: the caller adds them.
 */
public final class GraphBuilder {
  private static final int LONGEST_NAME = 200;

  private final Map<String, Integer> positions = new LinkedHashMap<>();
  private final Map<Long, Edge> edges = new LinkedHashMap<>();
  private final Map<String, String> firstByFoldedName = new HashMap<>();
  private final Map<String, String> byComposedName = new HashMap<>();
  private final List<String> lookalikes = new ArrayList<>();
  private int loops;
  private int weightless;
  private int parallel;
  private final boolean keepsDirection;

  /** A builder of an undirected graph. */
  public GraphBuilder() {
    this(false);
  }

  /** If it keeps directions, an edge leads from its first agent to its second only. */
  public GraphBuilder(boolean keepsDirection) {
    this.keepsDirection = keepsDirection;
  }

  public boolean keepsDirection() {
    return keepsDirection;
  }

  /** Refuses a name that no agent may have. */
  public static String checkName(String name) {
    if (name.isBlank() || name.length() > LONGEST_NAME) {
      throw new BadInputException("an agent's name needs 1 to " + LONGEST_NAME + " characters");
    }
    if (name.equalsIgnoreCase(LinkSecurity.COORDINATOR)) {
      throw new BadInputException(
          "no agent may be named '"
              + name
              + "': that name is the coordinator's, which is not part of the graph");
    }
    return name;
  }

  public boolean has(String name) {
    return positions.containsKey(name);
  }

  /** Adds an agent unless it is known, and returns its position. */
  public int agent(String name) {
    Integer position = positions.get(name);
    if (position != null) {
      return position;
    }
    String same = byComposedName.putIfAbsent(composed(checkName(name)), name);
    if (same != null) {
      return agent(same);
    }
    String twin = firstByFoldedName.putIfAbsent(folded(name), name);
    if (twin != null) {
      lookalikes.add("'" + twin + "' and '" + name + "'");
    }
    Graph.checkSize(positions.size() + 1L, 0);
    positions.put(name, positions.size());
    return positions.size() - 1;
  }

  /**
   * Equal for names that may be one node typed in two ways, such as Bern and bern., or 1 and 1.0.
   */
  private static String folded(String name) {
    String key = Spelling.nameKey(Normalizer.normalize(name, Normalizer.Form.NFKC));
    return key.replaceFirst("\\.0*$|[,;]$", "");
  }

  /** An accent may be stored with its letter or after it: the name is the same. */
  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  public void edge(String from, String to, double weight) {
    if (!Double.isFinite(weight) || weight < 0) {
      throw new BadInputException(
          "the edge from "
              + from
              + " to "
              + to
              + " has the weight "
              + Text.number(weight, 6)
              + ", but weights must be positive and finite");
    }
    int a = agent(from);
    int b = agent(to);
    if (a == b) {
      loops++;
    } else if (weight == 0) {
      weightless++;
    } else {
      link(new Edge(a, b, weight));
    }
  }

  void link(Edge edge) {
    Edge ordered = keepsDirection || edge.from() < edge.to() ? edge : edge.reversed();
    long pair = (long) ordered.from() * Graph.MOST_AGENTS + ordered.to();
    Edge earlier = edges.get(pair);
    parallel += earlier == null ? 0 : 1;
    edges.put(
        pair,
        earlier == null
            ? edge
            : new Edge(earlier.from(), earlier.to(), Math.max(earlier.weight(), edge.weight())));
    Graph.checkSize(0, edges.size());
  }

  /** What was left out or merged, as lines for people. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (loops > 0) {
      notes.add("left out " + Text.count(loops, "self-loop"));
    }
    if (weightless > 0) {
      notes.add(
          "left out "
              + Text.count(weightless, "edge")
              + " of weight 0 ('weights: ignore' under 'graph' keeps them)");
    }
    if (parallel > 0) {
      notes.add(
          "merged " + Text.count(parallel, "parallel edge") + ", keeping the greatest weight");
    }
    if (!lookalikes.isEmpty()) {
      notes.add(
          Notes.warning(
              "these names look alike, but are different agents: " + Text.list(lookalikes, 5)));
    }
    return notes;
  }

  /** The graph so far, which need not be connected. */
  public Graph build() {
    List<String> names = List.copyOf(positions.keySet());
    return keepsDirection
        ? GraphSequence.graph(names, List.of(edges()))
        : new Graph(names, edges());
  }

  List<Edge> edges() {
    return List.copyOf(edges.values());
  }
}
