package io.saddlemesh.optim.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SparseLdlTest {
  private static final int[] ALL = {0, 1, 2};

  /** Solves Mx = −g as an agent and a root do, from the agent's eliminated matrix. */
  private static double[] solveInTwo(
      SparseLdl local, int[] kept, BitSet negative, DoubleDoubleVector gradient) {
    SparseEntries sent = local.schurComplement(local.pattern.keptEntries(k -> k));
    SparsityPattern pattern = sent.trianglePattern(kept.length);
    SparseLdl root = SparseLdl.zeros(pattern, local.precision());
    root.add(sent, pattern.indicesOf(sent));
    BitSet negativeAtRoot = new BitSet();
    IntStream.range(0, kept.length).filter(k -> negative.get(kept[k])).forEach(negativeAtRoot::set);
    root.eliminate(negativeAtRoot);
    DoubleDoubleVector reduced = local.reduce(gradient);
    return local.extend(root.newtonStep(reduced.copy(kept.length)), reduced).hi();
  }

  /** The condition number is 1e20, so no digit of the solution would survive in doubles. */
  @Test
  void aSchurComplementGivesTheSameSolutionAsTheWholeSystem() {
    SparseLdl local = SparseLdl.zeros(SparsityPattern.dense(3, 1), Precision.DOUBLE_DOUBLE);
    local.addOuter(DD.of(0x1p66), ALL, new double[] {1, 1, 1});
    Arrays.stream(ALL).forEach(j -> local.add(j, j, 1));
    local.eliminate(new BitSet());

    assertThat(solveInTwo(local, new int[1], new BitSet(), DoubleDoubleVector.of(-1, -2, 3)))
        .containsExactly(new double[] {1, 2, -3}, within(1e-10));
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void aQuasiDefiniteSystemIsSolvedInAnyOrder(Precision precision) {
    SplittableRandom random = new SplittableRandom(1);
    int decades = precision == Precision.DOUBLE ? 1 : 8;
    for (int trial = 0; trial < 50; trial++) {
      int size = random.nextInt(20, 300);
      BitSet negative = new BitSet();
      random.ints(size / 2, 0, size).forEach(negative::set);
      List<int[]> pairs = new ArrayList<>();
      SymmetricGraph graph = new SymmetricGraph(size);
      for (int k = 0; k < 6 * size; k++) {
        int[] pair = {k < size ? k : random.nextInt(size), random.nextInt(size)};
        graph.join(pair[0], pair[0]);
        if (negative.get(pair[0]) != negative.get(pair[1])) {
          pairs.add(pair);
          graph.joinAll(pair);
        }
      }
      SparsityPattern pattern =
          SparsityPattern.of(graph, random.nextInt(20), trial % 2 == 0 ? size : 6);
      SparseLdl local = SparseLdl.zeros(pattern, precision);
      double[] solution = random.doubles(size, -1, 1).toArray();
      DoubleDoubleVector gradient = DoubleDoubleVector.zeros(size);
      for (int j = 0; j < size; j++) {
        double diagonal =
            Math.pow(10, random.nextInt(-decades, decades)) * (negative.get(j) ? -1 : 1);
        local.add(j, j, diagonal);
        gradient.add(j, DD.ofProduct(-diagonal, solution[j]));
      }
      for (int[] pair : pairs) {
        double entry = random.nextDouble(-1, 1);
        local.add(pair[0], pair[1], entry);
        gradient.add(pair[0], DD.ofProduct(-entry, solution[pair[1]]));
        gradient.add(pair[1], DD.ofProduct(-entry, solution[pair[0]]));
      }
      local.eliminate(negative);
      assertThat(solveInTwo(local, pattern.keptVariables(), negative, gradient))
          .containsExactly(solution, within(1e-12));
    }
  }

  private static SymmetricGraph chain(int size, int first) {
    SymmetricGraph graph = new SymmetricGraph(size);
    IntStream.range(first + 1, size).forEach(j -> graph.join(j - 1, j));
    return graph;
  }

  @Test
  void aChainWithOneLongRowHasAFactorOfLinearSize() {
    int size = 50_000;
    SymmetricGraph graph = chain(size, 0);
    IntStream.range(0, size).forEach(j -> graph.join(j, size - 1));
    assertThat(SparsityPattern.of(graph, 1).cost().entries()).isLessThan(5L * size);
  }

  /** Each link of a private chain, such as the level of a store, meets one shared variable. */
  @Test
  void aFewSeparatorsKeepTheSchurComplementOfAChainSparse() {
    int hours = 12_000;
    SymmetricGraph graph = chain(2 * hours, hours);
    IntStream.range(0, hours).forEach(j -> graph.join(j, hours + j));
    assertThat(SparsityPattern.of(graph, hours).cost().isAffordable()).isFalse();
    SparsityPattern pattern = SparsityPattern.of(graph, hours, 64);
    assertThat(pattern.keptVariables().length - hours).isLessThan(hours / 30);
    assertThat(pattern.cost().entries()).isLessThan(60L * hours);
  }

  @Test
  void aVariableWithoutAPivotIsZero() {
    SparseLdl matrix = SparseLdl.zeros(SparsityPattern.dense(3, 0), Precision.DOUBLE_DOUBLE);
    matrix.addOuter(DD.ONE, ALL, new double[] {0.1, 0.3, 0.7});
    matrix.eliminate(new BitSet());
    assertThat(matrix.newtonStep(DoubleDoubleVector.of(-0.1, -0.3, -0.7)).hi())
        .containsExactly(new double[] {0, 0, 1 / 0.7}, within(1e-15));
  }

  @Test
  void aSumOfSparseEntriesHasOnlyThoseOfItsTerms() {
    SparseEntries sum =
        SparseEntries.of(DoubleDoubleVector.of(1, 2, 0, 0, 0, 3, 0), 7)
            .plus(SparseEntries.of(DoubleDoubleVector.of(0, 4, 5, 0, 0, 0, 6), 7));
    assertThat(sum.hi()).containsExactly(1, 6, 5, 3, 6);
    assertThat(sum.toVector(7).hi()).containsExactly(1, 6, 5, 0, 0, 3, 6);
  }
}
