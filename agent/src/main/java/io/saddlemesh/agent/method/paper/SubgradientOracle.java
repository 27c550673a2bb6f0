package io.saddlemesh.agent.method.paper;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.oracle.ExtremeSubgradient;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.OracleMode;
import io.saddlemesh.protocol.plan.Plan;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Gives a method the ε-subgradients that the run's {@link OracleMode} asks for. Its directions
 * follow from the seed, the agent and the round, so it has no state for a checkpoint to hold.
 */
public record SubgradientOracle(Plan plan, LocalProblem problem) {
  /** Writes an ε-subgradient at x into {@code g}, and returns the ε achieved. */
  public double ask(long round, double[] x, double budget, double[] g) {
    if (plan.oracle() == OracleMode.NATURAL || budget == 0) {
      return problem.subgradient(x, budget, g);
    }
    long seed =
        plan.oracle() == OracleMode.WORST
            ? new SplittableRandom(plan.seed()).nextLong()
            : plan.randomSeed("oracle", round);
    return new ExtremeSubgradient(problem, x).spend(budget, direction(seed, x.length), g);
  }

  /** A point of the unit sphere, drawn uniformly. Random's algorithm is the same in every JVM. */
  private static double[] direction(long seed, int dimension) {
    Random random = new Random(seed);
    double[] u = new double[dimension];
    Arrays.setAll(u, j -> random.nextGaussian());
    return Vectors.times(1 / Vectors.norm(u), u);
  }
}
