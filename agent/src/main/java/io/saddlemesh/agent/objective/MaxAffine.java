package io.saddlemesh.agent.objective;

import io.saddlemesh.agent.problem.Curvature;
import io.saddlemesh.agent.problem.Recession;
import io.saddlemesh.agent.problem.Vectors;
import io.saddlemesh.agent.solve.Program;
import java.util.Arrays;

/** f(x) = the largest entry of rows·x + offsets. */
record MaxAffine(double[][] rows, double[] offsets) implements Term {
  @Override
  public double value(double[] x) {
    return entry(largest(x), x);
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    Vectors.addTo(sum, 1, rows[largest(x)]);
    return 0;
  }

  private int largest(double[] x) {
    int best = 0;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < rows.length; i++) {
      double entry = entry(i, x);
      if (entry > most) {
        most = entry;
        best = i;
      }
    }
    return best;
  }

  private double entry(int row, double[] x) {
    return Vectors.dot(rows[row], x) + offsets[row];
  }

  @Override
  public void describe(Program program) {
    program.addMaximum(rows, offsets);
  }

  @Override
  public void addCurvature(Curvature sum) {
    double[] squares = new double[rows[0].length];
    double highest = Arrays.stream(offsets).max().orElseThrow();
    double spread = 0;
    for (int i = 0; i < rows.length; i++) {
      spread += (highest - offsets[i]) / rows.length;
      for (int j = 0; j < squares.length; j++) {
        squares[j] += rows[i][j] * rows[i][j] / rows.length;
      }
    }
    sum.addPieces(squares, spread);
  }

  @Override
  public Recession recession(double[] direction) {
    return Recession.of(new MaxAffine(rows, new double[rows.length]).value(direction));
  }
}
