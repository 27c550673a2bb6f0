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
    long[] rounds = traced(new TraceRule(0, 3, false, true), 1_000_000_000);
    assertThat(rounds).startsWith(LongStream.rangeClosed(0, 1_000).toArray());
    assertThat(rounds[1_001]).isEqualTo(1_010);
    assertThat(rounds).hasSize(1_001 + 6 * 900);
  }

  @Test
  void staggeredRoundsAreAsManyAndMeetEveryPhaseOfAPeriod() {
    TraceRule rule = new TraceRule(0, 3, true, true);
    long[] rounds = traced(rule, 1_000_000);
    assertThat(rounds).hasSize(1_001 + 3 * 900).containsSequence(1_088, 1_099, 1_100, 1_111);
    assertThat(rule.after(1_021)).isEqualTo(1_022);
    for (long period : new long[] {2, 3, 4, 5, 7, 10, 11}) {
      assertThat(LongStream.of(rounds).filter(r -> r > 100_000).map(r -> r % period).distinct())
          .hasSize((int) period);
    }
  }

  @Test
  void keepsOnlyPowersOfTenForTheLargestProblems() {
    assertThat(traced(new TraceRule(0, 0, true, true), 5_000))
        .containsExactly(0, 1, 10, 100, 1_000);
  }

  @Test
  void findsTheNextTracedRoundFromAnyCheckpoint() {
    assertThat(new TraceRule(0, 1, false, true).after(437)).isEqualTo(500);
    assertThat(new TraceRule(25, 3, true, true).after(437)).isEqualTo(450);
  }
}
