package io.saddlemesh.optim.set;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Spec;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/** lower ≤ x ≤ upper, where either may be infinite. */
public record Box(double[] lower, double[] upper) implements Region {
  public static final Parameter<Coordinates> LOWER =
      Parameter.optional(
          "lower",
          ValueType.BOUNDS,
          Coordinates.all(Double.NEGATIVE_INFINITY),
          "The lower bounds, which may be -.inf.");
  public static final Parameter<Coordinates> UPPER =
      Parameter.optional(
          "upper",
          ValueType.BOUNDS,
          Coordinates.all(Double.POSITIVE_INFINITY),
          "The upper bounds, which may be .inf.");
  static final Kind<Region> KIND =
      Kind.of(
          "box",
          "lower ≤ x ≤ upper",
          (values, d) -> new Box(values.get(LOWER).expand(d), values.get(UPPER).expand(d)),
          LOWER,
          UPPER);

  public static Spec<Region> between(Coordinates lower, Coordinates upper) {
    return KIND.defaults().with(LOWER, lower).with(UPPER, upper);
  }

  static Region point(double[] x) {
    return new Box(x, x);
  }

  public Box {
    for (int j = 0; j < lower.length; j++) {
      if (!(lower[j] <= upper[j])
          || lower[j] == Double.POSITIVE_INFINITY
          || upper[j] == Double.NEGATIVE_INFINITY) {
        throw new BadInputException(
            "the box is empty: no number lies between lower "
                + Text.number(lower[j], 15)
                + " and upper "
                + Text.number(upper[j], 15)
                + (lower.length > 1 ? " in coordinate " + (j + 1) : ""));
      }
    }
  }

  @Override
  public void project(double[] x) {
    for (int j = 0; j < x.length; j++) {
      x[j] = Math.max(lower[j], Math.min(x[j], upper[j]));
    }
  }

  @Override
  public void describe(ProximalSubproblem program) {
    program.requireBounds(lower, upper);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    program.requireBounds(lower, upper);
    return true;
  }

  @Override
  public double violation(double[] x, double[] lengths) {
    double[] nearest = x.clone();
    project(nearest);
    return Vectors.largestRatio(Vectors.minus(x, nearest), lengths);
  }

  @Override
  public Recession recession(double[] direction) {
    for (int j = 0; j < direction.length; j++) {
      if (direction[j] != 0 && Double.isFinite(direction[j] > 0 ? upper[j] : lower[j])) {
        return Recession.BLOCKED;
      }
    }
    return Recession.of(0);
  }

  @Override
  public double reach(double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      double far = Math.max(upper[j] - x[j], x[j] - lower[j]);
      sum += far * far;
    }
    return Math.sqrt(sum);
  }
}
