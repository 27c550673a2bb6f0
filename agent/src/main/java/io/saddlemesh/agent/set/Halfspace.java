package io.saddlemesh.agent.set;

import io.saddlemesh.agent.solve.Vectors;

/** normalᵀx ≤ offset, for a normal of length 1. */
record Halfspace(double[] normal, double offset) implements Region {
  @Override
  public void project(double[] x) {
    double excess = Vectors.dot(normal, x) - offset;
    if (excess > 0) {
      Vectors.add(x, -excess, normal);
    }
  }
}
