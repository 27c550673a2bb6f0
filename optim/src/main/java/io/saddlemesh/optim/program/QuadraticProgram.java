package io.saddlemesh.optim.program;

import java.util.List;

/**
 * A programme as its file states it:
 *
 * <pre>
 * minimise or maximise  constant + Σ cost_j·x_j + Σ coefficient·x_first·x_second
 * subject to            lower_i ≤ a_iᵀx ≤ upper_i,   lower_j ≤ x_j ≤ upper_j
 * </pre>
 *
 * <p>A missing limit is infinite. Names are unique among the variables, and among the rows. Lines
 * count from 1.
 */
public record QuadraticProgram(
    boolean maximises,
    double constant,
    List<Variable> variables,
    List<Product> products,
    List<Row> rows) {

  /** A variable, with the line that first names it. */
  public record Variable(String name, double cost, double lower, double upper, long line) {}

  /** A quadratic term of the objective. A pair of variables has at most one, and first ≤ second. */
  public record Product(int first, int second, double coefficient, long line) {}

  /** A row with its nonzero coefficients, of which there may be none, in rising columns. */
  public record Row(
      String name, int[] columns, double[] values, double lower, double upper, long line) {
    Row withLimits(double newLower, double newUpper) {
      return new Row(name, columns, values, newLower, newUpper, line);
    }
  }

  /** The number of coefficients in the rows. */
  public long nonzeros() {
    return rows.stream().mapToLong(row -> row.columns().length).sum();
  }

  /** A programme with the same sense and constant. */
  QuadraticProgram with(List<Variable> newVariables, List<Product> newProducts, List<Row> newRows) {
    return new QuadraticProgram(maximises, constant, newVariables, newProducts, newRows);
  }
}
