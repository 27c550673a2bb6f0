package io.saddlemesh.optim.term;

import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/** f(x) = coefficientsᵀx. */
record Linear(double[] coefficients) implements Term {
  private static final Parameter<Coordinates> COEFFICIENTS =
      Parameter.required("coefficients", ValueType.VECTOR, "The slope.");
  static final Kind<Term> KIND =
      Kind.of(
          "linear",
          "coefficientsᵀx",
          (values, d) -> new Linear(values.get(COEFFICIENTS).expand(d)),
          COEFFICIENTS);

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
  public void describe(ProximalSubproblem program) {
    program.addLinear(1, coefficients);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    program.addLinear(1, coefficients);
    return true;
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.linear(coefficients, direction);
  }

  @Override
  public Smoothness smoothness() {
    return Smoothness.SMOOTH;
  }
}
