package io.saddlemesh.protocol.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.protocol.ProtocolVersions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SimulatedLinksTest {
  private static final int ROUNDS = 40_000;

  private static int[] delays(SimulatedLinks links, int sender, int receiver) {
    return IntStream.rangeClosed(1, ROUNDS)
        .map(round -> links.delayOf(sender, receiver, round))
        .toArray();
  }

  @Test
  void lossesAndDelaysHaveTheirProbabilities() {
    int[] delays = delays(new SimulatedLinks(0.4, 2, 1), 0, 1);
    Map.of(SimulatedLinks.LOST, 0.4, 0, 0.2, 1, 0.2, 2, 0.2)
        .forEach(
            (delay, share) ->
                assertThat(
                        (double) Arrays.stream(delays).filter(each -> each == delay).count()
                            / ROUNDS)
                    .isCloseTo(share, within(0.01)));
  }

  @Test
  void directionsEdgesAndSeedsAreIndependent() {
    SimulatedLinks links = new SimulatedLinks(0.5, 0, 1);
    int[] first = delays(links, 0, 1);
    for (int[] other :
        List.of(
            delays(links, 1, 0),
            delays(links, 0, 2),
            delays(new SimulatedLinks(0.5, 0, 2), 0, 1))) {
      long same = IntStream.range(0, ROUNDS).filter(round -> first[round] == other[round]).count();
      assertThat((double) same / ROUNDS).isCloseTo(0.5, within(0.01));
    }
  }

  @Test
  void theyAndTheTextbookMethodsNeedProtocol2() {
    assertThat(ProtocolVersions.needed(new SimulatedLinks(0, 0, 9))).isEqualTo(1);
    assertThat(ProtocolVersions.needed(new SimulatedLinks(0, 1, 1))).isEqualTo(2);
    assertThat(
            ProtocolVersions.needed(
                new MethodSpec(MethodSpec.SUBGRADIENT.defaults()), StopRule.exactly(9)))
        .isEqualTo(2);
  }
}
