package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.subproblem.Constraint;
import io.saddlemesh.optim.subproblem.ConstraintGroup;
import io.saddlemesh.optim.subproblem.Lagrangian;
import io.saddlemesh.optim.subproblem.NormTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The negated dual function of a {@link ProximalSubproblem}: minus the minimum of the Lagrangian
 * over x, as a function of the multipliers. Its gradient is minus the values of the constraints.
 * Its Hessian is JH⁻¹Jᵀ, for the constraints' Jacobian J and the Lagrangian's Hessian H.
 */
final class DualFunction implements SmoothObjective {
  private static final double INFLATION_LIMIT = 1e3;
  private static final int POLISHES = 2;

  private final Lagrangian lagrangian;
  private final List<ConstraintGroup> groups;
  private final List<NormTerm> normTerms;
  private final List<Constraint> constraints = new ArrayList<>();
  private final List<Span> spans = new ArrayList<>();
  private final double[] lowerBounds;
  private final double[] sizes;
  private final double[] slopes;
  private double[] errors = {};
  private List<Move> open = List.of();
  private boolean converged;
  private long passes;

  DualFunction(Lagrangian lagrangian, List<ConstraintGroup> groups, List<NormTerm> normTerms) {
    this.lagrangian = lagrangian;
    this.groups = groups;
    this.normTerms = normTerms;
    for (ConstraintGroup group : groups) {
      spans.add(
          new Span(group.kind, constraints.size(), constraints.size() + group.members.size()));
      constraints.addAll(group.members);
    }
    lowerBounds = new double[constraints.size()];
    sizes = new double[constraints.size()];
    slopes = new double[constraints.size()];
    for (Span span : spans) {
      if (span.kind() == ConstraintGroup.Kind.EQUALITIES) {
        Arrays.fill(lowerBounds, span.from(), span.to(), Double.NEGATIVE_INFINITY);
      }
    }
    for (int i = 0; i < sizes.length; i++) {
      constraints.get(i).moveOrigin(lagrangian.origin);
      sizes[i] = constraints.get(i).size(lagrangian.origin);
    }
  }

  /** Solves the program for the norm terms' current radii, from the current multipliers. */
  void solve() {
    if (ascend() && hasInflatedMultipliers()) {
      groups.forEach(ConstraintGroup::reset);
      ascend();
    }
  }

  /** Whether the latest solve got no further than a point that is far from exact. */
  boolean isInaccurate() {
    return !converged || (!open.isEmpty() && hasInflatedMultipliers());
  }

  /** Maximises the dual function, and returns whether it began from a warm start. */
  private boolean ascend() {
    double[] start = new double[constraints.size()];
    Arrays.setAll(start, i -> constraints.get(i).multiplier);
    ProjectedNewton newton =
        ProjectedNewton.minimise(
            this, start, 200 + 10 * Math.min(start.length, lagrangian.step.length));
    open = newton.open();
    converged = newton.converged();
    return Vectors.l1Norm(start) != 0;
  }

  /**
   * Whether the multipliers are far larger than the gradients that they balance. On a set without
   * interior they can cancel each other at any size, so a warm start would keep them large.
   */
  private boolean hasInflatedMultipliers() {
    double hard = 0;
    double others = lagrangian.gradientSize();
    for (ConstraintGroup group : groups) {
      for (Constraint member : group.members) {
        double size =
            member.multiplier == 0
                ? 0
                : Math.abs(member.multiplier) * Vectors.norm(member.gradient(lagrangian));
        hard += group.kind == ConstraintGroup.Kind.MAXIMUM ? 0 : size;
        others += group.kind == ConstraintGroup.Kind.MAXIMUM ? size : 0;
      }
    }
    for (NormTerm norm : normTerms) {
      others += norm.curvature() * Vectors.norm(lagrangian.from(norm.center));
    }
    return !(hard <= INFLATION_LIMIT * others);
  }

  /**
   * Returns the solution, corrected so that it meets the active constraints to rounding. Where the
   * Hessian is small, the last bit of a multiplier moves x a long way, so the last Newton steps are
   * applied to x itself. The multipliers still belong to the uncorrected point.
   */
  double[] polishedPoint() {
    if (open.isEmpty()) {
      return lagrangian.point();
    }
    RankRevealingLdl system = curvature(open);
    double[] unpolished = lagrangian.step.clone();
    double[] limits = new double[open.size()];
    Arrays.setAll(limits, k -> error(open.get(k)));
    for (int pass = 0; pass < POLISHES; pass++) {
      Vectors.addTo(
          lagrangian.step, 1, lagrangian.solveReduced(combine(system.solve(residuals(), limits))));
      readSlopes();
    }
    double[] x = lagrangian.point();
    System.arraycopy(unpolished, 0, lagrangian.step, 0, x.length);
    return x;
  }

  private double[] residuals() {
    double[] residuals = new double[open.size()];
    for (int k = 0; k < residuals.length; k++) {
      residuals[k] = slope(open.get(k));
    }
    return residuals;
  }

  private double[] combine(double[] rates) {
    double[] rhs = new double[lagrangian.step.length];
    for (int k = 0; k < rates.length; k++) {
      Vectors.addTo(rhs, rates[k], normal(open.get(k)));
    }
    return rhs;
  }

  /** The solution's derivative as the linear term falls along each vector, on the active set. */
  double[][] sensitivities(double[][] rhs) {
    RankRevealingLdl system = curvature(open);
    double[] unknown = Vectors.filled(open.size(), Double.MAX_VALUE);
    double[][] responses = new double[rhs.length][];
    for (int i = 0; i < rhs.length; i++) {
      double[] unconstrained = lagrangian.solveReduced(rhs[i]);
      double[] violation = new double[open.size()];
      for (int k = 0; k < violation.length; k++) {
        violation[k] = Vectors.dot(normal(open.get(k)), unconstrained);
      }
      responses[i] =
          lagrangian.solveReduced(Vectors.minus(rhs[i], combine(system.solve(violation, unknown))));
    }
    return responses;
  }

  /** The error that the active constraints' own rounding leaves in the solution. */
  double slack() {
    return open.isEmpty() ? 0 : Vectors.ROUNDING * Vectors.norm(lagrangian.origin);
  }

  /** The number of times that the Lagrangian was minimised. */
  long passes() {
    return passes;
  }

  @Override
  public List<Span> spans() {
    return spans;
  }

  @Override
  public double lowerBound(int variable) {
    return lowerBounds[variable];
  }

  @Override
  public void moveTo(double[] multipliers) {
    lagrangian.clear();
    for (Span span : spans) {
      double total = 0;
      for (int i = span.from(); i < span.to(); i++) {
        total += multipliers[i];
      }
      for (int i = span.from(); i < span.to(); i++) {
        Constraint constraint = constraints.get(i);
        constraint.multiplier =
            multipliers[i] / (span.kind() == ConstraintGroup.Kind.MAXIMUM ? total : 1);
        if (multipliers[i] != 0) {
          constraint.addTo(lagrangian);
        }
      }
    }
    for (NormTerm norm : normTerms) {
      lagrangian.addSquaredDistance(norm.curvature(), norm.center);
    }
    lagrangian.minimise();
    passes++;
    if (slopes.length > 0) {
      errors = lagrangian.errors();
      readSlopes();
    }
  }

  private void readSlopes() {
    for (int i = 0; i < slopes.length; i++) {
      Constraint constraint = constraints.get(i);
      slopes[i] = constraint.softness() * constraint.multiplier - constraint.value(lagrangian);
    }
  }

  @Override
  public double slope(Move move) {
    return slopes[move.up()] - (move.down() < 0 ? 0 : slopes[move.down()]);
  }

  @Override
  public double error(Move move) {
    double size = size(move.up()) + (move.down() < 0 ? 0 : size(move.down()));
    return Vectors.ROUNDING * size + Vectors.absDot(normal(move), errors);
  }

  private double size(int i) {
    return sizes[i] + Vectors.absDot(constraints.get(i).gradient(lagrangian), lagrangian.step);
  }

  private double[] normal(Move move) {
    double[] up = constraints.get(move.up()).gradient(lagrangian);
    return move.down() < 0
        ? up
        : Vectors.minus(up, constraints.get(move.down()).gradient(lagrangian));
  }

  @Override
  public RankRevealingLdl curvature(List<Move> moves) {
    double[][] normals = new double[moves.size()][];
    double[] scales = new double[moves.size()];
    double[][] gram = new double[moves.size()][];
    for (int k = 0; k < gram.length; k++) {
      normals[k] = normal(moves.get(k));
      double[] response = lagrangian.solveReduced(normals[k]);
      gram[k] = new double[k + 1];
      for (int l = 0; l <= k; l++) {
        gram[k][l] = Vectors.dot(normals[l], response);
      }
      gram[k][k] += constraints.get(moves.get(k).up()).softness();
      scales[k] = gram[k][k] > 0 ? gram[k][k] : flatCurvature(normals[k]);
    }
    return new RankRevealingLdl(gram, scales);
  }

  /** A stand-in for zero, where a constraint acts on fixed coordinates only. */
  private double flatCurvature(double[] normal) {
    double ifFree = 0;
    for (int j = 0; j < normal.length; j++) {
      ifFree += normal[j] * normal[j] / lagrangian.curvature(j);
    }
    return Math.max(ifFree, 1e-100);
  }
}
