package io.saddlemesh.protocol.result;

import java.util.Locale;

/** How a run ended. */
public enum Status {
  CONVERGED(0),
  COMPLETED(0),
  FAILED(1),
  ROUND_LIMIT(3),
  TIME_LIMIT(3),
  DIVERGED(3),
  INFEASIBLE(3),
  UNBOUNDED(3),
  /**
   * The interior-point method came to no verdict on a programme, and more rounds would not help.
   */
  STALLED(3),
  INTERRUPTED(130),
  /** A study has ended, and some of its analyses have no answer. */
  INCOMPLETE(3);

  private final int exitCode;

  Status(int exitCode) {
    this.exitCode = exitCode;
  }

  public int exitCode() {
    return exitCode;
  }

  /** The word used in files. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether the run was stopped from outside, before it came to an end of its own. */
  public boolean isCutShort() {
    return this == FAILED || this == INTERRUPTED;
  }

  /** Whether a limit under {@code stop} came before a verdict. */
  public boolean isLimit() {
    return this == ROUND_LIMIT || this == TIME_LIMIT;
  }

  /** Whether more rounds could follow, so that the checkpoints are kept. */
  public boolean isResumable() {
    return isCutShort() || this == COMPLETED || isLimit();
  }
}
