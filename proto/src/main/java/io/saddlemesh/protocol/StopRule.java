package io.saddlemesh.protocol;

/**
 * When a run ends.
 *
 * @param tolerance the relative gap at which the agents stop; 0 to run exactly {@code maxRounds}
 */
public record StopRule(double tolerance, long maxRounds) {
  public static final StopRule DEFAULT = new StopRule(1e-7, 100_000);

  public static StopRule exactly(long rounds) {
    return new StopRule(0, rounds);
  }

  public boolean isExact() {
    return tolerance == 0;
  }
}
