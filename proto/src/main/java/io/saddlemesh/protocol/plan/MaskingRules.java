package io.saddlemesh.protocol.plan;

import io.saddlemesh.common.Text;
import java.util.Optional;

/**
 * The sizes of run that can be masked. {@link Feature} has the kinds of problem and the settings.
 */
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

  /** The refusal of a graph of this size, if any. */
  public static Optional<String> obstacle(int agents) {
    if (agents > MOST_AGENTS) {
      return refused(
          "every pair of agents shares a key, so the limit is " + Text.count(MOST_AGENTS, "agent"));
    }
    return agents < FEWEST_SITES
        ? tooFew("the graph has " + Text.count(agents, "agent"))
        : Optional.empty();
  }

  /** The refusal of the agents' data, if any. */
  public static Optional<String> obstacle(int dimension, long sitesWithRows) {
    if (dimension > MOST_VARIABLES) {
      return refused(
          "a masked run sums a d x d Hessian, so its limit is %s, but this model has %s"
              .formatted(Text.count(MOST_VARIABLES, "variable"), Text.grouped(dimension)));
    }
    String have = sitesWithRows + (sitesWithRows == 1 ? " has" : " have");
    return sitesWithRows < FEWEST_SITES
        ? tooFew(
            have + " any (under cox, that takes an event while a row with other values is at risk)")
        : Optional.empty();
  }

  private static Optional<String> tooFew(String found) {
    return refused(
        "it needs at least three sites with rows, and "
            + found
            + "; with fewer, a site can subtract its own share from a total and see the rest");
  }

  private static Optional<String> refused(String reason) {
    return Optional.of(refusal(reason));
  }
}
