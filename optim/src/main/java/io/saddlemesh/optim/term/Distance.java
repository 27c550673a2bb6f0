package io.saddlemesh.optim.term;

import static io.saddlemesh.optim.spec.SharedParameters.CENTER;
import static io.saddlemesh.optim.spec.SharedParameters.WEIGHT;

import io.saddlemesh.config.Kind;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/** f(x) = weight·‖x − center‖. */
record Distance(double[] center, double weight) implements Term {
  static final Kind<Term> KIND =
      Kind.of(
          "distance",
          "weight ‖x − center‖",
          (values, d) -> new Distance(values.get(CENTER).expand(d), values.get(WEIGHT)),
          CENTER,
          WEIGHT);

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

  @Override
  public void describe(ProximalSubproblem program) {
    program.addDistance(center, weight);
  }

  @Override
  public void addCurvature(Curvature sum) {
    sum.addNorm(weight);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    if (weight > 0) {
      program.requireNorm(center, AffineRow.single(program.addVariable(weight), -1, 0));
    }
    return true;
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.of(weight * Vectors.norm(direction));
  }

  @Override
  public Smoothness smoothness() {
    return weight == 0 ? Smoothness.SMOOTH : Smoothness.NONSMOOTH;
  }
}
