package io.saddlemesh.optim.program;

import io.saddlemesh.optim.program.QuadraticProgram.Row;
import io.saddlemesh.optim.program.QuadraticProgram.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The form of a programme in which each limit b may move by what rounding may have done to it:
 *
 * <pre>
 * allowance(b) = max(WRITTEN·|b|, min(RELATIVE·|b|, ABSOLUTE)).
 * </pre>
 *
 * <p>It has a feasible point if supplies and demands balance only to the digits that were written.
 * An equation aᵀx = b becomes aᵀx + t = b with |t| ≤ allowance(b), so that it keeps its sense.
 */
public final class RoundedLimits {
  /** The share of a limit by which it may move: thirds written as 0.33333333 then add up to 1. */
  public static final double RELATIVE = 1e-8;

  /** The feasibility tolerance of HiGHS and Clp. A shortfall of 1 in a billion is no rounding. */
  private static final double ABSOLUTE = 1e-7;

  /** The rounding of the twelve digits that PuLP writes, which passes ABSOLUTE in large limits. */
  private static final double WRITTEN = 5e-12;

  private RoundedLimits() {}

  private static double allowance(double limit) {
    double size = Double.isFinite(limit) ? Math.abs(limit) : 0;
    return Math.max(WRITTEN * size, Math.min(RELATIVE * size, ABSOLUTE));
  }

  /** The part with wider limits, whose variables are followed by each t. */
  public static ProgramPart widen(ProgramPart part) {
    List<Variable> variables = new ArrayList<>();
    for (Variable each : part.program().variables()) {
      double lower = each.lower() - allowance(each.lower());
      double upper = each.upper() + allowance(each.upper());
      variables.add(new Variable(each.name(), each.cost(), lower, upper, each.line()));
    }
    List<Row> rows = new ArrayList<>();
    for (Row row : part.program().rows()) {
      double below = allowance(row.lower());
      if (row.lower() != row.upper() || below == 0) {
        rows.add(row.withLimits(row.lower() - below, row.upper() + allowance(row.upper())));
        continue;
      }
      int count = row.columns().length;
      int[] columns = Arrays.copyOf(row.columns(), count + 1);
      double[] values = Arrays.copyOf(row.values(), count + 1);
      columns[count] = variables.size();
      values[count] = 1;
      variables.add(new Variable(Elastic.UNNAMED, 0, -below, below, row.line()));
      rows.add(new Row(row.name(), columns, values, row.lower(), row.upper(), row.line()));
    }
    QuadraticProgram wider = part.program().with(variables, part.program().products(), rows);
    return part.with(wider);
  }

  /**
   * A party's part of the margin Σ y·b of a certificate of infeasibility, once each limit has moved
   * by twice its allowance. If the parts add up to more than 0, the wider form is infeasible too.
   */
  public static double margin(QuadraticProgram program, ProgramSolution.Infeasible certificate) {
    double margin = 0;
    for (Row row : program.rows()) {
      margin += term(certificate.rows().getOrDefault(row.name(), 0.0), row.lower(), row.upper());
    }
    for (Variable each : program.variables()) {
      margin +=
          term(certificate.bounds().getOrDefault(each.name(), 0.0), each.lower(), each.upper());
    }
    return margin;
  }

  private static double term(double multiplier, double lower, double upper) {
    double limit = multiplier > 0 ? lower : upper;
    return multiplier == 0 ? 0 : multiplier * limit - 2 * Math.abs(multiplier) * allowance(limit);
  }
}
