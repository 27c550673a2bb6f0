package io.saddlemesh.coordinator.clock.run;

import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.protocol.result.RoundStatistics;

/** Watches a run. It is called from the coordinator's serial context, and must not block it. */
public interface RunObserver {
  RunObserver NONE = new RunObserver() {};

  /** Something that the operator should know. */
  default void note(String line) {}

  /** The state of the run, a few times a second. */
  default void progress(Progress progress) {}

  /** The whole network's statistics in a traced round. A recovery may repeat a round. */
  default void traced(long round, RoundStatistics network) {}
}
