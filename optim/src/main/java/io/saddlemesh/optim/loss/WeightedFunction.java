package io.saddlemesh.optim.loss;

import io.saddlemesh.optim.conic.SmoothFunction;

/** A smooth function times a positive weight. */
record WeightedFunction(SmoothFunction function, double weight) implements SmoothFunction {
  @Override
  public double slope(double z, double y) {
    return weight * function.slope(z, y);
  }

  @Override
  public double curvature(double z, double y) {
    return weight * function.curvature(z, y);
  }

  @Override
  public double recession(double dz, double y) {
    return weight * function.recession(dz, y);
  }
}
