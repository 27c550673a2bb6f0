package io.saddlemesh.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class RecordCodecTest {
  private enum Side {
    LOWER,
    UPPER
  }

  private sealed interface Step {}

  private record Stop() implements Step {}

  private record Move(double length, @Nullable Step next) implements Step {}

  private record Everything(
      long count,
      int index,
      boolean flag,
      String name,
      Side side,
      double @Nullable [] vector,
      double[][] rows,
      int[] indices,
      byte[] key,
      List<List<String>> names,
      @Nullable List<double[]> cuts,
      List<Step> steps) {}

  private record Total(Side side, int size, long rows, double loss, double[][] hessian) {
    Total {
      if (size < 0) {
        throw new IllegalArgumentException("negative size");
      }
    }
  }

  private static Everything draw(Random random) {
    return new Everything(
        random.nextLong() >> 11,
        random.nextInt(),
        random.nextBoolean(),
        "größe " + random.nextInt(),
        Side.values()[random.nextInt(2)],
        random.nextBoolean() ? null : random.doubles(random.nextInt(4)).toArray(),
        Stream.generate(() -> random.doubles(2).toArray())
            .limit(random.nextInt(3))
            .toArray(double[][]::new),
        random.ints(random.nextInt(4)).toArray(),
        new byte[] {(byte) random.nextInt(), -128},
        List.of(List.of(), List.of("a", "")),
        random.nextBoolean() ? null : List.of(new double[] {-0.0, Double.POSITIVE_INFINITY}),
        List.of(new Move(random.nextGaussian(), new Move(1, null)), new Stop()));
  }

  private static Total total(Side side, double... row) {
    return new Total(side, 7, 10, 0.5, new double[][] {row});
  }

  @Test
  void bothFormsGiveTheRecordBack() {
    Random random = new Random(1);
    for (int i = 0; i < 30; i++) {
      Everything record = draw(random);
      StateWriter out = new StateWriter();
      out.putRecord(record);
      StateReader in = new StateReader(out.toBytes());
      assertThat(in.getRecord(Everything.class)).usingRecursiveComparison().isEqualTo(record);
      assertThat(in.hasRemaining()).isFalse();
      assertThat(RecordCodec.fromArrays(Everything.class, RecordCodec.toArrays(record)))
          .usingRecursiveComparison()
          .isEqualTo(record);
    }
  }

  @Test
  void aCheckpointHasTheComponentsAndNothingElse() {
    StateWriter byHand = new StateWriter();
    byHand.putInt(1);
    byHand.putInt(7);
    byHand.putLong(10);
    byHand.putDouble(0.5);
    byHand.putInt(1);
    byHand.putDoubles(new double[] {1, 2});
    StateWriter out = new StateWriter();
    out.putRecord(total(Side.UPPER, 1, 2));
    assertThat(out.toBytes()).isEqualTo(byHand.toBytes());
  }

  @Test
  void aSumAddsAllButTheStructure() {
    Total first = total(Side.UPPER, 1, 2);
    assertThat(RecordCodec.toArrays(RecordCodec.sum(first, total(Side.UPPER, 3, 4))))
        .isDeepEqualTo(new double[][] {{1, 7, 1}, {20, 1}, {4, 6}});
    assertThat(RecordCodec.toArrays(first)[2]).isSameAs(first.hessian()[0]).containsExactly(1, 2);
    for (Total other : List.of(total(Side.LOWER, 1, 2), total(Side.UPPER, 1))) {
      assertThatThrownBy(() -> RecordCodec.sum(first, other))
          .isInstanceOf(RunFailedException.class)
          .hasMessageContaining("cannot be added");
    }
  }

  @Test
  void aLongThatADoubleWouldRoundIsRefused() {
    Total total = new Total(Side.LOWER, 0, (1L << 53) + 1, 0, new double[0][]);
    assertThatThrownBy(() -> RecordCodec.toArrays(total)).hasMessageContaining("2^53");
  }

  @Test
  void malformedMessagesAreRefused() {
    double[][][] messages = {
      {},
      {{1, 7, 1}, {10, 0.5}},
      {{1, 7, 0}, {10}},
      {{1, 7, 0, 0}, {10, 0.5}},
      {{1, 7, 0}, {10, 0.5}, {}},
      {{2, 7, 0}, {10, 0.5}},
      {{1, -7, 0}, {10, 0.5}},
      {{1, Double.NaN, 0}, {10, 0.5}},
      {{1, 7, 0}, {10.5, 0.5}},
      {{1, 7, -1}, {10, 0.5}},
      {{1, 7, 2e9}, {10, 0.5}}
    };
    for (double[][] parts : messages) {
      assertThatThrownBy(() -> RecordCodec.fromArrays(Total.class, parts))
          .isInstanceOf(RunFailedException.class)
          .hasMessageStartingWith("a message is no Total: ");
    }
    double[][] unknownStep = {{1, 1, 'X'}, {0}};
    assertThatThrownBy(() -> RecordCodec.fromArrays(Move.class, unknownStep))
        .hasMessageContaining("the kind of Step is unknown");
  }
}
