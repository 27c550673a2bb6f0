package io.saddlemesh.optim.term;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.config.Values;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.LeastEigenvalue;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.spec.SharedParameters;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;
import java.util.Arrays;

/**
 * f(x) = ½xᵀ·matrix·x + coefficientsᵀx, for a symmetric positive semidefinite matrix.
 *
 * @param modulus a lower bound on the least eigenvalue
 */
record Quadratic(double[][] matrix, double[] coefficients, double modulus) implements Term {
  private static final Parameter<double[][]> MATRIX =
      Parameter.required(
          "matrix",
          ValueType.MATRIX.sizedBy(rows -> rows.length),
          "Its symmetric part must be positive semidefinite.");
  private static final Parameter<Coordinates> COEFFICIENTS =
      Parameter.optional(
          "coefficients",
          ValueType.VECTOR.sizedBy(vector -> 0),
          Coordinates.all(0),
          "The slope at 0.");
  static final Kind<Term> KIND =
      Kind.of("quadratic", "½ xᵀ matrix x + coefficientsᵀx", Quadratic::of, MATRIX, COEFFICIENTS);

  /** The rounding error of an eigenvalue of the scaled matrix, for each variable. */
  private static final double LEEWAY = 1e-13;

  /**
   * Takes the symmetric part of a square matrix, which defines the same function. Convexity is
   * judged with each variable in its own scale, so that a large entry cannot hide a negative one.
   */
  private static Quadratic of(Values values, int d) {
    int rows = values.get(MATRIX).length;
    if (rows != d) {
      throw new BadInputException(
          "the matrix has " + Text.count(rows, "row") + ", but the dimension is " + d);
    }
    double[][] matrix = SharedParameters.rows(values, MATRIX, d);
    double[] coefficients = values.get(COEFFICIENTS).expand(d);
    double[][] symmetric = new double[d][d];
    double[][] scaled = new double[d][d];
    double smallest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < d; i++) {
      smallest = Math.min(smallest, matrix[i][i]);
      for (int j = 0; j < d; j++) {
        double entry = matrix[i][j] / 2 + matrix[j][i] / 2;
        symmetric[i][j] = entry;
        scaled[i][j] = entry == 0 ? 0 : entry / Math.sqrt(matrix[i][i]) / Math.sqrt(matrix[j][j]);
      }
    }
    // A negative diagonal entry, or a zero one in a row that is not zero, has no finite scaling.
    boolean scalable = Arrays.stream(scaled).allMatch(Vectors::isFinite);
    double least = scalable ? LeastEigenvalue.of(scaled) : Double.NEGATIVE_INFINITY;
    if (least < -LEEWAY * d) {
      throw new BadInputException(
          "the quadratic term is not convex: its matrix has a negative eigenvalue");
    }
    return new Quadratic(symmetric, coefficients, Math.max(0, least - LEEWAY * d) * smallest);
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * (Vectors.dot(matrix[i], x) / 2 + coefficients[i]);
    }
    return sum;
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    for (int i = 0; i < x.length; i++) {
      sum[i] += Vectors.dot(matrix[i], x) + coefficients[i];
    }
    return 0;
  }

  @Override
  public void describe(ProximalSubproblem program) {
    program.addQuadratic(matrix);
    program.addLinear(1, coefficients);
  }

  @Override
  public void addCurvature(Curvature sum) {
    sum.addMatrix(matrix);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    program.addQuadratic(matrix);
    program.addLinear(1, coefficients);
    return true;
  }

  @Override
  public Recession recession(double[] direction) {
    for (double[] row : matrix) {
      if (modulus > 0 || !Recession.isLevel(row, direction)) {
        return Recession.BLOCKED;
      }
    }
    return Recession.linear(coefficients, direction);
  }

  @Override
  public Smoothness smoothness() {
    return Smoothness.SMOOTH;
  }
}
