package io.saddlemesh.optim.subproblem;

import io.saddlemesh.optim.linalg.Vectors;

/** c(x) = normalᵀx + offset. */
public final class LinearConstraint extends Constraint {
  final double[] normal;
  final double offset;
  private final double softness;
  private double atOrigin;

  LinearConstraint(double[] normal, double offset) {
    this(normal, offset, 0);
  }

  public LinearConstraint(double[] normal, double offset, double softness) {
    this.normal = normal;
    this.offset = offset;
    this.softness = softness;
  }

  @Override
  public double value(double[] x) {
    return Vectors.dot(normal, x) + offset;
  }

  @Override
  public double value(Lagrangian at) {
    return atOrigin + Vectors.dot(normal, at.step);
  }

  @Override
  public double size(double[] x) {
    return Vectors.absDot(normal, x) + Math.abs(offset);
  }

  @Override
  public double[] gradient(Lagrangian at) {
    return normal;
  }

  @Override
  public void addTo(Lagrangian lagrangian) {
    lagrangian.addLinear(multiplier, normal);
  }

  @Override
  void addSlope(double[] x, double[] slope) {
    Vectors.addTo(slope, multiplier, normal);
  }

  @Override
  public void moveOrigin(double[] origin) {
    atOrigin = value(origin);
  }

  @Override
  public double softness() {
    return softness;
  }
}
