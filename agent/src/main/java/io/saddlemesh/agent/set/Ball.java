package io.saddlemesh.agent.set;

import io.saddlemesh.agent.solve.Vectors;

/** ‖x − center‖ ≤ radius, for a positive radius. */
record Ball(double[] center, double radius) implements Region {
  @Override
  public void project(double[] x) {
    double distance = Vectors.distance(x, center);
    if (distance > radius) {
      for (int j = 0; j < x.length; j++) {
        x[j] = center[j] + (x[j] - center[j]) / distance * radius;
      }
    }
  }
}
