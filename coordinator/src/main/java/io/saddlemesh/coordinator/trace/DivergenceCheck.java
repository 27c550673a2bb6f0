package io.saddlemesh.coordinator.trace;

import io.saddlemesh.common.Stateful;
import io.saddlemesh.protocol.result.RoundStatistics;
import java.util.Arrays;
import java.util.List;

/**
 * Tells from the traced rounds whether a run's estimates have grown geometrically. It compares the
 * last round with the early ones, which end at a power of two between a quarter and half of the
 * run. Every test is a ratio, so the units of the problem do not matter.
 */
public final class DivergenceCheck implements Stateful.OfArrays {
  /** The sum of the objectives of a converging run may grow like k⁴, by 256 from a quarter on. */
  private static final double OBJECTIVE_FACTOR = 1e3;

  /** About the root of that, since a quadratic objective grows as the square of the estimates. */
  private static final double DISAGREEMENT_FACTOR = 30;

  /** Agents can also diverge in step, and then only x grows beside their disagreement. */
  private static final double SIZE_FACTOR = 1e6;

  /** Rounds 0 to 3 show too little, since the agents have hardly heard of each other. */
  private static final int FIRST_TELLING_SPAN = 3;

  // The extremes of each span of rounds. Span b holds the rounds that have b binary digits.
  private final double[] leastObjective = spans(Double.POSITIVE_INFINITY);
  private final double[] greatestObjective = spans(Double.NEGATIVE_INFINITY);
  private final double[] greatestDisagreement = spans(0);

  private static double[] spans(double value) {
    double[] spans = new double[Long.SIZE];
    Arrays.fill(spans, value);
    return spans;
  }

  private static int spanOf(long round) {
    return Long.SIZE - Long.numberOfLeadingZeros(round);
  }

  /** Takes the whole network's statistics of a traced round. A repeated round changes nothing. */
  public void add(long round, RoundStatistics network) {
    int span = spanOf(round);
    leastObjective[span] = Math.min(leastObjective[span], network.objective());
    greatestObjective[span] = Math.max(greatestObjective[span], network.objective());
    if (network.disagreement() > greatestDisagreement[span]) {
      greatestDisagreement[span] = network.disagreement();
    }
  }

  /**
   * Whether the objective and the estimates have both grown far beyond the early rounds. The
   * objective alone would not do: it also rises when a distant agent's set begins to be felt.
   *
   * @param x the mean of the last estimates
   */
  public boolean isGeometric(long round, RoundStatistics last, double[] x) {
    int early = spanOf(round / 2) - 1;
    if (early < FIRST_TELLING_SPAN
        || largest(greatestObjective, FIRST_TELLING_SPAN, early) == Double.NEGATIVE_INFINITY) {
      return false;
    }
    double greatest = largest(greatestObjective, 0, early);
    double range = greatest - Arrays.stream(leastObjective, 0, early + 1).min().orElseThrow();
    double disagreement = largest(greatestDisagreement, 0, early);
    double size = Arrays.stream(x).map(Math::abs).max().orElse(0);
    return range > 0
        && last.objective() - greatest > OBJECTIVE_FACTOR * range
        && (last.disagreement() > DISAGREEMENT_FACTOR * disagreement
            || size > SIZE_FACTOR * disagreement);
  }

  private static double largest(double[] spans, int first, int last) {
    return Arrays.stream(spans, first, last + 1).max().orElseThrow();
  }

  @Override
  public List<double[]> arrays() {
    return List.of(leastObjective, greatestObjective, greatestDisagreement);
  }
}
