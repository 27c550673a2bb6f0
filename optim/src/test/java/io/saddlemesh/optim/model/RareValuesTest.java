package io.saddlemesh.optim.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RareValues;
import io.saddlemesh.optim.model.rows.RowDetails;
import java.util.List;
import org.junit.jupiter.api.Test;

class RareValuesTest {
  private static final double[] VARIED = {1, 2, 3, 4, 5};
  private static final double[] NONE = {};

  private static List<String> rare(DesignMatrix rows, long least) {
    return RareValues.in(rows, j -> "x" + j, least).stream()
        .map(clause -> clause.replace(" differs from its commonest value in only", ":"))
        .toList();
  }

  @Test
  void theCommonestValueNeedNotBeZeroAndAConstantIsNotRare() {
    double[] values = {7, 2, 0, 7, 2, -0.0, 7, 1, 0, 7, 2, 4, 7, 2, 5};
    DesignMatrix rows = new DesignMatrix(3, VARIED, values, new int[0], new int[0]);

    assertThat(rare(rows, 3)).containsExactly("x1: 1 row", "x2: 2 rows");
    assertThat(rare(rows, 2)).containsExactly("x1: 1 row");
  }

  @Test
  void absentEntriesAreZerosAndOutcomesWeightsAndOffsetsCount() {
    double[] flag = {1, 1, 1, 1, 2};
    DesignMatrix rows =
        new DesignMatrix(
                3,
                flag,
                new double[] {1, 1, 1, 1, 1},
                new int[] {0, 2, 3, 4, 5, 5},
                new int[] {0, 2, 0, 0, 0})
            .with(new RowDetails(flag, flag, NONE, 1, false, 0));

    assertThat(rare(rows, 2))
        .containsExactly(
            "x0: 1 row",
            "x2: 1 row",
            "the outcome: 1 row",
            "the weight: 1 row",
            "the offset: 1 row");
  }
}
