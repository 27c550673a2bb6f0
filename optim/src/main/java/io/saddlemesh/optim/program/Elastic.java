package io.saddlemesh.optim.program;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.check.FarkasCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The elastic form of a programme, which minimises the total by which its limits are broken:
 *
 * <pre>
 * minimise Σ (p_i + n_i)   subject to   l_i ≤ a_iᵀx + p_i − n_i ≤ u_i,   p, n ≥ 0.
 * </pre>
 *
 * If that is above 0, its duals are a certificate of infeasibility in which a row with room to
 * spare has no part (Chinneck, Feasibility and Infeasibility in Optimization, 2008, chapter 6). The
 * homogeneous embedding's own certificate takes in every row that any certificate could.
 */
public final class Elastic {
  /** The name of every p and n, which no file can give a variable. */
  static final String UNNAMED = "";

  private Elastic() {}

  /** Each p − n, by row, from all variables of a programme's elastic form. */
  public static double[] corrections(QuadraticProgram program, double[] x) {
    int first = program.variables().size();
    double[] corrections = new double[program.rows().size()];
    Arrays.setAll(corrections, i -> x[first + 2 * i] - x[first + 2 * i + 1]);
    return corrections;
  }

  /** A party's check of the elastic form's multipliers as a certificate for its programme. */
  public static FarkasCheck.Sums check(
      QuadraticProgram program, ConicReformulation elastic, double[] multipliers) {
    ConicProgram conic = elastic.conic();
    FarkasCheck check = new FarkasCheck(conic.variables());
    for (int k = 0; k < multipliers.length; k++) {
      check.add(conic.cones().get(k).rows().get(0), multipliers[k]);
    }
    for (int k = 0; k < 2 * program.rows().size(); k++) {
      check.leaveOut(elastic.column(program.variables().size() + k));
    }
    return check.sums(conic.shared());
  }

  /** The part with the same rows and bounds, whose variables are followed by each p and n. */
  public static ProgramPart of(ProgramPart part) {
    List<QuadraticProgram.Variable> variables = new ArrayList<>();
    for (QuadraticProgram.Variable each : part.program().variables()) {
      variables.add(
          new QuadraticProgram.Variable(each.name(), 0, each.lower(), each.upper(), each.line()));
    }
    List<QuadraticProgram.Row> rows = new ArrayList<>();
    for (QuadraticProgram.Row row : part.program().rows()) {
      int count = row.columns().length;
      int[] columns = Arrays.copyOf(row.columns(), count + 2);
      double[] values = Arrays.copyOf(row.values(), count + 2);
      for (int k = count; k < count + 2; k++) {
        columns[k] = variables.size();
        values[k] = k == count ? 1 : -1;
        variables.add(
            new QuadraticProgram.Variable(UNNAMED, 1, 0, Double.POSITIVE_INFINITY, row.line()));
      }
      rows.add(
          new QuadraticProgram.Row(
              row.name(), columns, values, row.lower(), row.upper(), row.line()));
    }
    return part.with(new QuadraticProgram(false, 0, variables, List.of(), rows));
  }
}
