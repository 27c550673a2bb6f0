package io.saddlemesh.protocol.plan;

import io.saddlemesh.common.Text;
import java.util.Optional;

/** The runs that can be masked. The files, the coordinator and every agent apply the same rules. */
public final class MaskingRules {
  /** Of two sites, each could subtract its own share from a total. */
  public static final int FEWEST_SITES = 3;

  /** Every pair of agents shares a key, and a sum has ten spare bits for its carries. */
  public static final int MOST_AGENTS = 1_000;

  /** A masked Hessian then has 64 MB, for which each agent makes a mask for every other. */
  public static final int MOST_VARIABLES = 2_000;

  /** The doubt about a deployed run without TLS. */
  public static final String UNSIGNED =
      "without tls the keys for masks are unsigned, so whoever hands them on could swap them and read a site's figures";

  private MaskingRules() {}

  /** The sentence that refuses a masked run for a reason. */
  public static String refusal(String obstacle) {
    return "this run cannot have 'privacy: masked': " + obstacle;
  }

  /** What the organiser's settings put in the way. */
  public static Optional<String> obstacle(MethodSpec method, double tolerance, int agents) {
    MetricKind metric = method.values().find(MethodSpec.METRIC);
    if (!method.spec().kind().equals(MethodSpec.PROX)) {
      return Optional.of(
          "the method "
              + method.name()
              + " sends each agent's x to its neighbours, which gives away its gradient; use prox");
    }
    if (metric != null && metric != MetricKind.FULL) {
      return Optional.of(
          "a masked run is Newton's method on the total Hessian, which the metric "
              + metric.label()
              + " withholds; use the metric full");
    }
    if (tolerance == 0) {
      return Optional.of(
          "Newton's method ends by a tolerance, and not after a fixed number of rounds; use stop.max-rounds in place of stop.rounds");
    }
    if (agents > MOST_AGENTS) {
      return Optional.of(
          "every pair of agents shares a key, so the limit is " + Text.count(MOST_AGENTS, "agent"));
    }
    return agents < FEWEST_SITES
        ? tooFew("the graph has " + Text.count(agents, "agent"))
        : Optional.empty();
  }

  /** What the agents' data puts in the way. */
  public static Optional<String> obstacle(int dimension, long sitesWithRows) {
    if (dimension > MOST_VARIABLES) {
      return Optional.of(
          "a masked run sums a d x d Hessian, so its limit is "
              + Text.count(MOST_VARIABLES, "variable")
              + ", but this model has "
              + Text.grouped(dimension));
    }
    return sitesWithRows < FEWEST_SITES
        ? tooFew(
            sitesWithRows
                + (sitesWithRows == 1 ? " has" : " have")
                + " any (under cox, that takes an event)")
        : Optional.empty();
  }

  private static Optional<String> tooFew(String found) {
    return Optional.of(
        "it needs at least three sites with rows, and "
            + found
            + "; with fewer, a site can subtract its own share from a total and see the rest");
  }
}
