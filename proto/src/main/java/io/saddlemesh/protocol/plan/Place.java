package io.saddlemesh.protocol.plan;

import java.util.List;

/**
 * One agent's place in the graph.
 *
 * @param index the agent's position among all agents
 * @param neighbours in the order of their indices, which is the order of every sum over them
 * @param depth the distance to the root of the spanning tree
 * @param arcs the directions and rounds in which the edges to the neighbours are used
 */
public record Place(int index, List<Neighbour> neighbours, int depth, GraphStats graph, Arcs arcs) {
  /** A place in a fixed undirected graph. */
  public Place(int index, List<Neighbour> neighbours, int depth, GraphStats graph) {
    this(index, neighbours, depth, graph, Arcs.NONE);
  }

  /** What a neighbour is to this agent in the spanning tree. */
  public enum TreeRelation {
    NONE,
    PARENT,
    CHILD
  }

  /** The other end of an edge. */
  public record Neighbour(String name, int index, double weight, TreeRelation relation) {}

  /**
   * Statistics of the whole graph.
   *
   * @param diameter an upper bound on it, which is exact unless the graph is very large
   * @param height the greatest depth in the spanning tree
   * @param lambda2 the least positive eigenvalue of the unweighted Laplacian; 0 for one agent
   * @param lambdaMax its greatest eigenvalue
   */
  public record GraphStats(
      int agents, int edges, int diameter, int height, double lambda2, double lambdaMax) {}
}
