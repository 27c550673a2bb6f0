package io.saddlemesh.optim.set;

import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;
import java.util.Arrays;

/** x ≥ 0 with entries that sum to a positive total. */
record Simplex(double total, int dimension) implements Region {
  private static final Parameter<Double> TOTAL =
      Parameter.optional("total", ValueType.NONNEGATIVE, 1.0, "The sum of the entries.");
  static final Kind<Region> KIND =
      Kind.of(
          "simplex",
          "x ≥ 0, summing to total",
          (values, d) ->
              values.get(TOTAL) == 0 ? Box.point(new double[d]) : new Simplex(values.get(TOTAL), d),
          TOTAL);

  /** Michelot's algorithm: raises a threshold until the parts above it sum to the total. */
  @Override
  public void project(double[] x) {
    if (contains(x)) {
      return;
    }
    double top = Double.NEGATIVE_INFINITY;
    for (double entry : x) {
      top = Math.max(top, entry);
    }
    // Measured from the top, the entries that matter are no larger than the total.
    double threshold = -total;
    for (int before = Integer.MAX_VALUE; ; ) {
      double sum = 0;
      int above = 0;
      for (double entry : x) {
        if (entry - top >= threshold) {
          sum += entry - top;
          above++;
        }
      }
      if (above >= before) {
        break;
      }
      before = above;
      threshold = (sum - total) / above;
    }
    for (int j = 0; j < x.length; j++) {
      x[j] = Math.max(0, x[j] - top - threshold);
    }
  }

  private boolean contains(double[] x) {
    for (double entry : x) {
      if (entry < 0) {
        return false;
      }
    }
    return Math.abs(Vectors.l1Norm(x) - total) <= Vectors.ROUNDING * Math.sqrt(dimension) * total;
  }

  @Override
  public void describe(ProximalSubproblem program) {
    program.requireBounds(
        new double[dimension], Vectors.filled(dimension, Double.POSITIVE_INFINITY));
    program.requireEqual(Vectors.filled(dimension, 1), total);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    program.requireBounds(
        new double[dimension], Vectors.filled(dimension, Double.POSITIVE_INFINITY));
    program.requireZero(AffineRow.of(Vectors.filled(dimension, 1), total));
    return true;
  }

  @Override
  public double violation(double[] x, double[] lengths) {
    double[] below = Arrays.stream(x).map(entry -> Math.min(entry, 0)).toArray();
    return Math.max(
        Vectors.largestRatio(below, lengths), Math.abs(Arrays.stream(x).sum() - total) / total);
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.BLOCKED;
  }

  @Override
  public double reach(double[] x) {
    return Vectors.norm(x) + total;
  }
}
