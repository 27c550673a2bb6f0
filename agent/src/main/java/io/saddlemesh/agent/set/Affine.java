package io.saddlemesh.agent.set;

import io.saddlemesh.agent.problem.Recession;
import io.saddlemesh.agent.problem.Vectors;
import io.saddlemesh.agent.solve.Program;
import io.saddlemesh.agent.solve.Reals;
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
        Vectors.addTo(row, -share, rows[k % rank]);
        offset -= share * offsets[k % rank];
        size += Reals.absDot(given[i], rows[k % rank]) * Math.abs(offsets[k % rank]);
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
    // From far away, a second pass removes the rounding errors of the first.
    for (int k = 0; k < 2 * rows.length; k++) {
      double[] row = rows[k % rows.length];
      double excess = Vectors.dot(row, x) - offsets[k % rows.length];
      if (Math.abs(excess) > Reals.ROUNDING * Reals.absDot(row, x)) {
        Vectors.addTo(x, -excess, row);
      }
    }
  }

  @Override
  public void describe(Program program) {
    for (int i = 0; i < rows.length; i++) {
      program.requireEqual(rows[i], offsets[i]);
    }
  }

  @Override
  public Recession recession(double[] direction) {
    for (double[] row : rows) {
      if (Math.abs(Vectors.dot(row, direction)) > Recession.SLACK) {
        return Recession.BLOCKED;
      }
    }
    return Recession.of(0);
  }
}
