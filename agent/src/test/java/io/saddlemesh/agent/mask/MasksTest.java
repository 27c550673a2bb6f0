package io.saddlemesh.agent.mask;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.protocol.plan.MaskingRules;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MasksTest {
  private static final byte[] QUESTION = {1};

  private static List<PairwiseMasks> masks(int agents) {
    List<MaskKeyPair> pairs = Stream.generate(MaskKeyPair::new).limit(agents).toList();
    List<byte[]> keys = pairs.stream().map(MaskKeyPair::publicKey).toList();
    return IntStream.range(0, agents).mapToObj(i -> pairs.get(i).agree(keys, i, QUESTION)).toList();
  }

  /** Each agent masks one term. */
  private static long[] maskedSum(
      List<PairwiseMasks> masks, FixedPoint format, long round, double... terms) {
    long[] sum = new long[format.words()];
    for (int i = 0; i < terms.length; i++) {
      format.add(
          sum,
          masks.get(i).mask(new double[] {terms[i]}, new FixedPoint[] {format}, round, QUESTION),
          0,
          false);
    }
    return sum;
  }

  @Test
  void aTotalIsTheExactSumRoundedOnce() {
    SplittableRandom random = new SplittableRandom(1);
    List<PairwiseMasks> masks = masks(3);
    for (int round = 0; round < 600; round++) {
      FixedPoint format = round % 2 == 0 ? FixedPoint.NARROW : FixedPoint.WIDE;
      int least = format == FixedPoint.WIDE ? -1074 : -92;
      int most = format == FixedPoint.WIDE ? 1020 : 81;
      int middle = random.nextInt(least, most);
      double[] terms = new double[3];
      Arrays.setAll(
          terms,
          i ->
              (random.nextBoolean() ? 1 : -1)
                  * Math.scalb(
                      random.nextDouble(1, 2), Math.max(least, middle - random.nextInt(70))));
      terms[2] = round % 5 == 0 ? -terms[0] : terms[2];
      BigDecimal exact =
          Arrays.stream(terms).mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
      assertThat(format.read(maskedSum(masks, format, round, terms), 0))
          .as(Arrays.toString(terms))
          .isEqualTo(Double.parseDouble(exact.toString()));
    }
  }

  @Test
  void theLargestTermsOfTheMostAgentsDoNotWrapRound() {
    for (double term : new double[] {Math.nextDown(0x1p81), -Math.nextDown(0x1p81), 0x1p81}) {
      long[] one = new long[FixedPoint.NARROW.words()];
      long[] sum = new long[one.length];
      FixedPoint.NARROW.write(term, one, 0, new long[one.length]);
      for (int i = 0; i < MaskingRules.MOST_AGENTS; i++) {
        FixedPoint.NARROW.add(sum, one, 0, false);
      }
      assertThat((Double) FixedPoint.NARROW.read(sum, 0))
          .isEqualTo(Double.valueOf(term == 0x1p81 ? Double.NaN : MaskingRules.MOST_AGENTS * term));
    }
  }

  @Test
  void aTermThatDoesNotFitSpoilsItsTotalAndHidesTheOthers() {
    List<PairwiseMasks> masks = masks(3);
    FixedPoint narrow = FixedPoint.NARROW;
    long[] tiny = maskedSum(masks, narrow, 0, 1, 1e-60, 2);
    assertThat(narrow.read(tiny, 0)).isNaN();
    tiny[0] = 0;
    assertThat(narrow.read(tiny, 0)).isNotCloseTo(3, within(1.0));
    assertThat(narrow.read(maskedSum(masks, narrow, 1, 1, 1e60, 2), 0)).isNaN();
    assertThat(narrow.read(maskedSum(masks, narrow, 2, Double.NaN, 1e60, 2), 0))
        .isEqualTo(Double.POSITIVE_INFINITY);
  }

  @Test
  void masksCancelOnlyOverAllAgentsAndForOneQuestion() {
    List<PairwiseMasks> masks = masks(3);
    FixedPoint[] narrow = {FixedPoint.NARROW};
    assertThat(maskedSum(masks, narrow[0], 0, 0, 0, 0)).containsOnly(0);
    long[] sum = maskedSum(masks, narrow[0], 1, 0, 0);
    assertThat(sum).doesNotContain(0);
    narrow[0].add(sum, masks.get(2).mask(new double[1], narrow, 1, new byte[] {2}), 0, false);
    assertThat(sum).doesNotContain(0);
  }

  @Test
  void aKeyServesOneSeriesOfRoundsAndARoundOneAnswer() {
    MaskKeyPair pair = new MaskKeyPair();
    List<byte[]> keys = List.of(pair.publicKey(), new MaskKeyPair().publicKey());
    List<PairwiseMasks> masks = List.of(pair.agree(keys, 0, QUESTION));
    assertThatThrownBy(() -> pair.agree(keys, 0, QUESTION)).hasMessageContaining("a second time");
    maskedSum(masks, FixedPoint.NARROW, 5, 1);
    assertThatThrownBy(() -> maskedSum(masks, FixedPoint.NARROW, 5, 2))
        .hasMessageContaining("used up");
  }
}
