package io.saddlemesh.optim.problem;

import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Map;

/**
 * One agent's f_i and X_i. It keeps warm starts, so it serves one method on one thread at a time.
 * No argument is kept, and none is changed unless the method says so.
 *
 * <p>Only {@link #subgradient} and {@link #prox} may change what later calls return. The methods
 * with defaults describe the problem's shape; each default is safe, and claims nothing.
 */
public interface LocalProblem extends Stateful, AutoCloseable {
  int dimension();

  /** Returns f_i(x), or a tight upper bound on it, also for an x outside X_i. */
  double value(double[] x);

  /** Writes an ε-subgradient at x into {@code g}, and returns the ε achieved. */
  double subgradient(double[] x, double budget, double[] g);

  /** The number of rows over which the loss is a sum; 0 if there is no such loss. */
  default int rows() {
    return 0;
  }

  /** As {@link #subgradient}, with the loss of a batch of rows scaled up to stand for all rows. */
  default double subgradient(double[] x, int[] batch, double budget, double[] g) {
    return subgradient(x, budget, g);
  }

  /** Replaces x by its Euclidean projection on X_i. A point of X_i keeps its bits. */
  void project(double[] x);

  /**
   * Minimises f_i(x) + linearᵀx + ½‖x − centre‖²_W over X_i, up to the budget. It always returns,
   * after bounded work: a budget of 0 asks for what rounding allows, and an infinite one for the
   * least work that makes progress.
   */
  ProxStep prox(Metric w, double[] linear, double[] centre, double budget);

  /** Adds the curvature of f_i that is typical near x. It shapes the metric and proves nothing. */
  default void addCurvature(double[] x, Curvature sum) {}

  /** The sum of the sizes of the terms in each coordinate of the latest local solve's slope. */
  default double[] slopeSize(double[] x) {
    return new double[x.length];
  }

  /** A μ for which f_i − μ/2·‖x‖² is certainly convex. */
  default double modulus() {
    return 0;
  }

  /** A distance from x within which all of X_i certainly lies. */
  default double reach(double[] x) {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * How far x breaks the worst row of X_i, relative to its terms at these sizes of the coordinates.
   */
  default double violation(double[] x, double[] lengths) {
    double[] nearest = x.clone();
    project(nearest);
    return Vectors.largestRatio(Vectors.minus(x, nearest), lengths);
  }

  /**
   * A halfspace slopeᵀ(y − x) ≤ epsilon that certainly holds X_i, whose slope is about the offset
   * of z from the set. The default suits a box.
   */
  default ProxStep supportingHalfspace(double[] z) {
    double[] nearest = z.clone();
    project(nearest);
    return new ProxStep(nearest, 0, Vectors.minus(z, nearest), 0);
  }

  /**
   * Adds the whole problem in conic form and returns true, or returns false if it has no such form.
   */
  default boolean addTo(ConicProgram program) {
    return false;
  }

  /** How f_i behaves on X_i far out along a direction of length 1. */
  default Recession recession(double[] direction) {
    return Recession.UNKNOWN;
  }

  /** Separates the part of f_i that is known to be smooth. */
  default SmoothSplit split() {
    return SmoothSplit.none(this);
  }

  /** The inner iterations done so far. */
  long work();

  /** Named by-products of the latest oracle call or local solve. */
  Map<String, double[]> outputs();

  /** Whether a subgradient and a projection take microseconds and never block. */
  boolean isLight();

  @Override
  default void close() {}
}
