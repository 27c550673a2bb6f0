package io.saddlemesh.coordinator.clock.run;

import io.saddlemesh.coordinator.result.Progress;

/** Watches a run. It is called from the coordinator's serial context, and must not block it. */
public interface RunObserver {
  RunObserver NONE = new RunObserver() {};

  /** Something that the operator should know. */
  default void note(String line) {}

  /** The state of the run, a few times a second. */
  default void progress(Progress progress) {}
}
