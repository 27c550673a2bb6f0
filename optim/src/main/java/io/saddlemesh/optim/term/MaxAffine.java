package io.saddlemesh.optim.term;

import static io.saddlemesh.optim.spec.SharedParameters.OFFSETS;
import static io.saddlemesh.optim.spec.SharedParameters.ROWS;

import io.saddlemesh.config.Kind;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.spec.SharedParameters;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;
import java.util.Arrays;

/** f(x) = the largest entry of rows·x + offsets. */
record MaxAffine(double[][] rows, double[] offsets) implements Term {
  static final Kind<Term> KIND =
      Kind.of(
          "max-affine",
          "max(rows x + offsets)",
          (values, d) ->
              new MaxAffine(
                  SharedParameters.rows(values, ROWS, d), SharedParameters.offsets(values)),
          ROWS,
          OFFSETS);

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
  public void describe(ProximalSubproblem program) {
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
  public boolean addTo(ConicProgram program) {
    int epigraph = program.addVariable(1);
    for (int i = 0; i < rows.length; i++) {
      program.requireNonpositive(AffineRow.of(rows[i], -offsets[i]).with(epigraph, -1));
    }
    return true;
  }

  @Override
  public Recession recession(double[] direction) {
    int steepest = new MaxAffine(rows, new double[rows.length]).largest(direction);
    return Recession.linear(rows[steepest], direction);
  }
}
