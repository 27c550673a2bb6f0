package io.saddlemesh.agent.admm;

import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * One agent's snapshots of its {@link EdgeVariables}, which {@link AndersonAcceleration} combines
 * into jumps. Both ends of an edge do the same arithmetic, so they still have the same midpoint and
 * opposite multipliers after a jump.
 */
final class AndersonHistory {
  private final EdgeVariables edges;
  private final List<double[][]> states = new ArrayList<>();

  /** The state before the latest jump; empty if there is no way back. */
  private double[][] beforeJump = {};

  /** The residual in the round after the latest jump; NaN until that round. */
  private double residualAfterJump;

  AndersonHistory(EdgeVariables edges) {
    this.edges = edges;
  }

  void clear() {
    states.clear();
    beforeJump = new double[0][];
  }

  /** Takes a snapshot, and returns the products of its difference with all the differences kept. */
  double[] take(Metric metric, int mostDifferences) {
    states.add(edges.state());
    if (states.size() > mostDifferences + 1) {
      states.remove(0);
    }
    int count = states.size() - 1;
    double[] products = new double[count];
    for (int e = 0; e < edges.count() && count > 0; e++) {
      double[] weighted = metric.times(difference(count - 1, e));
      for (int k = 0; k < count; k++) {
        products[k] += Vectors.dot(weighted, difference(k, e));
      }
    }
    return products;
  }

  /** The change in m − u, which over both ends of all edges is the whole state. */
  private double[] difference(int k, int edge) {
    return Vectors.minus(change(k, edge), change(k, edges.count() + edge));
  }

  private double[] change(int k, int part) {
    return Vectors.minus(states.get(k + 1)[part], states.get(k)[part]);
  }

  /**
   * Adds the latest differences, the one that ends now included, to the state with these weights.
   */
  void jump(double[] weights) {
    if (states.size() < weights.length) {
      return;
    }
    double[][] before = edges.state();
    double[][] after = edges.state();
    states.add(before);
    int first = states.size() - 1 - weights.length;
    for (int part = 0; part < after.length; part++) {
      for (int k = 0; k < weights.length; k++) {
        Vectors.addTo(after[part], weights[k], change(first + k, part));
      }
    }
    edges.setState(after);
    states.clear();
    beforeJump = before;
    residualAfterJump = Double.NaN;
  }

  void note(double residual) {
    residualAfterJump = Double.isNaN(residualAfterJump) ? residual : residualAfterJump;
  }

  double residualAfterJump() {
    return residualAfterJump;
  }

  /** Takes back the latest jump, unless the metric has changed since. */
  void undo() {
    if (beforeJump.length > 0) {
      edges.setState(beforeJump);
    }
    clear();
  }

  boolean canUndo() {
    return beforeJump.length > 0;
  }

  /** The history as a checkpoint holds it, with each state's arrays joined into one. */
  record Saved(double[] beforeJump, double residualAfterJump, List<double[]> states) {}

  Saved saved() {
    return new Saved(
        PackedArrays.join(beforeJump),
        residualAfterJump,
        states.stream().map(PackedArrays::join).toList());
  }

  void restore(Saved saved) {
    beforeJump = PackedArrays.split(saved.beforeJump());
    residualAfterJump = saved.residualAfterJump();
    saved.states().forEach(state -> states.add(PackedArrays.split(state)));
  }
}
