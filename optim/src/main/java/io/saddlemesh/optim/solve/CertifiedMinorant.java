package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.subproblem.ConstraintGroup;
import io.saddlemesh.optim.subproblem.Lagrangian;
import io.saddlemesh.optim.subproblem.NormTerm;
import io.saddlemesh.optim.subproblem.PiecewiseQuadratic;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/**
 * A linear lower bound on the function of a {@link ProximalSubproblem}, valid on its set. At the
 * point x the bound lies ε below the function, which certifies an inexact solve.
 *
 * <p>The bound is a sum of one bound for each piece, built from that piece's multipliers. It is
 * therefore valid however inaccurate x and the multipliers are. A poor solve only makes ε large, or
 * leaves a slope that does not match the proximal term.
 */
final class CertifiedMinorant {
  final double[] slope;
  double epsilon;

  // The separable slope is interpolated between its values just below and above the minimiser.
  private final double[] below;
  private final double[] above;

  private final double[] shares;

  CertifiedMinorant(ProximalSubproblem program, Lagrangian solved, double[] x) {
    slope = program.smoothGradient(x);
    below = solved.point();
    above = below.clone();
    shares = new double[x.length];
    for (ConstraintGroup group : program.groups) {
      epsilon += group.addSlope(x, slope);
    }
    for (NormTerm norm : program.normTerms) {
      addNorm(norm, solved.from(norm.center), Vectors.minus(x, norm.center));
    }
    for (int j = 0; j < x.length; j++) {
      below[j] -= solved.resolution(j);
      above[j] += solved.resolution(j);
      addCoordinate(program, solved, j, x[j]);
    }
  }

  /** One separable term's part of the slope in a coordinate. Terms with the same kink share it. */
  double slopeOf(PiecewiseQuadratic term, int j) {
    double left = term.leftSlope(below[j]);
    return left + shares[j] * (term.rightSlope(above[j]) - left);
  }

  private void addNorm(NormTerm norm, double[] solvedOffset, double[] offset) {
    double[] subgradient =
        Vectors.times(
            norm.weight / Math.max(norm.radius, Vectors.norm(solvedOffset)), solvedOffset);
    epsilon += Math.max(0, norm.weight * Vectors.norm(offset) - Vectors.dot(subgradient, offset));
    Vectors.addTo(slope, 1, subgradient);
  }

  /** Takes the slope from anywhere within rounding of the minimiser, and pays for that in ε. */
  private void addCoordinate(ProximalSubproblem program, Lagrangian solved, int j, double x) {
    double left = left(solved, below[j]);
    double right = right(solved, above[j]);
    double wanted = -solved.gradient(j);
    shares[j] = right > left ? Vectors.clamp((wanted - left) / (right - left), 0, 1) : 0;
    double own =
        Vectors.clamp(
            wanted,
            below[j] <= program.lower[j] ? Double.NEGATIVE_INFINITY : left,
            above[j] >= program.upper[j] ? Double.POSITIVE_INFINITY : right);
    slope[j] += own;
    if (x > program.lower[j]) {
      epsilon += Math.max(0, left(solved, x) - own) * Math.max(0, x - below[j]);
    }
    if (x < program.upper[j]) {
      epsilon += Math.max(0, own - right(solved, x)) * Math.max(0, above[j] - x);
    }
  }

  private static double left(Lagrangian solved, double x) {
    return solved.segments.leftSlope(x) + (x > 0 ? solved.l1 : -solved.l1);
  }

  private static double right(Lagrangian solved, double x) {
    return solved.segments.rightSlope(x) + (x < 0 ? -solved.l1 : solved.l1);
  }
}
