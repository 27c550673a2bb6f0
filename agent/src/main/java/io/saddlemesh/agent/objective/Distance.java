package io.saddlemesh.agent.objective;

import io.saddlemesh.agent.solve.Vectors;

/** f(x) = weight·‖x − center‖. */
record Distance(double[] center, double weight) implements Term {
  @Override
  public double value(double[] x) {
    return weight * Vectors.distance(x, center);
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    double distance = Vectors.distance(x, center);
    if (distance > 0) {
      for (int j = 0; j < x.length; j++) {
        sum[j] += weight * ((x[j] - center[j]) / distance);
      }
    }
    return 0;
  }
}
