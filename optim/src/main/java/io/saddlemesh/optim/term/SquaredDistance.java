package io.saddlemesh.optim.term;

import static io.saddlemesh.optim.spec.SharedParameters.CENTER;
import static io.saddlemesh.optim.spec.SharedParameters.WEIGHT;

import io.saddlemesh.config.Kind;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/** f(x) = weight/2·‖x − center‖². */
record SquaredDistance(double[] center, double weight) implements Term {
  static final Kind<Term> KIND =
      Kind.of(
          "squared-distance",
          "weight/2 ‖x − center‖²",
          (values, d) -> new SquaredDistance(values.get(CENTER).expand(d), values.get(WEIGHT)),
          CENTER,
          WEIGHT);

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

  @Override
  public void describe(ProximalSubproblem program) {
    program.addRidge(weight);
    program.addLinear(-weight, center);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    program.addSquaredDistance(weight, center);
    return true;
  }

  @Override
  public Recession recession(double[] direction) {
    return weight > 0 ? Recession.BLOCKED : Recession.of(0);
  }

  @Override
  public void addCurvature(Curvature sum) {
    sum.addIdentity(weight);
  }

  @Override
  public double modulus() {
    return weight;
  }

  @Override
  public Smoothness smoothness() {
    return Smoothness.SMOOTH;
  }
}
