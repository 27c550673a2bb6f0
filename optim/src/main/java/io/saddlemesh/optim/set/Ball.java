package io.saddlemesh.optim.set;

import static io.saddlemesh.optim.spec.SharedParameters.CENTER;
import static io.saddlemesh.optim.spec.SharedParameters.RADIUS;

import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Values;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/** ‖x − center‖ ≤ radius, for a positive radius. */
record Ball(double[] center, double radius) implements Region {
  /**
   * A ball far from the origin is measured by its radius, and by what rounding needs of x's size.
   */
  private static final double FAR_SHARE = 1e-5;

  static final Kind<Region> KIND =
      Kind.of("ball", "‖x − center‖ ≤ radius", Ball::of, CENTER, RADIUS);

  private static Region of(Values values, int d) {
    double[] center = values.get(CENTER).expand(d);
    return values.get(RADIUS) == 0 ? Box.point(center) : new Ball(center, values.get(RADIUS));
  }

  @Override
  public void project(double[] x) {
    double distance = Vectors.distance(x, center);
    if (distance > radius
        && distance - radius > Vectors.ROUNDING * (radius + Vectors.norm(center))) {
      for (int j = 0; j < x.length; j++) {
        x[j] = center[j] + (x[j] - center[j]) / distance * radius;
      }
    }
  }

  @Override
  public void describe(ProximalSubproblem program) {
    program.requireBall(center, radius);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    program.requireNorm(center, AffineRow.of(new double[0], radius));
    return true;
  }

  @Override
  public double violation(double[] x, double[] lengths) {
    double[] offset = Vectors.minus(x, center);
    double distance = Vectors.norm(offset);
    return distance <= radius
        ? 0
        : (distance - radius) / (radius + FAR_SHARE * Vectors.absDot(offset, lengths) / distance);
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.BLOCKED;
  }

  @Override
  public double reach(double[] x) {
    return Vectors.distance(x, center) + radius;
  }
}
