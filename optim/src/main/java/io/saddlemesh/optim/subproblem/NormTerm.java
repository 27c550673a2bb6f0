package io.saddlemesh.optim.subproblem;

/**
 * weight·‖x − center‖, written as the least over t > 0 of weight/2·(‖x − center‖²/t + t). For a
 * fixed t, the radius, it is a quadratic.
 */
public final class NormTerm {
  public final double[] center;
  public double weight;
  public double radius;

  /** The smallest radius tried. A term that ends on it has its solution at the center. */
  public double leastRadius;

  NormTerm(double[] center, double weight) {
    this.center = center;
    this.weight = weight;
  }

  public double curvature() {
    return weight / radius;
  }
}
