package io.saddlemesh.agent.problem;

import io.saddlemesh.common.Stateful;
import java.util.Map;

/**
 * One agent's f_i and X_i. It keeps warm starts, so it serves one method on one thread at a time.
 * No argument is kept, and none is changed unless the method says so.
 */
public interface LocalProblem extends Stateful, AutoCloseable {
  int dimension();

  /** Returns f_i(x), or a tight upper bound on it. It never changes what later calls return. */
  double value(double[] x);

  /** Writes an ε-subgradient at x into {@code g}, and returns the ε achieved. */
  double subgradient(double[] x, double budget, double[] g);

  /** Replaces x by its Euclidean projection on X_i. */
  void project(double[] x);

  /** Minimises f_i(x) + linearᵀx + ½‖x − centre‖²_W over X_i, up to the budget. */
  ProxStep prox(Metric w, double[] linear, double[] centre, double budget);

  /** The inner iterations done so far. */
  long work();

  /** Named by-products of the latest oracle call or local solve. */
  Map<String, double[]> outputs();

  /** Whether a subgradient and a projection take microseconds and never block. */
  boolean isLight();

  @Override
  default void close() {}
}
