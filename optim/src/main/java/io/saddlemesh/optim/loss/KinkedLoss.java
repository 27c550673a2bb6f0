package io.saddlemesh.optim.loss;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;

/**
 * The largest α(z − y) over α from {@code low(y)} to {@code low(y) + width}, a range that holds 0.
 */
abstract class KinkedLoss implements Loss {
  /** The weight in the metric of a row far from its kink, which keeps the metric definite. */
  private static final double FAR_WEIGHT = 0.01;

  private final double width;

  KinkedLoss(double width) {
    this.width = width;
  }

  /** The slope below the target. */
  abstract double low(double y);

  private double high(double y) {
    return low(y) + width;
  }

  @Override
  public double value(double z, double y) {
    return (z > y ? high(y) : low(y)) * (z - y);
  }

  @Override
  public double slope(double z, double y) {
    return z > y ? high(y) : z < y ? low(y) : 0;
  }

  @Override
  public double curvature(double z, double y) {
    return 0;
  }

  @Override
  public boolean isNonnegative() {
    return true;
  }

  @Override
  public boolean isKinked() {
    return true;
  }

  @Override
  public double implicitSlope(double u, double q, double y, double guess) {
    return q > 0 ? Vectors.clamp((u - y) / q, low(y), high(y)) : slope(u, y);
  }

  @Override
  public double gap(double z, double alpha, double y) {
    boolean inRange = alpha >= low(y) && alpha <= high(y);
    return inRange ? (slope(z, y) - alpha) * (z - y) : Double.POSITIVE_INFINITY;
  }

  @Override
  public double metricWeight(double z, double y, double kinkWidth) {
    return Math.exp(-Math.abs(z - y) / kinkWidth) + FAR_WEIGHT;
  }

  @Override
  public double recession(double dz, double y) {
    return (dz > 0 ? high(y) : low(y)) * dz;
  }

  @Override
  public void addTo(ConicProgram program, AffineRow prediction, double y, double weight) {
    program.addPiecewise(prediction.minus(y), weight * low(y), weight * high(y), 0);
  }
}
