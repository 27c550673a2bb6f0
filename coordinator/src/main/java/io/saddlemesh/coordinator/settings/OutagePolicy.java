package io.saddlemesh.coordinator.settings;

import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;

/** What a run does about a link or an agent that stays away for longer than its patience. */
public enum OutagePolicy {
  /** The run fails, and can be resumed. */
  WAIT,
  /** The run goes on without it. */
  DROP;

  private static final ValueType<OutagePolicy> TYPE = ValueType.choice(values());

  // Both are operational, so that a run which has failed for an outage can be resumed under DROP.
  public static final Parameter<OutagePolicy> DEAD_LINK =
      Parameter.optional(
              "clock.dead-link",
              TYPE,
              WAIT,
              "Under drop, the run goes on without a link that stays down.")
          .operational();
  public static final Parameter<OutagePolicy> ABSENT =
      Parameter.optional(
              "clock.absent",
              TYPE,
              WAIT,
              "Under drop, the run goes on without an agent that stays away, and takes it back if it returns.")
          .operational();
}
