package io.saddlemesh.optim.set;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/** A closed convex set of a fixed dimension that is not empty. */
public interface Region {
  /**
   * Replaces x by the nearest point of the set. The result depends on x alone, and a point that is
   * in the set up to rounding keeps its bits.
   */
  void project(double[] x);

  /** Adds the set to a program's constraints. */
  void describe(ProximalSubproblem program);

  /** Adds the set in conic form and returns true, or returns false if it has no such form. */
  default boolean addTo(ConicProgram program) {
    return false;
  }

  /** Zero if the set goes on for ever along a direction of length 1, and blocked if not. */
  Recession recession(double[] direction);

  /**
   * How far x breaks its worst row, relative to the size of that row's terms.
   *
   * <p>The default is for a set whose rows are unknown. It compares the offset from the set with
   * each coordinate, where one that is 0 counts as a ten-millionth of the largest.
   *
   * @param lengths the size of each coordinate, at least |x_j|
   */
  default double violation(double[] x, double[] lengths) {
    double[] nearest = x.clone();
    project(nearest);
    return Vectors.largestRatio(
        Vectors.minus(x, nearest),
        Vectors.plus(lengths, 1e-7, Vectors.filled(x.length, Vectors.norm(x))));
  }

  /** A distance from x within which the whole set certainly lies. */
  default double reach(double[] x) {
    return Double.POSITIVE_INFINITY;
  }

  /** Whether a projection takes microseconds and never blocks. */
  default boolean isLight() {
    return true;
  }
}
