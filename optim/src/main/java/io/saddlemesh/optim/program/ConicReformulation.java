package io.saddlemesh.optim.program;

import io.saddlemesh.common.RowSense;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.apache.commons.numbers.core.DD;

/**
 * A party's programme as a {@link ConicProgram} in the columns that all parties agreed on, and the
 * way back to its names. A maximum becomes the minimum of the negated objective.
 *
 * <p>Limits l ≤ aᵀx ≤ u become aᵀx − u = 0 if they are equal, and else l − aᵀx ≤ 0 and aᵀx − u ≤ 0.
 * The minimum grows with both limits at the rate z_lower − z_upper.
 */
public final class ConicReformulation {
  /** The indices of the multipliers of two limits; −1 for none. An equation's is the upper one. */
  private record Sides(int lower, int upper) {
    double net(double[] multipliers) {
      return (lower < 0 ? 0 : multipliers[lower]) - (upper < 0 ? 0 : multipliers[upper]);
    }

    boolean areUsed(double[] multipliers) {
      return (lower >= 0 && multipliers[lower] != 0) || (upper >= 0 && multipliers[upper] != 0);
    }
  }

  private final QuadraticProgram program;
  private final ConicProgram conic;
  private final double sign;
  private final int[] columns;
  private final List<Sides> coupled = new ArrayList<>();
  private final Map<String, Sides> rows = new LinkedHashMap<>();
  private final Map<String, Sides> bounds = new LinkedHashMap<>();

  /**
   * Takes the shared variables and coupled rows of all parties. A name that the part does not offer
   * itself has nothing to do with its own variable or row of that name.
   */
  public ConicReformulation(
      ProgramPart part, List<String> shared, Map<String, RowSense> senses, boolean maximises) {
    program = part.program();
    sign = maximises ? -1 : 1;
    conic =
        new ConicProgram(
            shared.size(),
            senses.values().stream().mapToInt(RowSense::sides).sum(),
            part.separators());
    Map<String, Integer> agreed = new HashMap<>();
    shared.forEach(name -> agreed.put(name, agreed.size()));
    columns = new int[program.variables().size()];
    for (int j = 0; j < columns.length; j++) {
      String name = program.variables().get(j).name();
      Integer column =
          part.shared().contains(name) ? agreed.get(part.renaming().variable(name)) : null;
      columns[j] = column == null ? conic.addVariable(0) : column;
      conic.addCost(columns[j], sign * program.variables().get(j).cost());
    }
    for (QuadraticProgram.Product term : program.products()) {
      conic.addProduct(columns[term.first()], columns[term.second()], sign * term.coefficient());
    }
    addRows(part, senses);
    for (int j = 0; j < columns.length; j++) {
      QuadraticProgram.Variable variable = program.variables().get(j);
      AffineRow alone = AffineRow.single(columns[j], 1, 0);
      bounds.put(variable.name(), require(alone, variable.lower(), variable.upper()));
    }
    bounds.remove(Elastic.UNNAMED);
  }

  /** The coupled rows come first, so that their multipliers are in the order of their columns. */
  private void addRows(ProgramPart part, Map<String, RowSense> senses) {
    Map<String, QuadraticProgram.Row> own = new HashMap<>();
    program.rows().stream()
        .filter(row -> part.coupled().contains(row.name()))
        .forEach(row -> own.put(part.renaming().row(row.name()), row));
    Map<String, Sides> joined = new HashMap<>();
    senses.forEach(
        (name, sense) -> {
          QuadraticProgram.Row row = own.get(name);
          Sides sides =
              row == null
                  ? couple(sense, AffineRow.ZERO, 0, 0)
                  : couple(sense, leftSide(row), row.lower(), row.upper());
          coupled.add(sides);
          if (row != null) {
            joined.put(row.name(), sides);
          }
        });
    for (QuadraticProgram.Row row : program.rows()) {
      Sides sides = joined.get(row.name());
      rows.put(
          row.name(), sides != null ? sides : require(leftSide(row), row.lower(), row.upper()));
    }
  }

  private AffineRow leftSide(QuadraticProgram.Row row) {
    SortedMap<Integer, Double> entries = new TreeMap<>();
    for (int k = 0; k < row.columns().length; k++) {
      entries.put(columns[row.columns()[k]], row.values()[k]);
    }
    return new AffineRow(
        entries.keySet().stream().mapToInt(Integer::intValue).toArray(),
        entries.values().stream().mapToDouble(Double::doubleValue).toArray(),
        0);
  }

  private Sides require(AffineRow left, double lower, double upper) {
    if (left.columns().length == 0 && lower <= 0 && 0 <= upper) {
      return new Sides(-1, -1);
    }
    RowSense sense = RowSense.of(lower, upper);
    return sides(sense, left, lower, upper, conic::requireZero, conic::requireNonpositive);
  }

  private Sides couple(RowSense sense, AffineRow left, double lower, double upper) {
    return sides(sense, left, lower, upper, conic::coupleZero, conic::coupleNonpositive);
  }

  private static Sides sides(
      RowSense sense,
      AffineRow left,
      double lower,
      double upper,
      ToIntFunction<AffineRow> zero,
      ToIntFunction<AffineRow> nonpositive) {
    AffineRow below = left.minus(lower).negated();
    AffineRow above = left.minus(upper);
    return switch (sense) {
      case EQUAL -> new Sides(-1, zero.applyAsInt(above));
      case AT_MOST -> new Sides(-1, nonpositive.applyAsInt(above));
      case AT_LEAST -> new Sides(nonpositive.applyAsInt(below), -1);
      case RANGE -> new Sides(nonpositive.applyAsInt(below), nonpositive.applyAsInt(above));
      case FREE -> new Sides(-1, -1);
    };
  }

  public ConicProgram conic() {
    return conic;
  }

  /** The party's objective, as its file states it, at a point of the conic program. */
  public double objective(double[] point) {
    DD sum = DD.of(program.constant());
    for (int j = 0; j < columns.length; j++) {
      sum = sum.add(DD.ofProduct(program.variables().get(j).cost(), point[columns[j]]));
    }
    for (QuadraticProgram.Product term : program.products()) {
      DD product = DD.ofProduct(point[columns[term.first()]], point[columns[term.second()]]);
      sum = sum.add(product.multiply(term.coefficient()));
    }
    return sum.doubleValue();
  }

  /** −1 for a maximum, and else 1. */
  public double sign() {
    return sign;
  }

  /** The objective that the conic program minimises. */
  public double minimand(double[] point) {
    return sign * objective(point);
  }

  /** The duals of all parties' coupled rows, from at least the first multipliers. */
  public double[] prices(double[] multipliers) {
    return coupled.stream().mapToDouble(sides -> dual(sides, multipliers)).toArray();
  }

  private double dual(Sides sides, double[] multipliers) {
    return sign * sides.net(multipliers) + 0.0;
  }

  public ProgramSolution.Optimal optimal(double[] point, double[] multipliers) {
    Map<String, Double> duals = new LinkedHashMap<>();
    rows.forEach((name, sides) -> duals.put(name, dual(sides, multipliers)));
    return new ProgramSolution.Optimal(objective(point), named(point), duals);
  }

  public ProgramSolution.Infeasible infeasible(double[] certificate) {
    return new ProgramSolution.Infeasible(used(rows, certificate), used(bounds, certificate));
  }

  public ProgramSolution unbounded(double[] ray) {
    Map<String, Double> moving = named(ray);
    moving.values().removeIf(rate -> rate == 0);
    return new ProgramSolution.Unbounded(moving);
  }

  private Map<String, Double> named(double[] point) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int j = 0; j < columns.length; j++) {
      values.put(program.variables().get(j).name(), point[columns[j]]);
    }
    values.remove(Elastic.UNNAMED);
    return values;
  }

  private static Map<String, Double> used(Map<String, Sides> limits, double[] certificate) {
    Map<String, Double> used = new LinkedHashMap<>();
    limits.forEach(
        (name, sides) -> {
          if (sides.areUsed(certificate)) {
            used.put(name, sides.net(certificate));
          }
        });
    return used;
  }
}
