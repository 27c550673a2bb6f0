package io.saddlemesh.agent.node.link;

/** Decides when to dial again: at the next tick at first, and never later than half a second. */
final class RedialBackoff {
  private static final int LONGEST_WAIT = 5;

  private int failures;
  private int waited;

  void succeeded() {
    failures = 0;
  }

  /** Counts a tick without a link, and says whether it is time. */
  boolean isDue() {
    if (++waited <= Math.min(failures, LONGEST_WAIT - 1)) {
      return false;
    }
    waited = 0;
    failures++;
    return true;
  }
}
