package io.saddlemesh.coordinator.trace;

import io.saddlemesh.protocol.ProtocolVersions;
import io.saddlemesh.protocol.plan.TraceRule;
import org.jspecify.annotations.Nullable;

/** Chooses how much to trace, so that the default stays small whatever the problem's size. */
public final class TraceRules {
  private static final int MOST_VARIABLES = 1_000;
  private static final int FIXED_COLUMNS = 9;

  /** The most cells in a round for which 3, 2 and 1 significant digits of rounds are kept. */
  private static final long[] CELLS = {4_000, 20_000, 100_000};

  private TraceRules() {}

  /**
   * Takes {@code vectors} as null and {@code every} as 0 where the user left them open.
   *
   * @param protocol the oldest that an agent speaks. All agents must trace the same rounds, and
   *     those before the third cannot stagger them
   */
  public static TraceRule choose(
      int agents, int dimension, @Nullable Boolean vectors, long every, int protocol) {
    boolean withVectors = vectors != null ? vectors : dimension <= MOST_VARIABLES;
    long cells = agents * (FIXED_COLUMNS + (withVectors ? 2L * dimension : 0));
    int digits = 0;
    for (long most : CELLS) {
      digits += cells <= most ? 1 : 0;
    }
    return new TraceRule(every, digits, protocol >= ProtocolVersions.THIRD, withVectors);
  }
}
