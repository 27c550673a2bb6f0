package io.saddlemesh.optim.program;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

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

  /** The objective's gradient at x, less Aᵀy. */
  double[] reducedCosts(double[] x, double[] y) {
    double[] reduced = variables.stream().mapToDouble(Variable::cost).toArray();
    forEachTerm(x, y, (j, term) -> reduced[j] += term);
    return reduced;
  }

  /** Takes a term of a variable's reduced cost. */
  interface Terms {
    void add(int variable, double term);
  }

  /** Visits the terms of the reduced costs that depend on the variables x or the duals y. */
  void forEachTerm(double[] x, double[] y, Terms terms) {
    for (Product product : products) {
      terms.add(product.first(), product.coefficient() * x[product.second()]);
      terms.add(product.second(), product.coefficient() * x[product.first()]);
    }
    for (int i = 0; i < y.length; i++) {
      Row row = rows.get(i);
      for (int k = 0; k < row.columns().length; k++) {
        terms.add(row.columns()[k], -row.values()[k] * y[i]);
      }
    }
  }

  /** A value for each named variable, by its name; null leaves a variable out. */
  public <T> Map<String, T> byVariable(IntFunction<@Nullable T> value) {
    Map<String, T> named = byName(variables.size(), j -> variables.get(j).name(), value);
    named.remove(Elastic.UNNAMED);
    return named;
  }

  /** The same for the rows. */
  public <T> Map<String, T> byRow(IntFunction<@Nullable T> value) {
    return byName(rows.size(), i -> rows.get(i).name(), value);
  }

  private static <T> Map<String, T> byName(
      int count, IntFunction<String> name, IntFunction<@Nullable T> value) {
    Map<String, T> named = new LinkedHashMap<>();
    for (int k = 0; k < count; k++) {
      T found = value.apply(k);
      if (found != null) {
        named.put(name.apply(k), found);
      }
    }
    return named;
  }

  /** A programme with the same sense and constant. */
  QuadraticProgram with(List<Variable> newVariables, List<Product> newProducts, List<Row> newRows) {
    return new QuadraticProgram(maximises, constant, newVariables, newProducts, newRows);
  }
}
