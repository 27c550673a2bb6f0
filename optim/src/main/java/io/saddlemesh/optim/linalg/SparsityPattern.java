package io.saddlemesh.optim.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The order in which a {@link SparseLdl} holds its variables, and where its factor has entries.
 * Variables are eliminated from the last position backwards. The first positions form a dense
 * block, in which the variables keep their own order.
 *
 * @param positions of each variable
 * @param rows for each position after the dense block, the rising positions of its entries, of
 *     which the last is the diagonal
 */
public record SparsityPattern(int[] positions, int[][] rows) {
  /** The pattern without any sparse row. */
  public static SparsityPattern dense(int size) {
    return new SparsityPattern(IntStream.range(0, size).toArray(), new int[0][]);
  }

  /** The size of the dense block. */
  int dense() {
    return positions.length - rows.length;
  }

  /** The pattern with one more variable, which comes first and may meet every other. */
  public SparsityPattern withLeadingVariable() {
    return new SparsityPattern(
        shifted(positions),
        Arrays.stream(rows).map(SparsityPattern::shifted).toArray(int[][]::new));
  }

  private static int[] shifted(int[] indices) {
    int[] shifted = new int[indices.length + 1];
    for (int k = 0; k < indices.length; k++) {
      shifted[k + 1] = indices[k] + 1;
    }
    return shifted;
  }
}
