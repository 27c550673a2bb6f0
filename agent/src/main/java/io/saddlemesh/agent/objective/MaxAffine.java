package io.saddlemesh.agent.objective;

import io.saddlemesh.agent.problem.Recession;
import io.saddlemesh.agent.problem.Vectors;
import io.saddlemesh.agent.solve.Program;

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
  public Recession recession(double[] direction) {
    return Recession.of(new MaxAffine(rows, new double[rows.length]).value(direction));
  }
}
