package io.saddlemesh.agent.objective;

import io.saddlemesh.agent.solve.Vectors;

/** f(x) = weight/2·‖x − center‖². */
record SquaredDistance(double[] center, double weight) implements Term {
  @Override
  public double value(double[] x) {
    return weight / 2 * Vectors.squaredDistance(x, center);
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    for (int j = 0; j < x.length; j++) {
      sum[j] += weight * (x[j] - center[j]);
    }
    return 0;
  }
}
