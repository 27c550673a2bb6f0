package io.saddlemesh.coordinator.clock.run;

import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.protocol.result.Status;
import org.jspecify.annotations.Nullable;

/**
 * How the coordinator ended.
 *
 * @param refused whether the agents' problems do not fit together, so that nothing ran
 * @param result what this process wrote to result.json; null if it wrote none
 */
public record RunOutcome(
    Status status, boolean refused, String explanation, @Nullable RunResult result) {
  /**
   * A run keeps its result if standard errors or an analysis are refused, but ends as bad input
   * does.
   */
  public int exitCode() {
    return refused || (result != null && result.hasRefusal()) ? 2 : status.exitCode();
  }
}
