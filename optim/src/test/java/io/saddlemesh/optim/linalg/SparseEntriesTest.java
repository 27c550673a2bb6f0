package io.saddlemesh.optim.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SparseEntriesTest {
  private static final int LENGTH = 5_000;

  /** Stretches of zeros and of nonzeros, some of which are longer than one run can be. */
  private static double[] stretches(SplittableRandom random) {
    double[] values = new double[LENGTH];
    boolean filled = random.nextBoolean();
    for (int j = 0; j < LENGTH; filled = !filled) {
      int end = Math.min(LENGTH, j + random.nextInt(1, random.nextBoolean() ? 4 : 1_500));
      for (; j < end; j++) {
        values[j] = filled ? random.nextInt(1, 100) : 0;
      }
    }
    return values;
  }

  @Test
  void aSumHasTheEntriesOfBothVectors() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 100; trial++) {
      double[] first = stretches(random);
      double[] second = stretches(random);
      SparseEntries sum =
          SparseEntries.of(DoubleDoubleVector.of(first), LENGTH)
              .plus(SparseEntries.of(DoubleDoubleVector.of(second), LENGTH));

      for (int j = 0; j < LENGTH; j++) {
        first[j] += second[j];
      }
      assertThat(sum.toVector(LENGTH).hi()).isEqualTo(first);
      assertThat(sum.hi()).doesNotContain(0);
    }
  }

  @Test
  void theLastRowAndColumnKeepTheirPlace() {
    int last = SparseEntries.MOST_COLUMNS - 1;
    SparseEntries.Runs runs = new SparseEntries.Runs();
    runs.add(last, last - 1, 2);

    List<List<Integer>> places = new ArrayList<>();
    runs.places().zeros(false).forEach((row, column, k) -> places.add(List.of(row, column, k)));

    assertThat(places).containsExactly(List.of(last, last - 1, 0), List.of(last, last, 1));
  }
}
