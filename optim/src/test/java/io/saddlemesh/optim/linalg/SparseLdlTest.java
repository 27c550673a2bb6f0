package io.saddlemesh.optim.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.numbers.core.DD;
import org.junit.jupiter.api.Test;

class SparseLdlTest {
  private static final int[] ALL = {0, 1, 2};

  /** Its condition number is 1e20, so no digit of the solution would survive in doubles. */
  private static SparseLdl stiff() {
    SparseLdl matrix = new SparseLdl(SparsityPattern.dense(3));
    matrix.addOuter(DD.of(0x1p66), ALL, new double[] {1, 1, 1});
    Arrays.stream(ALL).forEach(j -> matrix.add(j, j, DD.ONE));
    return matrix;
  }

  @Test
  void aSchurComplementGivesTheSameSolutionAsTheWholeSystem() {
    DoubleDoubleVector gradient = DoubleDoubleVector.of(-1, -2, 3);
    SparseLdl local = stiff();
    local.eliminate(1);
    DoubleDoubleVector reduced = local.reduce(gradient);
    SparseLdl root = SparseLdl.unpack(1, local.schurComplement());
    root.eliminate(0);
    assertThat(local.extend(root.newtonStep(reduced.copy(1)), reduced).hi())
        .containsExactly(new double[] {1, 2, -3}, within(1e-10));
  }

  @Test
  void aQuasiDefiniteSystemIsSolvedInAnyOrder() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 50; trial++) {
      int size = random.nextInt(20, 120);
      int kept = random.nextInt(5);
      BitSet negative = new BitSet();
      random.ints(size / 3, 0, size).forEach(negative::set);
      List<int[]> pairs = new ArrayList<>();
      for (int k = 0; k < 3 * size; k++) {
        int[] pair = {random.nextInt(size), random.nextInt(size)};
        if (negative.get(pair[0]) != negative.get(pair[1])) {
          pairs.add(pair);
        }
      }
      SparsityPattern pattern = MinimumDegree.pattern(size, kept, pairs);
      SparseLdl local = new SparseLdl(pattern);
      double[] solution = random.doubles(size, -1, 1).toArray();
      DoubleDoubleVector gradient = DoubleDoubleVector.zeros(size);
      for (int j = 0; j < size; j++) {
        double diagonal = Math.pow(10, random.nextInt(-8, 8)) * (negative.get(j) ? -1 : 1);
        local.add(j, j, DD.of(diagonal));
        gradient.add(j, DD.ofProduct(-diagonal, solution[j]));
      }
      for (int[] pair : pairs) {
        double entry = random.nextDouble(-1, 1);
        local.add(pair[0], pair[1], DD.of(entry));
        gradient.add(pair[0], DD.ofProduct(-entry, solution[pair[1]]));
        gradient.add(pair[1], DD.ofProduct(-entry, solution[pair[0]]));
      }
      local.eliminate(kept, negative);
      DoubleDoubleVector reduced = local.reduce(gradient);
      SparseLdl root = SparseLdl.unpack(kept, local.schurComplement());
      root.eliminate(0, negative);
      assertThat(pattern.rows()).isNotEmpty();
      assertThat(local.extend(root.newtonStep(reduced.copy(kept)), reduced).hi())
          .containsExactly(solution, within(1e-12));
    }
  }

  @Test
  void aChainWithOneLongRowHasAFactorOfLinearSize() {
    int size = 50_000;
    List<int[]> pairs = new ArrayList<>();
    for (int j = 1; j < size - 1; j++) {
      pairs.add(new int[] {j - 1, j});
      pairs.add(new int[] {j, size - 1});
    }
    SparsityPattern pattern = MinimumDegree.pattern(size, 1, pairs);
    assertThat(pattern.dense()).isLessThan(10);
    assertThat(Arrays.stream(pattern.rows()).mapToInt(row -> row.length).sum())
        .isLessThan(5 * size);
  }

  @Test
  void aVariableWithoutAPivotIsZero() {
    SparseLdl matrix = new SparseLdl(SparsityPattern.dense(3));
    matrix.addOuter(DD.ONE, ALL, new double[] {0.1, 0.3, 0.7});
    matrix.eliminate(0);
    assertThat(matrix.newtonStep(DoubleDoubleVector.of(-0.1, -0.3, -0.7)).hi())
        .containsExactly(new double[] {0, 0, 1 / 0.7}, within(1e-15));
  }
}
