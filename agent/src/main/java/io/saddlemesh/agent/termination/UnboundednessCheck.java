package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.Recession;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Tries the directions in which the run is heading as proofs that there is no minimum. A direction
 * d is one if no set blocks it, row by row, and the slope of F far out along it has
 *
 * <pre>
 * F∞(d) &lt; −MARGIN·(the sizes of its terms),     or     F∞(d) = 0 while some row's loss fades.
 * </pre>
 *
 * The verdict also waits for a point that lies in all the sets.
 */
@SuppressWarnings("EnumOrdinal") // Messages are arrays of numbers.
final class UnboundednessCheck implements Reduction {
  /** Rows may be off by {@link Recession#SLACK}, so the slope has to be far beyond that. */
  private static final double MARGIN = 1e3 * Recession.SLACK;

  /** A coordinate that tends to 0 does so slowly in a position, and quickly in a difference. */
  private static final double[] MINOR_SHARES = {1e-3, 1e-8};

  private static final int NO_RAY = -1;

  private final LocalProblem problem;
  private final CutOracle oracle;
  private final Supplier<List<double[]>> headings;
  private final BooleanSupplier feasible;
  private final VerdictBroadcast broadcast;
  private boolean opened;
  private int cause = NO_RAY;

  UnboundednessCheck(
      LocalProblem problem,
      CutOracle oracle,
      Supplier<List<double[]>> headings,
      BooleanSupplier feasible,
      VerdictBroadcast broadcast) {
    this.problem = problem;
    this.oracle = oracle;
    this.headings = headings;
    this.feasible = feasible;
    this.broadcast = broadcast;
  }

  /** Whether the sum of the agents' recessions shows that F falls along the whole ray. */
  static boolean falls(Recession sum) {
    return sum.slope() < -MARGIN * sum.size() || (sum.separationRate() > 0 && sum.slope() <= 0);
  }

  @Override
  public String subject() {
    return "unboundedness";
  }

  @Override
  public double[][] answer(double[][] question) {
    return Arrays.stream(question).map(d -> figures(problem.recession(d))).toArray(double[][]::new);
  }

  private static double[] figures(Recession own) {
    return new double[] {own.slope(), own.size(), own.separationRate(), own.cause().ordinal()};
  }

  private static Recession recession(double[] figures) {
    return new Recession(
        figures[0], figures[1], figures[2], Recession.Cause.values()[(int) figures[3]]);
  }

  @Override
  public double[][] merge(double[][] first, double[][] second) {
    double[][] sum = new double[first.length][];
    Arrays.setAll(sum, k -> figures(recession(first[k]).plus(recession(second[k]))));
    return sum;
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    for (double[] figures : total) {
      cause = falls(recession(figures)) ? Math.max(cause, (int) figures[3]) : cause;
    }
    if (cause != NO_RAY && feasible.getAsBoolean()) {
      broadcast.unbounded(Recession.Cause.values()[cause]);
    }
    return broadcast.isDrafted() || cause != NO_RAY ? NOTHING : directions();
  }

  private double[][] directions() {
    List<double[]> directions = new ArrayList<>();
    for (double[] heading : headings.get()) {
      add(heading, directions);
      for (double share : MINOR_SHARES) {
        add(mainPart(heading, share), directions);
      }
    }
    for (int sign = -1; sign <= 1 && !opened; sign += 2) {
      double[] intercept = new double[problem.dimension()];
      intercept[intercept.length - 1] = sign;
      add(intercept, directions);
    }
    opened = true;
    return directions.toArray(new double[0][]);
  }

  private static void add(double[] heading, List<double[]> directions) {
    double length = Vectors.norm(heading);
    double[] unit = Vectors.times(1 / length, heading);
    if (length > Double.MIN_NORMAL
        && Double.isFinite(length)
        && directions.stream().noneMatch(other -> Arrays.equals(other, unit))) {
      directions.add(unit);
    }
  }

  /** Drops the coordinates that are minor in the metric. */
  private double[] mainPart(double[] direction, double share) {
    Metric metric = oracle.metric();
    double[] lengths = Vectors.abs(direction);
    for (int j = 0; metric != null && j < lengths.length; j++) {
      lengths[j] *= Math.sqrt(metric.entry(j, j));
    }
    double least = share * Vectors.norm(lengths);
    double[] main = new double[direction.length];
    Arrays.setAll(main, j -> lengths[j] < least ? 0 : direction[j]);
    return main;
  }

  @Override
  public void save(StateWriter out) {
    out.putBoolean(opened);
    out.putInt(cause);
  }

  @Override
  public void restore(StateReader in) {
    opened = in.getBoolean();
    cause = in.getInt();
  }
}
