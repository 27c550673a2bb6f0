package io.saddlemesh.agent.solve;

import io.saddlemesh.agent.problem.Vectors;

/**
 * A linear minorant of a program's function on its set, which falls short of it by ε at x.
 *
 * <p>Each piece gives a minorant of its own from its multipliers. So the bound holds at any x and
 * however good the multipliers are; a poor solve shows only as a large ε or an unbalanced slope.
 *
 * @param shares for each coordinate on a kink, how far the bends' slope lies from its left value
 *     (0) towards its right one (1)
 */
record Certificate(double[] slope, double epsilon, double[] shares) {
  static Certificate of(Program program, Lagrangian solved, double[] x) {
    double[] slope = program.smoothGradient(x);
    double epsilon = 0;
    for (Group group : program.groups) {
      epsilon += group.addSlope(x, slope);
    }
    for (Cone cone : program.cones) {
      double[] arm = solved.from(cone.center);
      double[] pull = Vectors.times(cone.weight / Math.max(cone.radius, Vectors.norm(arm)), arm);
      arm = Vectors.minus(x, cone.center);
      epsilon += Math.max(0, cone.weight * Vectors.norm(arm) - Vectors.dot(pull, arm));
      Vectors.addTo(slope, 1, pull);
    }
    double[] shares = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double left = solved.segments.leftSlope(x[j]) + (x[j] > 0 ? solved.l1 : -solved.l1);
      double right = solved.segments.rightSlope(x[j]) + (x[j] < 0 ? -solved.l1 : solved.l1);
      double wanted = -solved.gradient(j);
      shares[j] = right > left ? Reals.clamp((wanted - left) / (right - left), 0, 1) : 0;
      slope[j] +=
          Reals.clamp(
              wanted,
              x[j] == program.lower[j] ? Double.NEGATIVE_INFINITY : left,
              x[j] == program.upper[j] ? Double.POSITIVE_INFINITY : right);
    }
    return new Certificate(slope, epsilon, shares);
  }
}
