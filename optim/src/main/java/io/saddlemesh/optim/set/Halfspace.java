package io.saddlemesh.optim.set;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.config.Values;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/** normalᵀx ≤ offset, for a normal of length 1. */
record Halfspace(double[] normal, double offset) implements Region {
  private static final Parameter<Coordinates> NORMAL =
      Parameter.required("normal", ValueType.VECTOR, "The outward normal.");
  private static final Parameter<Double> OFFSET =
      Parameter.optional("offset", ValueType.NUMBER, 0.0, "The right side.");
  static final Kind<Region> KIND =
      Kind.of("halfspace", "normalᵀx ≤ offset", Halfspace::of, NORMAL, OFFSET);

  private static Region of(Values values, int d) {
    double[] normal = values.get(NORMAL).expand(d);
    double length = Vectors.norm(normal);
    if (length == 0) {
      throw new BadInputException("the halfspace's normal is zero");
    }
    return new Halfspace(Vectors.times(1 / length, normal), values.get(OFFSET) / length);
  }

  @Override
  public void project(double[] x) {
    // From far away, a second pass removes the rounding errors of the first.
    for (int pass = 0; pass < 2; pass++) {
      double excess = Vectors.dot(normal, x) - offset;
      if (excess <= 0 || excess <= Vectors.ROUNDING * Vectors.absDot(normal, x)) {
        return;
      }
      Vectors.addTo(x, -excess, normal);
    }
  }

  @Override
  public void describe(ProximalSubproblem program) {
    program.requireAtMost(normal, offset);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    program.requireNonpositive(AffineRow.of(normal, offset));
    return true;
  }

  @Override
  public double violation(double[] x, double[] lengths) {
    double excess = Vectors.dot(normal, x) - offset;
    return excess <= 0 ? 0 : excess / (Vectors.absDot(normal, lengths) + Math.abs(offset));
  }

  @Override
  public Recession recession(double[] direction) {
    boolean leaves = Vectors.dot(normal, direction) > 0 && !Recession.isLevel(normal, direction);
    return leaves ? Recession.BLOCKED : Recession.of(0);
  }
}
