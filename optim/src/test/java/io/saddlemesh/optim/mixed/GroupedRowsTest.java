package io.saddlemesh.optim.mixed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GroupedRowsTest {
  private static final double STEP = 1e-5;

  /** The sums at a point of two slopes, an intercept and a variance, with one of them moved. */
  private static GroupedRows.Sums at(GroupedRows rows, int variable, double by) {
    double[] theta = {0.4, -0.7, 0.2, 1.5};
    theta[variable] += by;
    return rows.at(new GroupedRows.Point(new double[] {0.1, 2}, Arrays.copyOf(theta, 3), theta[3]));
  }

  @ParameterizedTest
  @EnumSource(CanonicalFamily.class)
  void theDerivativesAreThoseOfTheValue(CanonicalFamily family) {
    SplittableRandom random = new SplittableRandom(1);
    GroupedRows rows =
        new GroupedRows(
            family,
            IntStream.of(1, 2, 9)
                .mapToObj(
                    size ->
                        new DesignMatrix(
                            2,
                            random.doubles(size).toArray(),
                            random.doubles(2L * size, -2, 2).toArray(),
                            new int[0],
                            new int[0]))
                .toList());
    GroupedRows.Sums exact = at(rows, 0, 0);
    double[][] hessian = Moments.square(exact.hessian(), 4);
    for (int i = 0; i < 4; i++) {
      GroupedRows.Sums above = at(rows, i, STEP);
      GroupedRows.Sums below = at(rows, i, -STEP);
      assertThat((above.value() - below.value()) / (2 * STEP))
          .isCloseTo(exact.gradient()[i], within(1e-6));
      for (int j = 0; j < 4; j++) {
        assertThat((above.gradient()[j] - below.gradient()[j]) / (2 * STEP))
            .isCloseTo(hessian[i][j], within(1e-6));
      }
    }
  }
}
