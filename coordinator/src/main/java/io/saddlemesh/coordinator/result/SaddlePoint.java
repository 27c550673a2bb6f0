package io.saddlemesh.coordinator.result;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.protocol.result.Sample;
import java.util.List;
import java.util.Map;

/**
 * A saddle point (x*, v*) of the paper's augmented Lagrangian Φ, its equation (3). It gives the
 * suboptimality of Lemma 4.1:
 *
 * <pre>Δ(x) = Φ(x, v*) − Φ(x*, v*) + ½xᵀLx = Σ f_i(x_i) − f* + (Lv*)ᵀx + xᵀLx.</pre>
 *
 * @param objective f*
 * @param multipliers each agent's entry of Lv*, which is the same on every connected graph
 */
public record SaddlePoint(double[] x, double objective, Map<String, double[]> multipliers) {
  /**
   * Δ at the end of a run.
   *
   * @param nEpsilon N times the last round's budget, which is Theorem 4.2's bound if ε is constant
   */
  public record Suboptimality(double delta, double nEpsilon) {}

  /** Δ at the agents' estimates, in the graph's order, given Σ f_i(x_i). */
  public double delta(Graph graph, List<double[]> estimates, double objectives) {
    double delta = objectives - objective;
    for (int i = 0; i < estimates.size(); i++) {
      double[] multiplier = requireNonNull(multipliers.get(graph.names().get(i)));
      // The multipliers sum to zero, so taking x* off changes nothing but the rounding.
      for (int j = 0; j < x.length; j++) {
        delta += multiplier[j] * (estimates.get(i)[j] - x[j]);
      }
    }
    for (Graph.Edge edge : graph.edges()) {
      for (int j = 0; j < x.length; j++) {
        double difference = estimates.get(edge.from())[j] - estimates.get(edge.to())[j];
        delta += edge.weight() * difference * difference;
      }
    }
    return delta;
  }

  /** Judges the agents' last states. */
  public Suboptimality judge(Graph graph, List<Sample> last) {
    double objectives = last.stream().mapToDouble(sample -> sample.figures().objective()).sum();
    return new Suboptimality(
        delta(graph, last.stream().map(Sample::x).toList(), objectives),
        last.size() * last.get(0).figures().epsilonAsked());
  }
}
