package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.subproblem.ConstraintGroup;
import io.saddlemesh.optim.subproblem.Hessian;
import io.saddlemesh.optim.subproblem.Lagrangian;
import io.saddlemesh.optim.subproblem.LinearConstraint;
import io.saddlemesh.optim.subproblem.NormTerm;
import io.saddlemesh.optim.subproblem.PiecewiseQuadraticSum;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;
import io.saddlemesh.optim.subproblem.ReducedHessian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves a {@link ProximalSubproblem} to rounding accuracy. Each black-box function is replaced by
 * the maximum of the cuts collected for it so far.
 */
final class ExactSolver {
  private static final int PASSES = 3;
  private static final double FIRST_SCALE = 1e12;
  private static final double SCALE_RATIO = 1e2;
  private static final double NEAR = 1e-2;
  private static final double LEAST_RADIUS = 1e-13;

  /** A solution, and the Lagrangian that it minimises. */
  record Result(double[] x, Lagrangian lagrangian, boolean inaccurate) {}

  private final ProximalSubproblem program;
  private final PiecewiseQuadraticSum segments;
  private @Nullable ReducedHessian reduced;
  long work;

  ExactSolver(ProximalSubproblem program) {
    this.program = program;
    segments = new PiecewiseQuadraticSum(program.separableTerms);
  }

  /** Minimises the program plus linearᵀx + ½‖x − centre‖²_W. */
  Result solve(Metric w, double[] linear, double[] centre, double[] guess) {
    Result result = attempt(w, linear, centre, guess);
    if (!result.inaccurate()) {
      return result;
    }
    // Continuation: in a very small metric the first iterates lie far out, so start in larger ones.
    program.groups.forEach(ConstraintGroup::reset);
    double[] x = guess;
    for (double scale = FIRST_SCALE; scale > 1; scale /= SCALE_RATIO) {
      x = attempt(w.scaled(scale), linear, x, x).x();
    }
    return attempt(w, linear, centre, x);
  }

  /**
   * Makes a single attempt at {@link #solve}. A projection gains nothing from further attempts,
   * because it is the same under every multiple of W.
   */
  Result attempt(Metric w, double[] linear, double[] centre, double[] guess) {
    if (reduced == null || !reduced.hessian.metric.equals(w)) {
      reduced = new ReducedHessian(new Hessian(program, w));
    }
    ReducedHessian current = reduced;
    double[] origin = originFor(guess);
    for (int pass = 1; ; pass++) {
      double[] base = program.smoothGradient(origin);
      Vectors.addTo(base, 1, Vectors.plus(linear, 1, w.times(Vectors.minus(origin, centre))));
      Lagrangian lagrangian = new Lagrangian(program, segments, current, origin, base);
      Result result = solve(lagrangian, guess);
      guess = result.x();
      // A second pass from a better origin recovers the digits that a long step has lost.
      double[] better = originFor(guess);
      boolean lost = NEAR * Vectors.distance(origin, guess) > Vectors.norm(guess);
      boolean centred = isCenter(better);
      if (pass == PASSES || Arrays.equals(origin, better) || !(lost || centred)) {
        return result;
      }
      origin = better;
    }
  }

  private Result solve(Lagrangian lagrangian, double[] guess) {
    DualFunction dual = new DualFunction(lagrangian, groups(lagrangian), program.normTerms);
    if (program.normTerms.isEmpty()) {
      dual.solve();
    } else {
      for (NormTerm norm : program.normTerms) {
        double size = Vectors.norm(norm.center) + Vectors.distance(lagrangian.origin, norm.center);
        norm.leastRadius = Math.max(LEAST_RADIUS * size, 1e-30);
      }
      new NormReweighting(program.normTerms, lagrangian, dual).solve(guess);
    }
    work += dual.passes();
    boolean inaccurate = dual.isInaccurate();
    return new Result(dual.polishedPoint(), lagrangian, inaccurate);
  }

  private List<ConstraintGroup> groups(Lagrangian lagrangian) {
    double[] u = lagrangian.hessian.rankOne;
    if (u.length == 0) {
      return program.groups;
    }
    ConstraintGroup soft = new ConstraintGroup(ConstraintGroup.Kind.EQUALITIES);
    soft.add(new LinearConstraint(u, -Vectors.dot(u, lagrangian.origin), 1));
    List<ConstraintGroup> groups = new ArrayList<>(program.groups);
    groups.add(soft);
    return groups;
  }

  /**
   * Returns the origin about which to solve. It is the center of a norm term if x is close to one,
   * since the direction from that center needs every digit. Otherwise it is x.
   */
  private double[] originFor(double[] x) {
    double[] origin = x;
    double nearest = Double.POSITIVE_INFINITY;
    for (NormTerm norm : program.normTerms) {
      double distance = Vectors.distance(x, norm.center);
      if (distance < nearest
          && distance <= Math.max(NEAR * Vectors.norm(norm.center), 2 * norm.leastRadius)) {
        nearest = distance;
        origin = norm.center;
      }
    }
    return origin;
  }

  private boolean isCenter(double[] x) {
    for (NormTerm norm : program.normTerms) {
      if (Arrays.equals(norm.center, x)) {
        return true;
      }
    }
    return false;
  }
}
