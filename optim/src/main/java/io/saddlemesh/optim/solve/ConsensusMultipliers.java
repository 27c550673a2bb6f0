package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the multipliers of a known optimum x*: vectors w_i that sum to zero, such that x* minimises
 * each f_i(x) + w_iᵀx over X_i. It needs all agents' problems in one place.
 *
 * <p>It is consensus ADMM from x* (Boyd et al., Found. Trends Mach. Learn., 2011, section 7.1): x_i
 * = argmin f_i(x) + w_iᵀx + ρ/2·‖x − z‖², z = mean x_i, and w_i ← w_i + ρ(x_i − z).
 */
public final class ConsensusMultipliers {
  /** ρ over the typical curvature. Only w has to move, and it settles sooner under a large ρ. */
  private static final double STIFFNESS = 100;

  /** If one agent's set holds all N back, an iteration gains 1/N, so this serves some 1,000. */
  private static final int MOST_ITERATIONS = 20_000;

  /** The change in w that ends the search, as a share of the typical slope. */
  private static final double SETTLED = 1e-8;

  /** The error in x*, as a share of the reach, that a reference of a few digits may have. */
  private static final double NEAR = 1e-4;

  private ConsensusMultipliers() {}

  /**
   * Returns w in the order of the problems, or null if it does not settle or x is not optimal.
   *
   * @param reach a typical distance from x, which sets the scale; 0 if none is known
   */
  public static double @Nullable [][] at(double[] x, double reach, List<LocalProblem> problems) {
    double length = Math.max(reach, Vectors.norm(x));
    length = length > 0 ? length : 1;
    double slope = typicalSlope(x, length, problems);
    Metric metric = Metric.scalar(x.length, STIFFNESS * slope / length);
    double[][] w = new double[problems.size()][x.length];
    double[] z = x;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[][] slopes = new double[w.length][];
      double[] meanSlope = new double[x.length];
      double[] mean = new double[x.length];
      for (int i = 0; i < w.length; i++) {
        ProxStep step = problems.get(i).prox(metric, w[i], z, 0);
        slopes[i] = step.slope().clone();
        Vectors.addTo(meanSlope, 1.0 / w.length, slopes[i]);
        Vectors.addTo(mean, 1.0 / w.length, step.x());
      }
      z = mean;
      double change = 0;
      for (int i = 0; i < w.length; i++) {
        // This equals w_i + ρ(x_i − z), without the cancellation.
        double[] next = Vectors.minus(meanSlope, slopes[i]);
        change = Math.max(change, Vectors.distance(next, w[i]));
        w[i] = next;
      }
      if (!(Vectors.distance(z, x) <= length)) {
        return null;
      }
      if (change <= SETTLED * slope) {
        boolean optimal =
            Vectors.norm(meanSlope) <= NEAR * slope && Vectors.distance(z, x) <= NEAR * length;
        return optimal ? w : null;
      }
    }
    return null;
  }

  /** The longest subgradient at x and at one point a length away; 1 if all are zero. */
  private static double typicalSlope(double[] x, double length, List<LocalProblem> problems) {
    double[] away = Vectors.plus(x, length / Math.sqrt(x.length), Vectors.filled(x.length, 1));
    double[] g = new double[x.length];
    double longest = 0;
    for (LocalProblem problem : problems) {
      for (double[] point : List.of(x, away)) {
        problem.subgradient(point, 0, g);
        longest = Double.isFinite(Vectors.norm(g)) ? Math.max(longest, Vectors.norm(g)) : longest;
      }
    }
    return longest > 0 ? longest : 1;
  }
}
