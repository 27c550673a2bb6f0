package io.saddlemesh.protocol.plan;

import java.util.List;

/**
 * The directed edges that begin or end at one agent, in a directed graph or a sequence of graphs.
 * An undirected edge of a sequence is two arcs.
 *
 * @param directed whether any graph of the run is directed
 * @param graphs the length of the sequence, which is 1 for a fixed graph
 * @param list ordered by graph, and then by neighbour
 * @param balance the agent's entry of the Laplacian's left null vector; NaN if it is not known
 */
public record Arcs(boolean directed, int graphs, List<Arc> list, double balance) {
  /** The most agents for which the balance is found: a matrix of 32 MB, and seconds of work. */
  public static final int MOST_BALANCED = 2_000;

  /** Stands for a fixed undirected graph, in which every edge carries messages both ways. */
  public static final Arcs NONE = new Arcs(false, 1, List.of(), 1);

  /**
   * A directed edge to or from a neighbour.
   *
   * @param graph the position in the sequence of the graph that has it
   * @param neighbour a position in {@link Place#neighbours}
   * @param outDegree the number of agents that hear the neighbour in that graph
   */
  public record Arc(int graph, int neighbour, boolean incoming, double weight, int outDegree) {}
}
