package io.saddlemesh.protocol.plan;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Simulated loss and delay: each direction of each edge loses a round's message with some
 * probability, and delays the others uniformly by 0 to {@code delay} rounds.
 */
public record SimulatedLinks(double loss, int delay, long seed) {
  public static final SimulatedLinks NONE = new SimulatedLinks(0, 0, 1);

  /** What {@link #delayOf} gives for a message that never arrives. */
  public static final int LOST = -1;

  /** An agent holds up to so many messages of each neighbour, also in its checkpoints. */
  private static final int LONGEST_DELAY = 1_000;

  private static final Parameter<Double> LOSS =
      Parameter.optional(
          "loss",
          ValueType.NONNEGATIVE.where(
              p -> p < 1, "a probability below 1, such as 0.3", "'exclusiveMaximum': 1"),
          NONE.loss,
          "The probability that a message is lost.");
  private static final Parameter<Long> DELAY =
      Parameter.optional(
          "delay",
          ValueType.whole(0, LONGEST_DELAY),
          0L,
          "The most rounds by which a message is late.");

  /** Whole numbers beyond 2^53 would be rounded as they are read. */
  private static final Parameter<Long> SEED =
      Parameter.optional(
          "seed",
          ValueType.whole(0, 1L << 53),
          NONE.seed,
          "Decides which messages are lost or late.");

  private static final Parameters KEYS = Parameters.of(LOSS, DELAY, SEED);

  public static final ValueType<SimulatedLinks> TYPE =
      ValueType.of(SimulatedLinks::read, "'title': 'links', " + KEYS.schema())
          .writtenAs(SimulatedLinks::plain);

  public SimulatedLinks {
    if (!(loss >= 0 && loss < 1) || delay < 0 || delay > LONGEST_DELAY) {
      throw new IllegalArgumentException(
          "the loss must be at least 0 and below 1, and the delay from 0 to " + LONGEST_DELAY);
    }
  }

  private static SimulatedLinks read(ConfigValue value) {
    ConfigSection links = KEYS.allow(value.section());
    return new SimulatedLinks(LOSS.read(links), DELAY.read(links).intValue(), SEED.read(links));
  }

  /** The keys as a file gives them. */
  public Map<String, Object> plain() {
    Map<String, Object> plain = new LinkedHashMap<>();
    plain.put(LOSS.key(), loss);
    plain.put(DELAY.key(), delay);
    plain.put(SEED.key(), seed);
    return plain;
  }

  public boolean isReliable() {
    return loss == 0 && delay == 0;
  }

  /**
   * The rounds by which a message is late, or {@link #LOST}. It depends on nothing but the seed,
   * the two agents' indices and the round in which the message is sent.
   */
  public int delayOf(int sender, int receiver, long round) {
    long draw = mix(mix(mix(mix(seed) + sender) + receiver) + round);
    return uniform(draw) < loss ? LOST : (int) (uniform(mix(draw)) * (delay + 1));
  }

  /** One step of SplitMix64 (Steele, Lea and Flood, 2014), with Stafford's constants. */
  static long mix(long state) {
    long z = state + 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** The top 53 bits as a number in [0, 1). */
  private static double uniform(long bits) {
    return (bits >>> 11) * 0x1p-53;
  }
}
