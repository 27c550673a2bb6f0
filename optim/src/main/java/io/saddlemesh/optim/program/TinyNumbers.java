package io.saddlemesh.optim.program;

import io.saddlemesh.optim.program.QuadraticProgram.Row;
import io.saddlemesh.optim.program.QuadraticProgram.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sets to 0 the coefficients, costs and limits that are what rounding left of a 0, such as sin(2π).
 * Each is judged beside others of its kind, so that a programme, a row or a variable in tiny units
 * stays as written.
 */
public final class TinyNumbers {
  /** The share of its like up to which a number is rounding. A year's sin(2πt) has 4e-13. */
  private static final double RELATIVE = 1e-12;

  /** No larger number is rounding, whatever stands beside it. HiGHS drops coefficients up to it. */
  public static final double ABSOLUTE = 1e-9;

  /** A number up to this is the rounding of numbers near 1, which are a few 1e-16 apart. */
  static final double LAST_PLACES = 1e-15;

  /** Limits within this factor of each other are all set to 0 or all kept, as they may add up. */
  private static final double GAP = 100;

  /** A cost up to this may be a penalty. A larger one is a sign of a variable in tiny units. */
  private static final double LARGEST_PENALTY = 1e6;

  /** A number that was set to 0, as in "the cost of x". */
  public record Change(String what, double value, long line) {}

  /** The programme as it was meant, and how it differs from the one given. */
  public record Cleaned(QuadraticProgram program, List<Change> changes) {}

  /**
   * The limits of a row or a variable.
   *
   * @param weight turns a limit into a size that can be compared with those of other limits
   * @param unmet whether no point within the variables' bounds meets them
   */
  private record Limits(double lower, double upper, double weight, boolean unmet) {
    /** The size of the limit that rules out 0, if there is one. */
    double demand() {
      return weight * Math.max(0, Math.max(lower, -upper));
    }
  }

  private final QuadraticProgram given;
  private final List<Change> changes = new ArrayList<>();

  /** By variable, its largest coefficient in any row. */
  private final double[] columnSizes;

  private double largestLimit;
  private double limitCutoff;

  private TinyNumbers(QuadraticProgram given) {
    this.given = given;
    columnSizes = new double[given.variables().size()];
    for (Row row : given.rows()) {
      for (int k = 0; k < row.columns().length; k++) {
        int j = row.columns()[k];
        columnSizes[j] = Math.max(columnSizes[j], Math.abs(row.values()[k]));
      }
    }
  }

  public static Cleaned clean(QuadraticProgram program) {
    return new TinyNumbers(program).clean();
  }

  private Cleaned clean() {
    List<Row> rows = given.rows().stream().map(this::withoutTinyCoefficients).toList();
    List<Limits> ofRows = rows.stream().map(this::limitsOf).toList();
    List<Limits> bounds = IntStream.range(0, columnSizes.length).mapToObj(this::boundsOf).toList();
    chooseCutoff(Stream.concat(ofRows.stream(), bounds.stream()).toList());
    List<Row> newRows = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      Limits meant = meant(ofRows.get(i), "the right side of ", row.name(), row.line());
      newRows.add(row.withLimits(meant.lower, meant.upper));
    }
    double[] costs = costs();
    List<Variable> variables = new ArrayList<>();
    for (int j = 0; j < costs.length; j++) {
      Variable old = given.variables().get(j);
      Limits meant = meant(bounds.get(j), "a bound on ", old.name(), old.line());
      variables.add(new Variable(old.name(), costs[j], meant.lower, meant.upper, old.line()));
    }
    return new Cleaned(given.with(variables, given.products(), newRows), List.copyOf(changes));
  }

  /** A coefficient must be tiny in both its row and its column, since either may have units. */
  private Row withoutTinyCoefficients(Row row) {
    double[] values = row.values();
    boolean onlyASign = values.length == 1 && (row.lower() == 0 || row.upper() == 0);
    double rowSize = onlyASign ? 1 : Arrays.stream(values).map(Math::abs).max().orElse(0);
    BitSet kept = new BitSet();
    for (int k = 0; k < values.length; k++) {
      double columnSize = columnSizes[row.columns()[k]];
      double size = Math.abs(values[k]);
      if (size > RELATIVE * rowSize * columnSize
          || size > ABSOLUTE * Math.min(1, Math.min(rowSize, columnSize))) {
        kept.set(k);
      } else {
        String variable = given.variables().get(row.columns()[k]).name();
        String what = "the coefficient of " + variable + " in " + row.name();
        changes.add(new Change(what, values[k], row.line()));
      }
    }
    if (kept.cardinality() == values.length) {
      return row;
    }
    int[] columns = kept.stream().map(k -> row.columns()[k]).toArray();
    double[] rest = kept.stream().mapToDouble(k -> values[k]).toArray();
    return new Row(row.name(), columns, rest, row.lower(), row.upper(), row.line());
  }

  /** A cost stays if its variable is in a quadratic term, or has bounds at which it would count. */
  private double[] costs() {
    double[] costs = given.variables().stream().mapToDouble(Variable::cost).toArray();
    double largest = Arrays.stream(costs).map(Math::abs).max().orElse(0);
    BitSet curved = new BitSet();
    for (QuadraticProgram.Product term : given.products()) {
      curved.set(term.first());
      curved.set(term.second());
    }
    for (int j = curved.nextClearBit(0); j < costs.length; j = curved.nextClearBit(j + 1)) {
      Variable variable = given.variables().get(j);
      double size = Math.abs(costs[j]) / (columnSizes[j] == 0 ? 1 : Math.min(1, columnSizes[j]));
      double reach = Math.max(finiteSize(variable.lower()), finiteSize(variable.upper()));
      if (size > 0
          && size <= Math.min(ABSOLUTE, RELATIVE * largest)
          && Math.abs(costs[j]) * reach <= ABSOLUTE * largest) {
        changes.add(new Change("the cost of " + variable.name(), costs[j], variable.line()));
        costs[j] = 0;
      }
    }
    return costs;
  }

  private static double finiteSize(double limit) {
    return Double.isFinite(limit) ? Math.abs(limit) : 0;
  }

  /** What a unit of a variable amounts to in the rows and the objective, but at least 1. */
  private double weightOf(int variable) {
    double cost = Math.abs(given.variables().get(variable).cost());
    return Math.max(1, Math.max(columnSizes[variable], cost / LARGEST_PENALTY));
  }

  private Limits boundsOf(int j) {
    Variable variable = given.variables().get(j);
    return new Limits(
        variable.lower(), variable.upper(), weightOf(j), variable.lower() > variable.upper());
  }

  private Limits limitsOf(Row row) {
    double scale = 0;
    double least = 0;
    double most = 0;
    for (int k = 0; k < row.columns().length; k++) {
      Variable variable = given.variables().get(row.columns()[k]);
      double value = row.values()[k];
      scale = Math.max(scale, Math.abs(value) / weightOf(row.columns()[k]));
      least += Math.min(value * variable.lower(), value * variable.upper());
      most += Math.max(value * variable.lower(), value * variable.upper());
    }
    boolean unmet = least > row.upper() || most < row.lower() || row.lower() > row.upper();
    return new Limits(row.lower(), row.upper(), scale == 0 ? 1 : 1 / scale, unmet);
  }

  /**
   * The limits that rule out 0 give the size of a solution. Other limits may stand for infinity, so
   * beside them alone only the last places count as rounding.
   */
  private void chooseCutoff(List<Limits> all) {
    double[] sizes =
        all.stream()
            .flatMap(each -> Stream.of(each.lower * each.weight, each.upper * each.weight))
            .mapToDouble(TinyNumbers::finiteSize)
            .filter(size -> size > 0)
            .sorted()
            .toArray();
    largestLimit = sizes.length == 0 ? 0 : sizes[sizes.length - 1];
    double demand = all.stream().mapToDouble(Limits::demand).max().orElse(0);
    double most = Math.max(RELATIVE * demand, LAST_PLACES * Math.min(1, largestLimit));
    for (int k = 0; k + 1 < sizes.length && sizes[k] <= Math.min(ABSOLUTE, most); k++) {
      limitCutoff = sizes[k + 1] >= GAP * sizes[k] ? sizes[k] : limitCutoff;
    }
  }

  /** A limit that cannot be met as it stands is judged beside the largest limit of any kind. */
  private Limits meant(Limits limits, String kind, String name, long line) {
    double cutoff = limits.unmet ? Math.min(ABSOLUTE, RELATIVE * largestLimit) : 0;
    cutoff = Math.max(cutoff, limitCutoff);
    double lower = Math.abs(limits.lower) * limits.weight <= cutoff ? 0 : limits.lower;
    double upper = Math.abs(limits.upper) * limits.weight <= cutoff ? 0 : limits.upper;
    if (lower == limits.lower && upper == limits.upper) {
      return limits;
    }
    changes.add(new Change(kind + name, lower == limits.lower ? limits.upper : limits.lower, line));
    return new Limits(lower, upper, limits.weight, false);
  }
}
