package io.saddlemesh.optim.oracle;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;

/**
 * Finds the ε-subgradient of f at x that lies farthest along a direction u, from exact answers.
 *
 * <p>A subgradient g at y is an e-subgradient at x, with e = f(x) − f(y) − gᵀ(x − y). Along y = x +
 * t·u, both e and uᵀg rise with t, and uᵀg is largest over the ε-subdifferential where e reaches ε
 * (Hiriart-Urruty and Lemaréchal, Convex Analysis and Minimization Algorithms II, chapter XI). The
 * search brackets that t. The answer is the mixture of the bracket's two subgradients whose errors
 * average ε, so it is valid however early the search ends, and also at a kink.
 */
public final class ExtremeSubgradient {
  /** The share of the budget that may be left unspent. */
  private static final double SLACK = 1e-6;

  /** A smooth function takes about 12 probes, and each fourfold error in the first t one more. */
  private static final int MOST_PROBES = 80;

  private static final double GROWTH = 4;

  /** The longest t over ‖x‖ + √(2ε). A kink beyond it could change g by no more than ε/t. */
  private static final double REACH = 1e6;

  /** A subgradient g at x + t·u, with its slope uᵀg and its ε at x. */
  private record Tangent(double t, double[] g, double slope, double error) {
    /** How far its line lies above f(x) at another t. */
    double riseAt(double other) {
      return slope * other - error;
    }
  }

  private final LocalProblem problem;
  private final double[] x;
  private final double value;

  public ExtremeSubgradient(LocalProblem problem, double[] x) {
    this.problem = problem;
    this.x = x;
    value = problem.value(x);
  }

  /**
   * Writes the ε-subgradient for a direction of length 1 into {@code g}, and returns its ε. If f is
   * too straight along u to spend the budget, the opposite direction is taken if it spends more.
   */
  public double spend(double budget, double[] u, double[] g) {
    double spent = along(u, budget, g);
    if (spent < budget) {
      double[] opposite = new double[g.length];
      double other = along(Vectors.times(-1, u), budget, opposite);
      if (other > spent + SLACK * budget) {
        System.arraycopy(opposite, 0, g, 0, g.length);
        return other;
      }
    }
    return spent;
  }

  private double along(double[] u, double budget, double[] g) {
    double exact = problem.subgradient(x, 0, g);
    if (!(exact < budget && Double.isFinite(value))) {
      return exact;
    }
    StateWriter atX = new StateWriter();
    problem.save(atX);
    Tangent near = new Tangent(0, g.clone(), Vectors.dot(g, u), exact);
    Tangent far = null;
    // This first t is the answer for a curvature of 1.
    double t = Math.sqrt(2 * budget);
    double longest = REACH * (Vectors.norm(x) + t);
    for (int probes = 0; probes < MOST_PROBES; probes++) {
      Tangent probe = tangent(u, t);
      if (!Double.isFinite(probe.error())) {
        t = (near.t() + t) / 2;
        continue;
      }
      boolean tight = far != null && probe.riseAt(t) - near.riseAt(t) <= SLACK * budget;
      if (probe.error() <= budget) {
        near = probe;
      } else {
        far = probe;
      }
      t = far == null ? GROWTH * t : (far.error() - near.error()) / (far.slope() - near.slope());
      if (tight || !(t > near.t() && t < (far == null ? longest : far.t()))) {
        break;
      }
    }
    // Warm starts, the count of work and by-products such as a generator's power belong to x.
    problem.restore(new StateReader(atX.toBytes()));
    System.arraycopy(near.g(), 0, g, 0, g.length);
    if (far == null) {
      return near.error();
    }
    double share = (budget - near.error()) / (far.error() - near.error());
    Vectors.addTo(g, share, Vectors.minus(far.g(), near.g()));
    return budget;
  }

  private Tangent tangent(double[] u, double t) {
    double[] y = Vectors.plus(x, t, u);
    double[] g = new double[x.length];
    double own = problem.subgradient(y, 0, g);
    double there = problem.value(y);
    double[] move = Vectors.minus(y, x);
    double rounding =
        Vectors.ROUNDING * (Math.abs(value) + Math.abs(there) + Vectors.absDot(g, move));
    double error = Math.max(0, value - there + Vectors.dot(g, move)) + own + rounding;
    return new Tangent(t, g, Vectors.dot(g, u), error);
  }
}
