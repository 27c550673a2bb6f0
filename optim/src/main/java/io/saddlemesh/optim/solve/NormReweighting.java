package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.subproblem.ConstraintGroup;
import io.saddlemesh.optim.subproblem.Lagrangian;
import io.saddlemesh.optim.subproblem.NormTerm;
import java.util.List;

/**
 * Solves a subproblem that has {@link NormTerm}s, by Newton's method on their radii. For fixed
 * radii each norm term is a quadratic, and the subproblem's minimum is a convex function of the
 * radii. At the best radii, each equals the distance from the solution to its term's center.
 */
final class NormReweighting implements SmoothObjective {
  private static final int ITERATIONS = 60;
  private static final double FLAT = 1e-14;

  private final List<NormTerm> normTerms;
  private final Lagrangian lagrangian;
  private final DualFunction dual;
  private final double[][] offsets;
  private double error;

  NormReweighting(List<NormTerm> normTerms, Lagrangian lagrangian, DualFunction dual) {
    this.normTerms = normTerms;
    this.lagrangian = lagrangian;
    this.dual = dual;
    offsets = new double[normTerms.size()][];
  }

  /** Solves the program, from the radii that suit a guess at the solution. */
  void solve(double[] guess) {
    double[] radii = new double[normTerms.size()];
    for (int k = 0; k < radii.length; k++) {
      radii[k] = Math.max(lowerBound(k), Vectors.distance(guess, normTerms.get(k).center));
    }
    // One step of Weiszfeld's iteration brings the radii to the right size.
    moveTo(radii);
    for (int k = 0; k < radii.length; k++) {
      radii[k] = Math.max(lowerBound(k), Vectors.norm(offsets[k]));
    }
    ProjectedNewton.minimise(this, radii, ITERATIONS);
  }

  @Override
  public List<Span> spans() {
    return List.of(new Span(ConstraintGroup.Kind.INEQUALITIES, 0, normTerms.size()));
  }

  @Override
  public double lowerBound(int variable) {
    return normTerms.get(variable).leastRadius;
  }

  @Override
  public void moveTo(double[] radii) {
    for (int k = 0; k < radii.length; k++) {
      normTerms.get(k).radius = radii[k];
    }
    dual.solve();
    for (int k = 0; k < radii.length; k++) {
      offsets[k] = lagrangian.from(normTerms.get(k).center);
    }
    error = Vectors.norm(lagrangian.errors()) + dual.slack();
  }

  @Override
  public double slope(Move move) {
    NormTerm norm = normTerms.get(move.up());
    double ratio = Vectors.norm(offsets[move.up()]) / norm.radius;
    return norm.weight / 2 * (1 - ratio * ratio);
  }

  @Override
  public double error(Move move) {
    NormTerm norm = normTerms.get(move.up());
    double ratio = Vectors.norm(offsets[move.up()]) / norm.radius;
    return norm.weight * (Vectors.ROUNDING + ratio * error / norm.radius);
  }

  @Override
  public RankRevealingLdl curvature(List<Move> moves) {
    double[][] rhs = new double[moves.size()][];
    for (int k = 0; k < rhs.length; k++) {
      NormTerm norm = normTerms.get(moves.get(k).up());
      rhs[k] = Vectors.times(norm.curvature() / norm.radius, offsets[moves.get(k).up()]);
    }
    double[] scales = new double[rhs.length];
    double[][] responses = dual.sensitivities(rhs);
    double[][] curvature = new double[rhs.length][rhs.length];
    for (int k = 0; k < rhs.length; k++) {
      for (int l = 0; l <= k; l++) {
        curvature[k][l] = -Vectors.dot(rhs[k], responses[l]);
      }
      NormTerm norm = normTerms.get(moves.get(k).up());
      double own = Vectors.dot(rhs[k], offsets[moves.get(k).up()]) / norm.radius;
      curvature[k][k] = Math.max(own + curvature[k][k], FLAT * Math.max(own, norm.curvature()));
      scales[k] = curvature[k][k];
    }
    return new RankRevealingLdl(curvature, scales);
  }
}
