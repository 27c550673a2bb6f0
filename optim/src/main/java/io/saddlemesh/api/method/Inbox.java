package io.saddlemesh.api.method;

import java.util.List;

/**
 * The messages of one round, without those that are empty. Over simulated links it has the newest
 * message from each neighbour, and leaves out a neighbour that has not been heard yet.
 *
 * @param own this agent's own message
 * @param neighbours what the neighbours sent, in the graph's order
 */
public record Inbox(double[][] own, List<Received> neighbours) {
  /**
   * One neighbour's message.
   *
   * @param name the neighbour's name
   * @param edgeWeight the weight a_ij of the edge in the graph
   * @param mixingWeight the Metropolis weight w_ij = 1/(1 + max(deg i, deg j)); on a directed
   *     graph, 1/(1 + the number of agents that this one hears)
   * @param vectors the message
   */
  public record Received(String name, double edgeWeight, double mixingWeight, double[][] vectors) {}

  /**
   * Averages one vector of the messages with the mixing weights.
   *
   * @param vector its position in a message, from 0
   * @return (Wm)_i = m_i + Σ w_ij (m_j − m_i), in a new array
   */
  public double[] mix(int vector) {
    double[] mine = own[vector];
    double[] mixed = mine.clone();
    for (Received neighbour : neighbours) {
      double[] theirs = neighbour.vectors()[vector];
      for (int j = 0; j < mixed.length; j++) {
        mixed[j] += neighbour.mixingWeight() * (theirs[j] - mine[j]);
      }
    }
    return mixed;
  }
}
