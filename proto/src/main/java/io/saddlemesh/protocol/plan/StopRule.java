package io.saddlemesh.protocol.plan;

import static io.saddlemesh.config.Parameter.optional;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import java.time.Duration;
import java.util.Objects;

/**
 * When a run ends.
 *
 * @param tolerance the relative gap at which the agents stop; 0 to run exactly {@code maxRounds}
 * @param time the limit on the wall time, which only the coordinator knows; zero for none
 */
public record StopRule(double tolerance, long maxRounds, Duration time) {
  public static final StopRule DEFAULT = new StopRule(1e-7, 100_000);

  /**
   * A count of rounds. The limit is beyond any run, and far from overflowing a count of exchanges.
   */
  public static final ValueType<Long> ROUND_COUNT = ValueType.whole(1, 1_000_000_000_000L);

  private static final Parameter<Double> TOLERANCE =
      optional(
          "tolerance",
          ValueType.FRACTION,
          DEFAULT.tolerance,
          "The relative gap at which the run has converged.");
  private static final Parameter<Long> MAX_ROUNDS =
      optional("max-rounds", ROUND_COUNT, DEFAULT.maxRounds, "The round limit.");
  private static final Parameter<Long> ROUNDS =
      optional("rounds", ROUND_COUNT, null, "Run exactly this many rounds.");
  private static final Parameter<Duration> TIME =
      optional("time", ValueType.POSITIVE_DURATION, null, "The limit on the wall time.");
  private static final Parameters KEYS = Parameters.of(TOLERANCE, MAX_ROUNDS, ROUNDS, TIME);
  public static final ValueType<StopRule> TYPE =
      ValueType.of(
          StopRule::read,
          "'title': 'stop', 'dependencies': {'rounds': {'propertyNames': {'enum': ['rounds', 'time']}}}, "
              + KEYS.schema());

  /** A rule without a time limit. */
  public StopRule(double tolerance, long maxRounds) {
    this(tolerance, maxRounds, Duration.ZERO);
  }

  private static StopRule read(ConfigValue value) {
    ConfigSection stop = KEYS.allow(value.section());
    Duration time = Objects.requireNonNullElse(TIME.find(stop), Duration.ZERO);
    if (!stop.has("rounds")) {
      return new StopRule(TOLERANCE.read(stop), MAX_ROUNDS.read(stop), time);
    }
    if (stop.has(TOLERANCE.key()) || stop.has(MAX_ROUNDS.key())) {
      throw stop.get("rounds")
          .error(
              "'rounds' runs exactly that many, so it cannot go with 'tolerance' or 'max-rounds'; for an upper limit use 'max-rounds'");
    }
    return new StopRule(0, ROUNDS.read(stop), time);
  }

  public static StopRule exactly(long rounds) {
    return new StopRule(0, rounds);
  }

  public boolean isTimed() {
    return !time.isZero();
  }

  public boolean isExact() {
    return tolerance == 0;
  }
}
