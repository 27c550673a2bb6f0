package io.saddlemesh.optim.term;

import static io.saddlemesh.optim.spec.SharedParameters.WEIGHT;

import io.saddlemesh.config.Kind;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.PiecewiseQuadratic;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/**
 * f(x) = λ‖x‖₁, with the paper's ε-subgradient in each coordinate: λ where |x| ≤ e/2, and otherwise
 * λ·(sign x − e/x).
 *
 * <p>That is a λe-subgradient of λ|x|, so the budget ε allows e = ε/(d·max(1, λ)).
 */
record L1(double weight) implements Term {
  static final Kind<Term> KIND =
      Kind.of("l1", "weight ‖x‖₁", (values, d) -> new L1(values.get(WEIGHT)), WEIGHT);

  @Override
  public double value(double[] x) {
    return weight * Vectors.l1Norm(x);
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    double e = budget / (x.length * Math.max(1, weight));
    double spent = 0;
    int away = 0;
    for (int j = 0; j < x.length; j++) {
      int from = j;
      while (j < x.length && Math.abs(x[j]) > e / 2) {
        j++;
      }
      addAwayFromZero(x, e, sum, from, j);
      away += j - from;
      if (j < x.length) {
        sum[j] += weight;
        spent += Math.abs(x[j]) - x[j];
      }
    }
    // Only rounding in the sum can take it above the budget.
    return Math.min(weight * (spent + away * e), budget);
  }

  /** A stretch of coordinates without a branch, so that the JVM vectorises the divisions. */
  private void addAwayFromZero(double[] x, double e, double[] sum, int from, int to) {
    for (int j = from; j < to; j++) {
      sum[j] += weight * ((Math.abs(x[j]) - e) / x[j]);
    }
  }

  @Override
  public boolean spendsBudget() {
    return weight > 0;
  }

  @Override
  public void describe(ProximalSubproblem program) {
    program.addSeparable(new PiecewiseQuadratic(0, 0, -weight, weight));
  }

  @Override
  public void addCurvature(Curvature sum) {
    sum.addNorm(weight);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    for (int j = 0; j < program.sharedVariables(); j++) {
      program.addPiecewise(AffineRow.single(j, 1, 0), -weight, weight, 0);
    }
    return true;
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.of(value(direction));
  }

  @Override
  public Smoothness smoothness() {
    return weight == 0 ? Smoothness.SMOOTH : Smoothness.NONSMOOTH;
  }
}
