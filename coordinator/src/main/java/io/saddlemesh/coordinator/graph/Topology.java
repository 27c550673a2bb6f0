package io.saddlemesh.coordinator.graph;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.protocol.plan.Arcs;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Place.GraphStats;
import io.saddlemesh.protocol.plan.Place.Neighbour;
import io.saddlemesh.protocol.plan.Place.TreeRelation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What the methods need to know about a graph: each agent's neighbours, a spanning tree of small
 * height, the diameter and the Laplacian's extreme eigenvalues. The same graph gives the same bits,
 * in memory that is linear in its size. The tree and the figures take no account of directions.
 */
public final class Topology {
  private final List<String> names;
  private final Adjacency adjacency;
  private final int[] depth;
  private final int[] parent;
  private final GraphStats facts;
  private final boolean exact;
  private final String root;
  private final GraphSequence sequence;

  /** Each agent's arcs. They are made when a place is first asked for, which `check` never does. */
  private List<Arcs> arcs = List.of();

  private Topology(Graph graph) {
    names = graph.names();
    sequence = graph.sequence();
    adjacency = new Adjacency(graph);
    Eccentricities eccentricities = Eccentricities.of(adjacency, graph.edges().size());
    exact = eccentricities.exact();
    root = Objects.requireNonNullElse(graph.root(), names.get(eccentricities.centre()));
    depth = adjacency.distances(names.indexOf(root));
    parent = new int[names.size()];
    for (int i = 0; i < parent.length; i++) {
      parent[i] = firstNearerRoot(i);
    }
    int edges = graph.edges().size();
    LaplacianSpectrum spectrum = LaplacianSpectrum.of(adjacency, edges);
    facts =
        new GraphStats(
            names.size(),
            edges,
            eccentricities.diameter(),
            Arrays.stream(depth).max().orElseThrow(),
            spectrum.lambda2(),
            spectrum.lambdaMax());
  }

  /**
   * Analyses a graph.
   *
   * @throws BadInputException if it is not connected
   */
  public static Topology of(Graph graph) {
    graph.requireConnected();
    return new Topology(graph);
  }

  public GraphStats facts() {
    return facts;
  }

  /** The agent at the top of the spanning tree: the graph's own root, or else a central one. */
  public String root() {
    return root;
  }

  /** Of some agents, the first of those that are nearest to the root. */
  public String nearestRoot(Set<String> agents) {
    return IntStream.range(0, depth.length)
        .boxed()
        .filter(i -> agents.contains(names.get(i)))
        .min(Comparator.comparingInt(i -> depth[i]))
        .map(names::get)
        .orElseThrow();
  }

  /** Whether the diameter in {@link #facts} is known to be exact. */
  public boolean hasExactDiameter() {
    return exact;
  }

  /** The place of the agent at a position in the graph's list of names. */
  public Place place(int agent) {
    int[] others = adjacency.neighbours(agent);
    double[] weights = adjacency.weights(agent);
    Neighbour[] neighbours = new Neighbour[others.length];
    for (int k = 0; k < others.length; k++) {
      neighbours[k] =
          new Neighbour(names.get(others[k]), others[k], weights[k], relation(agent, others[k]));
    }
    if (arcs.isEmpty() && !sequence.graphs().isEmpty()) {
      arcs = sequence.byAgent(adjacency);
    }
    return new Place(
        agent,
        List.of(neighbours),
        depth[agent],
        facts,
        arcs.isEmpty() ? Arcs.NONE : arcs.get(agent));
  }

  private TreeRelation relation(int agent, int other) {
    if (parent[agent] == other) {
      return TreeRelation.PARENT;
    }
    return parent[other] == agent ? TreeRelation.CHILD : TreeRelation.NONE;
  }

  /** Returns -1 for the root. */
  private int firstNearerRoot(int agent) {
    for (int other : adjacency.neighbours(agent)) {
      if (depth[other] < depth[agent]) {
        return other;
      }
    }
    return -1;
  }
}
