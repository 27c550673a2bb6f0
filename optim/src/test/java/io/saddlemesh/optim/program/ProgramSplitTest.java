package io.saddlemesh.optim.program;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.optim.program.QuadraticProgram.Product;
import io.saddlemesh.optim.program.QuadraticProgram.Row;
import io.saddlemesh.optim.program.QuadraticProgram.Variable;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProgramSplitTest {
  /** Row i holds x_i and x_(i+1), x6 is in no row, and the objective has (x0 − x5)². */
  private static final QuadraticProgram CHAIN =
      new QuadraticProgram(
          false,
          7,
          IntStream.range(0, 7).mapToObj(j -> new Variable("x" + j, 1, 0, 9, 1)).toList(),
          List.of(new Product(0, 0, 1, 1), new Product(0, 5, -2, 1), new Product(5, 5, 1, 1)),
          IntStream.range(0, 5)
              .mapToObj(i -> new Row("r" + i, new int[] {i, i + 1}, new double[] {1, 1}, 1, 2, 1))
              .toList());

  @Test
  void rowsGoOutInBlocksAndAQuadraticStaysWhole() {
    List<ProgramPart> parts = ProgramSplit.of(CHAIN, 3);
    assertThat(parts.stream().map(part -> part.program().rows().stream().map(Row::name).toList()))
        .containsExactly(List.of("r0", "r1"), List.of("r2", "r3"), List.of("r4"));
    assertThat(parts.stream().map(part -> List.copyOf(part.shared())))
        .containsExactly(List.of("x2", "x5"), List.of("x2", "x4"), List.of("x4", "x5"));
    assertThat(parts.get(0).program().products()).hasSize(3);
    assertThat(parts).allMatch(part -> Convexity.violation(part.program()).isEmpty());
  }

  @Test
  void everyCostAndBoundCountsOnceHoweverManyPartsThereAre() {
    for (int count = 1; count <= 8; count++) {
      List<QuadraticProgram> parts =
          ProgramSplit.of(CHAIN, count).stream().map(ProgramPart::program).toList();
      assertThat(parts.stream().mapToDouble(QuadraticProgram::constant).sum()).isEqualTo(7);
      assertThat(parts.stream().flatMap(part -> part.variables().stream()))
          .filteredOn(variable -> variable.cost() != 0 || Double.isFinite(variable.lower()))
          .containsExactlyInAnyOrderElementsOf(CHAIN.variables());
    }
  }
}
