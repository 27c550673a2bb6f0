package io.saddlemesh.optim.loss;

import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;

/** r²/2 up to |r| = δ, then δ(|r| − δ/2), for r = y − z. */
public class HuberLoss implements Loss {
  public static final Parameter<Double> DELTA =
      Parameter.optional(
          "delta", ValueType.POSITIVE, 1.0, "The residual at which the loss turns linear.");
  static final Kind<Loss> KIND =
      Kind.of(
          "huber",
          "r²/2 up to delta, then linear.",
          (values, d) -> new HuberLoss(values.get(DELTA)),
          DELTA);

  /** How far beyond δ the rounding of a Newton step may carry a slope, relative to δ. */
  private static final double ROUNDING = 1e-12;

  private final double delta;

  HuberLoss(double delta) {
    this.delta = delta;
  }

  @Override
  public boolean isNonnegative() {
    return true;
  }

  @Override
  public boolean isPiecewiseQuadratic() {
    return true;
  }

  @Override
  public double value(double z, double y) {
    double r = Math.abs(z - y);
    return r <= delta ? r * r / 2 : delta * (r - delta / 2);
  }

  @Override
  public double slope(double z, double y) {
    return Vectors.clamp(z - y, -delta, delta);
  }

  @Override
  public double curvature(double z, double y) {
    return Math.abs(z - y) <= delta ? 1 : 0;
  }

  @Override
  public double implicitSlope(double u, double q, double y, double guess) {
    return Vectors.clamp((u - y) / (1 + q), -delta, delta);
  }

  @Override
  public double gap(double z, double alpha, double y) {
    if (Math.abs(alpha) > delta * (1 + ROUNDING)) {
      return Double.POSITIVE_INFINITY;
    }
    double slope = slope(z, y);
    double off = slope - alpha;
    return off * off / 2 + Math.abs(off * (z - y - slope));
  }

  @Override
  public double metricWeight(double z, double y, double width) {
    return Math.min(1, delta / Math.abs(z - y));
  }

  @Override
  public double recession(double dz, double y) {
    return dz == 0 ? 0 : delta * Math.abs(dz);
  }

  /** Reweighted least squares while α is 0, and the damping times that at least once α is right. */
  @Override
  public double newtonWeight(double z, double y, double damping, double alpha) {
    double r = z - y;
    if (Math.abs(r) <= delta) {
      return 1;
    }
    return Math.max(delta - alpha * Math.signum(r), damping * delta) / Math.abs(r);
  }

  @Override
  public double nextEstimate(double alpha, double proposal, double y) {
    return Vectors.clamp(proposal, -delta, delta);
  }

  @Override
  public void addTo(ConicProgram program, AffineRow prediction, double y, double weight) {
    if (Double.isFinite(delta)) {
      program.addPiecewise(prediction.minus(y), -weight * delta, weight * delta, 1 / weight);
    } else {
      Loss.super.addTo(program, prediction, y, weight);
    }
  }
}
