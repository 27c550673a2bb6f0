package io.saddlemesh.optim.subproblem;

import io.saddlemesh.optim.linalg.Vectors;
import java.util.function.Consumer;

/** A black-box set's model from outside: the halfspaces that its projections have revealed. */
public final class OuterApproximation {
  private static final double BOUNDARY_TOLERANCE = 1e-13;
  private static final double PROBE_DISTANCE = 0.1;

  public final CutPool cuts;
  private final Consumer<double[]> projection;

  OuterApproximation(Consumer<double[]> projection, int dimension) {
    this.projection = projection;
    cuts = new CutPool(ConstraintGroup.Kind.INEQUALITIES, dimension);
  }

  /** The distance from x to the set. */
  public double distance(double[] x) {
    return Vectors.distance(x, nearest(x));
  }

  /** Cuts x off if it lies outside the set, and says whether it did. */
  public boolean separate(double[] x) {
    double[] projected = nearest(x);
    double size = Vectors.norm(x) + Vectors.norm(projected);
    double distance = Vectors.distance(x, projected);
    if (!(distance > BOUNDARY_TOLERANCE * size)) {
      return false;
    }
    // The difference of two close points is mostly rounding, so the normal is taken from afar.
    double[] far = Vectors.plus(x, PROBE_DISTANCE * size / distance, Vectors.minus(x, projected));
    projected = nearest(far);
    double[] normal = Vectors.minus(far, projected);
    normal = Vectors.times(1 / Vectors.norm(normal), normal);
    LinearConstraint cut =
        new LinearConstraint(normal, -Vectors.dot(normal, projected) - Vectors.ROUNDING * size);
    if (!(cut.value(x) > 0)) {
      return false;
    }
    cuts.add(cut);
    return true;
  }

  private double[] nearest(double[] x) {
    double[] projected = x.clone();
    projection.accept(projected);
    return projected;
  }
}
