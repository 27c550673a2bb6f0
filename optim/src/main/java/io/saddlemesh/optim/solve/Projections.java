package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.subproblem.Constraint;
import io.saddlemesh.optim.subproblem.ConstraintGroup;
import io.saddlemesh.optim.subproblem.OuterApproximation;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/**
 * Euclidean projection on an intersection of sets, solved as a {@link ProximalSubproblem} without a
 * function.
 */
public final class Projections {
  private static final int MAX_CUTS = 1000;
  private static final double FEASIBILITY_TOLERANCE = 1e-9;

  private Projections() {}

  /**
   * Replaces x by the nearest point of the set, and says whether one was found. If not, the set is
   * empty as far as rounding can tell.
   */
  public static boolean project(ProximalSubproblem program, double[] x) {
    for (int j = 0; j < x.length; j++) {
      if (program.lower[j] > program.upper[j]) {
        return false;
      }
    }
    ExactSolver solver = new ExactSolver(program);
    Metric identity = Metric.scalar(x.length, 1);
    double[] none = new double[x.length];
    double[] nearest = x;
    boolean cutAdded = true;
    for (int left = MAX_CUTS; left > 0 && cutAdded; left--) {
      nearest = solver.attempt(identity, none, x, nearest).x();
      cutAdded = false;
      for (OuterApproximation outerSet : program.outerSets) {
        cutAdded |= Vectors.isFinite(nearest) && outerSet.separate(nearest);
      }
    }
    if (!program.allows(nearest, Vectors.ROUNDING * x.length)) {
      // From far away the result has the rounding errors of x, which a second projection removes.
      program.groups.forEach(ConstraintGroup::reset);
      nearest = solver.attempt(identity, none, nearest, nearest).x();
    }
    System.arraycopy(nearest, 0, x, 0, x.length);
    return Vectors.isFinite(x) && isNear(program, x);
  }

  /** Whether x misses no constraint by more than a small fraction of its length. */
  private static boolean isNear(ProximalSubproblem program, double[] x) {
    double length = Vectors.norm(x);
    for (OuterApproximation outerSet : program.outerSets) {
      if (outerSet.distance(x) > FEASIBILITY_TOLERANCE * length) {
        return false;
      }
    }
    double[] everywhere = Vectors.filled(x.length, length);
    for (ConstraintGroup group : program.groups) {
      for (Constraint member : group.members) {
        double value = member.value(x);
        if ((group.kind == ConstraintGroup.Kind.EQUALITIES ? Math.abs(value) : value)
            > FEASIBILITY_TOLERANCE * member.size(everywhere)) {
          return false;
        }
      }
    }
    return true;
  }
}
