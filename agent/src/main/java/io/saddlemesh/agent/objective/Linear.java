package io.saddlemesh.agent.objective;

import io.saddlemesh.agent.problem.Recession;
import io.saddlemesh.agent.problem.Vectors;
import io.saddlemesh.agent.solve.Program;

/** f(x) = coefficientsᵀx. */
record Linear(double[] coefficients) implements Term {
  @Override
  public double value(double[] x) {
    return Vectors.dot(coefficients, x);
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    Vectors.addTo(sum, 1, coefficients);
    return 0;
  }

  @Override
  public void describe(Program program) {
    program.addLinear(1, coefficients);
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.of(value(direction));
  }
}
