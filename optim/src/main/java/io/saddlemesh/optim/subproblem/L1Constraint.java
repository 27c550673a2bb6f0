package io.saddlemesh.optim.subproblem;

import io.saddlemesh.optim.linalg.Vectors;

/** c(x) = ‖x‖₁ − radius. Its multiplier is an l1 weight, which gives exact zeros. */
final class L1Constraint extends Constraint {
  private final double radius;

  L1Constraint(double radius) {
    this.radius = radius;
  }

  @Override
  public double value(double[] x) {
    return Vectors.l1Norm(x) - radius;
  }

  @Override
  public double value(Lagrangian at) {
    return value(at.point());
  }

  @Override
  public double size(double[] x) {
    return Vectors.l1Norm(x) + radius;
  }

  @Override
  public double[] gradient(Lagrangian at) {
    double[] signs = at.point();
    for (int j = 0; j < signs.length; j++) {
      signs[j] = Math.signum(signs[j]);
    }
    return signs;
  }

  @Override
  public void addTo(Lagrangian lagrangian) {
    lagrangian.l1 += multiplier;
  }

  @Override
  void addSlope(double[] x, double[] slope) {}
}
