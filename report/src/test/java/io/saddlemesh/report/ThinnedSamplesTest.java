package io.saddlemesh.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ThinnedSamplesTest {
  @Test
  void aShortRunKeepsEveryRound() {
    assertThat(keptOf(199, 200)).hasSize(200);
  }

  @Test
  void aLongRunStaysBoundedAndEvenOnBothKindsOfAxis() {
    int last = 1_000_000;
    List<Long> kept = keptOf(last, 500);

    assertThat(kept).hasSizeLessThanOrEqualTo(500).startsWith(0L, 1L, 2L).endsWith((long) last);
    for (int i = 1; i < kept.size(); i++) {
      double from = (double) kept.get(i - 1);
      double to = (double) kept.get(i);
      assertThat((to - from) / last).isLessThanOrEqualTo(0.01);
      if (to > from + 1) {
        assertThat(Math.log((1 + to) / (1 + from)) / Math.log1p(last)).isLessThanOrEqualTo(0.01);
      }
    }
  }

  @Test
  void keepsASpikeBothSidesOfAFlipAndTheTrueValuesOfAMonotoneCurve() {
    ThinnedSamples samples = new ThinnedSamples(200);
    for (int round = 0; round <= 50_000; round++) {
      float[] flip = {round % 2};
      samples.add(new NetworkSample(round, new double[] {-round}, round == 31_337 ? 9 : 0, flip));
    }
    List<NetworkSample> kept = samples.list();

    assertThat(kept).allMatch(sample -> sample.figures()[0] == -sample.round());
    assertThat(kept)
        .filteredOn(sample -> sample.distance() == 9)
        .singleElement()
        .matches(spike -> Math.abs(spike.round() - 31_337) < 2_000);
    for (int i = 3; i < kept.size(); i++) {
      assertThat(kept.subList(i - 3, i).stream().map(sample -> sample.vectors()[0]))
          .contains(0f, 1f);
    }
  }

  private static List<Long> keptOf(int lastRound, int capacity) {
    ThinnedSamples samples = new ThinnedSamples(capacity);
    for (int round = 0; round <= lastRound; round++) {
      samples.add(new NetworkSample(round, new double[0], 0, new float[0]));
    }
    return samples.list().stream().map(NetworkSample::round).toList();
  }
}
