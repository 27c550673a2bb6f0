package io.saddlemesh.protocol.plan;

import static io.saddlemesh.config.Parameter.optional;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;

/**
 * When a run ends.
 *
 * @param tolerance the relative gap at which the agents stop; 0 to run exactly {@code maxRounds}
 */
public record StopRule(double tolerance, long maxRounds) {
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
  private static final Parameters KEYS = Parameters.of(TOLERANCE, MAX_ROUNDS, ROUNDS);
  public static final ValueType<StopRule> TYPE =
      ValueType.of(
          StopRule::read,
          "'title': 'stop', 'dependencies': {'rounds': {'maxProperties': 1}}, " + KEYS.schema());

  private static StopRule read(ConfigValue value) {
    ConfigSection stop = KEYS.allow(value.section());
    if (!stop.has("rounds")) {
      return new StopRule(TOLERANCE.read(stop), MAX_ROUNDS.read(stop));
    }
    if (stop.keys().size() > 1) {
      throw stop.get("rounds")
          .error(
              "'rounds' runs exactly that many, so it cannot go with 'tolerance' or 'max-rounds'; for an upper limit use 'max-rounds'");
    }
    return exactly(ROUNDS.read(stop));
  }

  public static StopRule exactly(long rounds) {
    return new StopRule(0, rounds);
  }

  public boolean isExact() {
    return tolerance == 0;
  }
}
