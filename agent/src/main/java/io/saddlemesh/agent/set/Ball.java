package io.saddlemesh.agent.set;

import io.saddlemesh.agent.problem.Recession;
import io.saddlemesh.agent.problem.Vectors;
import io.saddlemesh.agent.solve.Program;
import io.saddlemesh.agent.solve.Reals;

/** ‖x − center‖ ≤ radius, for a positive radius. */
record Ball(double[] center, double radius) implements Region {
  @Override
  public void project(double[] x) {
    double distance = Reals.distance(x, center);
    if (distance > radius && distance - radius > Reals.ROUNDING * (radius + Vectors.norm(center))) {
      for (int j = 0; j < x.length; j++) {
        x[j] = center[j] + (x[j] - center[j]) / distance * radius;
      }
    }
  }

  @Override
  public void describe(Program program) {
    program.requireBall(center, radius);
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.BLOCKED;
  }

  @Override
  public double reach(double[] x) {
    return Reals.distance(x, center) + radius;
  }
}
