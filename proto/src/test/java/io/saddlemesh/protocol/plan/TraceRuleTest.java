package io.saddlemesh.protocol.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TraceRuleTest {
  private static long[] traced(TraceRule rule, long upTo) {
    return LongStream.iterate(0, round -> round <= upTo, rule::after).toArray();
  }

  @Test
  void keepsEveryRoundUpToAThousandAndThenThinsOut() {
    long[] rounds = traced(new TraceRule(0, 3, true), 1_000_000_000);
    assertThat(rounds).startsWith(LongStream.rangeClosed(0, 1_000).toArray());
    assertThat(rounds[1_001]).isEqualTo(1_010);
    assertThat(rounds).hasSize(1_001 + 6 * 900);
  }

  @Test
  void keepsOnlyPowersOfTenForTheLargestProblems() {
    assertThat(traced(new TraceRule(0, 0, true), 5_000)).containsExactly(0, 1, 10, 100, 1_000);
  }

  @Test
  void findsTheNextTracedRoundFromAnyCheckpoint() {
    assertThat(new TraceRule(0, 1, true).after(437)).isEqualTo(500);
    assertThat(new TraceRule(25, 3, true).after(437)).isEqualTo(450);
  }
}
