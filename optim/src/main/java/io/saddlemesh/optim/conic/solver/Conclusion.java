package io.saddlemesh.optim.conic.solver;

/** What the interior-point method has found out. */
public sealed interface Conclusion {
  /**
   * A point that meets the optimality conditions.
   *
   * @param bound on the objective less its optimum, up to rounding
   * @param digits the significant digits of x that the backward error gives grounds for
   */
  record Optimal(double[] x, double relativeGap, double bound, int digits) implements Conclusion {}

  /** There is no feasible point, and every point is at least so far from some agent's set. */
  record Infeasible(double distance) implements Conclusion {}

  /** There is a feasible point, from which the objective falls without limit along a ray. */
  record Unbounded(double[] ray) implements Conclusion {}

  /** The method can make no more progress. */
  record Stalled() implements Conclusion {}
}
