package io.saddlemesh.optim.program;

import io.saddlemesh.common.RowSense;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.apache.commons.numbers.core.DD;
import org.jspecify.annotations.Nullable;

/**
 * A party's programme as a {@link ConicProgram} in the columns that all parties agreed on, and the
 * way back to its names. A maximum becomes the minimum of the negated objective.
 *
 * <p>Limits l ≤ aᵀx ≤ u become aᵀx − u = 0 if they are equal, and else l − aᵀx ≤ 0 and aᵀx − u ≤ 0.
 * The minimum grows with both limits at the rate z_lower − z_upper.
 */
public final class ConicReformulation {
  /** The indices of the multipliers of two limits; −1 for none. An equation's is the upper one. */
  record Sides(int lower, int upper, boolean isEquation) {
    Sides(int lower, int upper) {
      this(lower, upper, false);
    }

    /** Whether a limit holds at every optimum, given the multipliers of an interior one. */
    boolean bind(double[] multipliers) {
      return isEquation || areUsed(multipliers);
    }

    double net(double[] multipliers) {
      return (lower < 0 ? 0 : multipliers[lower]) - (upper < 0 ? 0 : multipliers[upper]);
    }

    /** The index of either multiplier; −1 if there is none. */
    int any() {
      return Math.max(lower, upper);
    }

    boolean areUsed(double[] multipliers) {
      return (lower >= 0 && multipliers[lower] != 0) || (upper >= 0 && multipliers[upper] != 0);
    }
  }

  private final QuadraticProgram program;
  private final ConicProgram conic;
  private final double sign;

  private final int[] columns;
  private final double[] costs;

  /** For all parties' coupled rows, in the agreed order. */
  final List<Sides> coupled = new ArrayList<>();

  // For the party's own rows and variables, in its programme's order.
  final List<Sides> rows = new ArrayList<>();
  final List<Sides> bounds = new ArrayList<>();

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
    costs = program.variables().stream().mapToDouble(QuadraticProgram.Variable::cost).toArray();
    for (int j = 0; j < columns.length; j++) {
      String name = program.variables().get(j).name();
      Integer column =
          part.shared().contains(name) ? agreed.get(part.renaming().variable(name)) : null;
      columns[j] = column == null ? conic.addVariable(0) : column;
      conic.addCost(columns[j], sign * costs[j]);
    }
    for (QuadraticProgram.Product term : program.products()) {
      conic.addProduct(columns[term.first()], columns[term.second()], sign * term.coefficient());
    }
    addRows(part, senses);
    for (int j = 0; j < columns.length; j++) {
      QuadraticProgram.Variable variable = program.variables().get(j);
      AffineRow alone = AffineRow.single(columns[j], 1, 0);
      bounds.add(require(alone, variable.lower(), variable.upper()));
    }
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
      rows.add(sides != null ? sides : require(leftSide(row), row.lower(), row.upper()));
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
      case EQUAL -> new Sides(-1, zero.applyAsInt(above), true);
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
    DD sum = DoubleDoubleVector.of(point).dot(columns, costs).add(program.constant());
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

  double dual(Sides sides, double[] multipliers) {
    return sign * sides.net(multipliers) + 0.0;
  }

  public ProgramSolution.Optimal optimal(double[] point, double[] multipliers) {
    double[] x = values(point);
    double[] y = duals(multipliers);
    double[] reduced = program.reducedCosts(x, y);
    for (int j = 0; j < reduced.length; j++) {
      reduced[j] = isBasic(j, multipliers) ? 0 : reduced[j];
    }
    return new ProgramSolution.Optimal(
        objective(point),
        program.byVariable(j -> x[j]),
        program.byRow(i -> y[i]),
        program.byVariable(j -> reduced[j]),
        ProgramSolution.Digits.FULL);
  }

  /** The conic program's column for one of the party's variables. */
  public int column(int variable) {
    return columns[variable];
  }

  /** The party's own variables at a point of the conic program. */
  public double[] values(double[] point) {
    return Arrays.stream(columns).mapToDouble(column -> point[column]).toArray();
  }

  /** The duals of the party's own rows. */
  double[] duals(double[] multipliers) {
    return rows.stream().mapToDouble(sides -> dual(sides, multipliers)).toArray();
  }

  /** Whether a row of the party adds up with other parties'. Those have the first multipliers. */
  boolean isCoupled(int row) {
    int index = rows.get(row).any();
    return index >= 0 && index < conic.coupled().size();
  }

  /** Whether a variable is private and held by no bound, so that its reduced cost is exactly 0. */
  boolean isBasic(int variable, double[] multipliers) {
    return columns[variable] >= conic.sharedVariables() && !bounds.get(variable).bind(multipliers);
  }

  /** The certificate with each multiplier divided by the scale, and any shortfalls. */
  public ProgramSolution.Infeasible infeasible(
      double[] certificate, double scale, @Nullable Map<String, Double> shortfalls) {
    return new ProgramSolution.Infeasible(
        program.byRow(i -> used(rows.get(i), certificate, scale)),
        program.byVariable(j -> used(bounds.get(j), certificate, scale)),
        shortfalls != null,
        shortfalls == null ? Map.of() : shortfalls,
        Map.of());
  }

  private static @Nullable Double used(Sides sides, double[] certificate, double scale) {
    return sides.areUsed(certificate) ? sides.net(certificate) / scale : null;
  }

  public ProgramSolution unbounded(double[] ray) {
    return new ProgramSolution.Unbounded(
        program.byVariable(j -> ray[columns[j]] == 0 ? null : ray[columns[j]]));
  }
}
