package io.saddlemesh.agent.node;

import io.saddlemesh.protocol.MaskKey;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.codec.PlanCodec;
import io.saddlemesh.protocol.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Holds an agent to the first run whose plan it accepts. The results of two runs with different
 * sites would differ by one site's own values.
 *
 * <p>A coordinator that has no checkpoint to go on from begins its run again under a new number.
 * That counts as the same run if it sends a plan that the agent has accepted before.
 */
final class OneRunRule {
  /** The different plans so far: more than one only if the graph has changed. */
  private final List<Plan> plans = new ArrayList<>();

  /** Those who share the masks; empty in an unmasked run, and null before the first plan. */
  private @Nullable List<String> sites;

  private long run;

  /** Why the agent takes no part in a generation of the run with that number. */
  Optional<String> violation(long number, ToAgent.Start start) {
    boolean same =
        sites == null || (sites.equals(sitesOf(start)) && (number == run || isKnown(start.plan())));
    return same
        ? Optional.empty()
        : Optional.of(
            "it has taken part in another run, and was started for one only; start it again, or"
                + " with --serve");
  }

  void accepted(long number, ToAgent.Start start) {
    run = number;
    sites = sitesOf(start);
    if (!isKnown(start.plan())) {
      plans.add(start.plan());
    }
  }

  private boolean isKnown(Plan plan) {
    return plans.stream().anyMatch(known -> PlanCodec.isSame(known, plan));
  }

  private static List<String> sitesOf(ToAgent.Start start) {
    return start.keys().stream().map(MaskKey::agent).toList();
  }
}
