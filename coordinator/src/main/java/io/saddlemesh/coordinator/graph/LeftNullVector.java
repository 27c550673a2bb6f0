package io.saddlemesh.coordinator.graph;

import io.saddlemesh.coordinator.graph.Graph.Edge;
import java.util.Arrays;
import java.util.List;

/**
 * Solves πᵀL = 0 with Σπ = N, where (Lx)_i = Σ_j a_ij (x_i − x_j) and a_ij is the weight of the arc
 * from j to i. Up to its scale, π is the stationary distribution of the Markov chain with the rates
 * a_ij. The elimination never subtracts, so even the smallest entries are accurate.
 *
 * <p>Grassmann, Taksar and Heyman, "Regenerative analysis and steady state distributions for Markov
 * chains", Operations Research, 1985.
 */
final class LeftNullVector {
  private LeftNullVector() {}

  /** Returns π for a strongly connected graph. */
  static double[] of(int agents, List<Edge> arcs) {
    double[][] rates = new double[agents][agents];
    arcs.forEach(arc -> rates[arc.to()][arc.from()] = arc.weight());
    for (int k = agents - 1; k > 0; k--) {
      double[] last = rates[k];
      double leaving = Arrays.stream(last, 0, k).sum();
      for (int i = 0; i < k; i++) {
        double[] row = rates[i];
        row[k] /= leaving;
        for (int j = 0; row[k] != 0 && j < k; j++) {
          row[j] += row[k] * last[j];
        }
      }
    }
    double[] pi = new double[agents];
    pi[0] = agents;
    for (int k = 1; k < agents; k++) {
      for (int i = 0; i < k; i++) {
        pi[k] += pi[i] * rates[i][k];
      }
      // Scaling at every step keeps entries that grow geometrically from overflowing.
      double scale = agents / (agents + pi[k]);
      for (int i = 0; i <= k; i++) {
        pi[i] *= scale;
      }
    }
    return pi;
  }
}
