package io.saddlemesh.agent.set;

import io.saddlemesh.agent.solve.Vectors;
import io.saddlemesh.common.BadInputException;
import java.util.Arrays;

/** rows·x = offsets, for orthonormal rows. */
record Affine(double[][] rows, double[] offsets) implements Region {
  private static final double DEPENDENT = 1e-13;
  private static final double CONSISTENT = 1e-10;

  /** Orthonormalises any rows by Gram-Schmidt, done twice, and drops those that say nothing new. */
  static Affine of(double[][] given, double[] targets) {
    double[][] rows = new double[given.length][];
    double[] offsets = new double[given.length];
    int rank = 0;
    for (int i = 0; i < given.length; i++) {
      double[] row = given[i].clone();
      double offset = targets[i];
      double size = Math.abs(offset);
      for (int k = 0; k < 2 * rank; k++) {
        double share = Vectors.dot(row, rows[k % rank]);
        Vectors.add(row, -share, rows[k % rank]);
        offset -= share * offsets[k % rank];
        size += Vectors.absDot(given[i], rows[k % rank]) * Math.abs(offsets[k % rank]);
      }
      double length = Vectors.norm(row);
      if (length > DEPENDENT * Vectors.norm(given[i])) {
        rows[rank] = Vectors.times(1 / length, row);
        offsets[rank++] = offset / length;
      } else if (Math.abs(offset) > CONSISTENT * size) {
        throw new BadInputException(
            "the affine set is empty: row "
                + (i + 1)
                + (i == 0 ? " is zero, but its offset is not" : " contradicts the rows before it"));
      }
    }
    return new Affine(Arrays.copyOf(rows, rank), Arrays.copyOf(offsets, rank));
  }

  @Override
  public void project(double[] x) {
    for (int i = 0; i < rows.length; i++) {
      Vectors.add(x, offsets[i] - Vectors.dot(rows[i], x), rows[i]);
    }
  }
}
