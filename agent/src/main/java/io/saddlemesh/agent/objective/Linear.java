package io.saddlemesh.agent.objective;

import io.saddlemesh.agent.solve.Vectors;

/** f(x) = coefficientsᵀx. */
record Linear(double[] coefficients) implements Term {
  @Override
  public double value(double[] x) {
    return Vectors.dot(coefficients, x);
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    Vectors.add(sum, 1, coefficients);
    return 0;
  }
}
