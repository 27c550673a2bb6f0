package io.saddlemesh.coordinator.clock.run;

import java.util.concurrent.CompletableFuture;

/** A run that is under way. Its methods may be called from any thread. */
public interface RunHandle {
  /** Completes when the run is over and all that it started has stopped. */
  CompletableFuture<RunOutcome> outcome();

  /** Stops the run so that it can be resumed. */
  void interrupt();
}
