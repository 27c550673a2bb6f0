package io.saddlemesh.optim.subproblem;

import io.saddlemesh.optim.linalg.Vectors;

/** c(x) = (‖x − center‖² − radius²)/2. */
final class BallConstraint extends Constraint {
  private final double[] center;
  private final double radius;

  BallConstraint(double[] center, double radius) {
    this.center = center;
    this.radius = radius;
  }

  @Override
  public double value(double[] x) {
    return (Vectors.squaredDistance(x, center) - radius * radius) / 2;
  }

  @Override
  public double value(Lagrangian at) {
    double[] offset = at.from(center);
    return (Vectors.dot(offset, offset) - radius * radius) / 2;
  }

  @Override
  public double size(double[] x) {
    return radius * (radius + Vectors.norm(center));
  }

  @Override
  public double[] gradient(Lagrangian at) {
    return at.from(center);
  }

  @Override
  public void addTo(Lagrangian lagrangian) {
    lagrangian.addSquaredDistance(multiplier, center);
  }

  @Override
  void addSlope(double[] x, double[] slope) {
    Vectors.addTo(slope, multiplier, Vectors.minus(x, center));
  }
}
