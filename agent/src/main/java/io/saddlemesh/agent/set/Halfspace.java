package io.saddlemesh.agent.set;

import io.saddlemesh.agent.problem.Recession;
import io.saddlemesh.agent.problem.Vectors;
import io.saddlemesh.agent.solve.Program;
import io.saddlemesh.agent.solve.Reals;

/** normalᵀx ≤ offset, for a normal of length 1. */
record Halfspace(double[] normal, double offset) implements Region {
  @Override
  public void project(double[] x) {
    // From far away, a second pass removes the rounding errors of the first.
    for (int pass = 0; pass < 2; pass++) {
      double excess = Vectors.dot(normal, x) - offset;
      if (excess <= 0 || excess <= Reals.ROUNDING * Reals.absDot(normal, x)) {
        return;
      }
      Vectors.addTo(x, -excess, normal);
    }
  }

  @Override
  public void describe(Program program) {
    program.requireAtMost(normal, offset);
  }

  @Override
  public Recession recession(double[] direction) {
    return Vectors.dot(normal, direction) > Recession.SLACK ? Recession.BLOCKED : Recession.of(0);
  }
}
