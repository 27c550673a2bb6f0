package io.saddlemesh.optim.subproblem;

import io.saddlemesh.optim.linalg.Vectors;

/**
 * What is left of a program once the multipliers are fixed: a quadratic, plus the separable terms,
 * over the bounds. It is minimised exactly, in closed form if the Hessian is diagonal and by an
 * active set if not.
 *
 * <p>The unknown is the step from an origin near the solution, which keeps its digits. Each
 * coordinate is either free on a segment, or fixed at a knot or bound.
 */
public final class Lagrangian {
  public final Hessian hessian;
  public final PiecewiseQuadraticSum segments;
  public final double[] origin;
  public final double[] step;
  public double l1;
  private final ProximalSubproblem program;
  private final double[] base;
  private final double[] linear;
  private final double[] linearSize;
  private final double[] fixedAt;
  private final int[] segment;
  private final ReducedHessian reduced;
  private double ridge;
  private boolean started;

  /** Takes the gradient of the smooth pieces at the origin as {@code base}. */
  public Lagrangian(
      ProximalSubproblem program,
      PiecewiseQuadraticSum segments,
      ReducedHessian reduced,
      double[] origin,
      double[] base) {
    this.program = program;
    this.segments = segments;
    this.reduced = reduced;
    this.origin = origin;
    this.base = base;
    hessian = reduced.hessian;
    step = new double[origin.length];
    linear = new double[origin.length];
    linearSize = new double[origin.length];
    fixedAt = new double[origin.length];
    segment = new int[origin.length];
  }

  /** Drops all that was added. */
  public void clear() {
    for (int j = 0; j < base.length; j++) {
      linear[j] = base[j];
      linearSize[j] = Math.abs(base[j]);
    }
    ridge = 0;
    l1 = 0;
  }

  void addLinear(double factor, double[] coefficients) {
    for (int j = 0; j < base.length; j++) {
      linear[j] += factor * coefficients[j];
      linearSize[j] += Math.abs(factor * coefficients[j]);
    }
  }

  /** Adds weight/2·‖x − center‖². */
  public void addSquaredDistance(double weight, double[] center) {
    ridge += weight;
    addLinear(weight, Vectors.minus(origin, center));
  }

  public void minimise() {
    if (hessian.isDiagonal() || !started) {
      for (int j = 0; j < step.length; j++) {
        minimiseCoordinate(j);
      }
      started = true;
    }
    for (int left = 50 + 10 * step.length; left > 0 && !hessian.isDiagonal(); left--) {
      if (descendOnFace() && !release()) {
        break;
      }
    }
  }

  /** Minimises over one coordinate. */
  private void minimiseCoordinate(int j) {
    double rest = linearCoefficient(j);
    for (int s = 0; ; s++) {
      if (segments.end(s) < program.lower[j]) {
        continue;
      }
      segment[j] = s;
      double best = -(rest + segments.slope(s, origin[j], l1)) / curvature(j);
      if (best <= lowest(j) - origin[j]) {
        fix(j, lowest(j));
      } else if (!(best >= highest(j) - origin[j])) {
        fixedAt[j] = Double.NaN;
        step[j] = best;
      } else if (segments.end(s) >= program.upper[j]) {
        fix(j, program.upper[j]);
      } else {
        continue;
      }
      return;
    }
  }

  /** Moves the free coordinates towards their minimum, and says whether no knot was in the way. */
  private boolean descendOnFace() {
    double[] fixed = step.clone();
    for (int j = 0; j < step.length; j++) {
      fixed[j] = isFree(j) ? 0 : step[j];
    }
    double[] target = new double[step.length];
    for (int j = 0; j < step.length; j++) {
      target[j] =
          -linear[j]
              - Vectors.dot(hessian.coupling[j], fixed)
              - segments.slope(segment[j], origin[j], l1);
    }
    target = solveReduced(target);
    double fraction = 1;
    int blocked = -1;
    double stop = 0;
    for (int j = 0; j < step.length; j++) {
      double end = target[j] < step[j] ? lowest(j) : highest(j);
      double reach = (end - origin[j] - step[j]) / (target[j] - step[j]);
      if (isFree(j) && target[j] != step[j] && reach < fraction) {
        fraction = Math.max(0, reach);
        blocked = j;
        stop = end;
      }
    }
    for (int j = 0; j < step.length; j++) {
      if (isFree(j)) {
        step[j] = blocked < 0 ? target[j] : step[j] + fraction * (target[j] - step[j]);
      }
    }
    if (blocked >= 0) {
      fix(blocked, stop);
    }
    return blocked < 0;
  }

  /** Frees the fixed coordinates that want to move, and says whether there were any. */
  private boolean release() {
    boolean any = false;
    for (int j = 0; j < step.length; j++) {
      if (!isFree(j)) {
        double knot = fixedAt[j];
        minimiseCoordinate(j);
        if (Math.abs(step[j] - (knot - origin[j])) > error(j)) {
          any = true;
        } else {
          fix(j, knot);
        }
      }
    }
    return any;
  }

  private void fix(int j, double at) {
    fixedAt[j] = at;
    step[j] = at - origin[j];
  }

  private boolean isFree(int j) {
    return Double.isNaN(fixedAt[j]);
  }

  private double lowest(int j) {
    return Math.max(segments.start(segment[j]), program.lower[j]);
  }

  private double highest(int j) {
    return Math.min(segments.end(segment[j]), program.upper[j]);
  }

  private double linearCoefficient(int j) {
    return linear[j] + (hessian.isDiagonal() ? 0 : Vectors.dot(hessian.coupling[j], step));
  }

  /** The second derivative along a coordinate. */
  public double curvature(int j) {
    return hessian.diagonal[j] + ridge + segments.curvature(segment[j]);
  }

  /** The derivative of all but the separable terms, the l1 weight and the bounds. */
  public double gradient(int j) {
    return linearCoefficient(j) + (hessian.diagonal[j] + ridge) * step[j];
  }

  /** The size of the slopes of the program's own smooth and separable pieces. */
  public double gradientSize() {
    double sum = 0;
    for (int j = 0; j < step.length; j++) {
      sum +=
          Math.abs(base[j])
              + Math.abs(hessian.diagonal[j] * step[j])
              + Math.abs(segments.slope(segment[j], origin[j] + step[j], 0));
    }
    return sum;
  }

  private double error(int j) {
    double size = linearSize[j] + Math.abs(segments.slope(segment[j], origin[j], l1));
    size += hessian.isDiagonal() ? 0 : Vectors.absDot(hessian.coupling[j], step);
    return Vectors.ROUNDING * (size / curvature(j) + Math.abs(step[j]));
  }

  /** The rounding error to expect in each coordinate of the minimiser. */
  public double[] errors() {
    double[] errors = new double[step.length];
    for (int j = 0; j < step.length; j++) {
      errors[j] = isFree(j) ? error(j) : Vectors.ROUNDING * Math.abs(step[j]);
    }
    return errors;
  }

  /** Applies the inverse of the Hessian reduced to the free coordinates. */
  public double[] solveReduced(double[] rhs) {
    double[] diagonal = new double[step.length];
    for (int j = 0; j < step.length; j++) {
      diagonal[j] = isFree(j) ? curvature(j) : 0;
    }
    return reduced.solve(diagonal, rhs);
  }

  /** The minimiser, exactly on a knot or bound wherever only rounding could part them. */
  public double[] point() {
    double[] x = fixedAt.clone();
    for (int j = 0; j < x.length; j++) {
      if (isFree(j)) {
        double rounding = resolution(j);
        x[j] = origin[j] + step[j];
        x[j] =
            x[j] - lowest(j) <= rounding
                ? lowest(j)
                : highest(j) - x[j] <= rounding ? highest(j) : x[j];
      }
    }
    return x;
  }

  /** The distance below which two values of a coordinate cannot be told apart. */
  public double resolution(int j) {
    return Vectors.ROUNDING * (Math.abs(origin[j]) + Math.abs(step[j]));
  }

  /** The minimiser less a point, to full relative accuracy if that point is the origin. */
  public double[] from(double[] point) {
    double[] offset = Vectors.minus(origin, point);
    Vectors.addTo(offset, 1, step);
    return offset;
  }
}
