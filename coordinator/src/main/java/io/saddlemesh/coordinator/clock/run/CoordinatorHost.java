package io.saddlemesh.coordinator.clock.run;

import io.saddlemesh.coordinator.clock.Coordinator;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Where the coordinator runs. The host makes all calls to its {@link Coordinator} one at a time,
 * and is called back only from within them.
 */
public interface CoordinatorHost {
  /** The run is over, its files are written and its links are closed. */
  void exit(RunOutcome outcome);

  /** A clock for statistics and for sizing grants. No iterate depends on it. */
  default long nanos() {
    return System.nanoTime();
  }

  /** A number that no other run has. */
  default long newRun() {
    return ThreadLocalRandom.current().nextLong();
  }
}
