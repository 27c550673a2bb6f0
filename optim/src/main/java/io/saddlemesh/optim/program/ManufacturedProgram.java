package io.saddlemesh.optim.program;

import io.saddlemesh.common.RowSense;
import io.saddlemesh.optim.conic.check.ProblemScales;
import io.saddlemesh.optim.conic.check.Tolerances;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.program.ProgramSolution.Digits;
import io.saddlemesh.optim.program.QuadraticProgram.Product;
import io.saddlemesh.optim.program.QuadraticProgram.Row;
import io.saddlemesh.optim.program.QuadraticProgram.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;
import org.jspecify.annotations.Nullable;

/**
 * Finds the digits of each value of an optimum, and which values are not unique, by the method of
 * manufactured solutions.
 *
 * <p>An interior-point method ends inside the set of optima. So the rows and bounds Ax = b that
 * bind at its answer (x, y) bind at every optimum, and the optima near it are the solutions of Ax =
 * b and Px + c = Aᵀy. For random r and s of the sizes of x and y, the manufactured programme is
 *
 * <pre>
 * minimise ½dᵀPd + (Px + c − Aᵀy − Pr + Aᵀs)ᵀd   subject to   Ad = Ar + b − Ax.
 * </pre>
 *
 * Its solutions are d = r + x* − x with duals w = s + y* − y, for any optimum (x*, y*). Where a
 * value is unique, d − r or w − s is thus its error. Where it is not, the data say nothing of r or
 * s, and the difference is about as large as they are.
 *
 * <p>In a quadratic programme, a row may have neither slack nor multiplier at the answer. The marks
 * of the values around it can then be wrong either way.
 */
public final class ManufacturedProgram {
  /** A value near 0 is compared with this share of its estimated scale. */
  private static final double LEAST_SHARE = 1e-2;

  /** A larger relative difference is no error. By chance, one in a million is smaller. */
  private static final double LARGEST_ERROR = 1e-6;

  /** The difference holds the second solve's own error too, which may cancel part of the first. */
  private static final double SAFETY = 4;

  /** The relative error below which the second solve measures nothing. */
  private static final double RESOLUTION = 1e-14;

  /**
   * A party's part of an optimum.
   *
   * @param point in the columns of the form, with the shared variables that all parties report
   */
  public record Optimum(
      ProgramPart part,
      ConicReformulation form,
      double[] point,
      double[] multipliers,
      ProblemScales scales) {}

  /** The digits of all parties' shared variables and prices, as in {@link Digits}. */
  public record SharedDigits(byte[] variables, byte[] prices) {}

  private final QuadraticProgram program;
  private final ConicReformulation form;
  private final double[] point;
  private final double[] multipliers;
  private final ConicReformulation manufactured;

  /** r by column of the form, and 0 for a private variable on a bound, which is left out. */
  private final double[] r;

  /** s for all parties' coupled rows, and then for the party's own; 0 where a row does not bind. */
  private final double[] sCoupled;

  private final double[] sOwn;

  /** Takes the agreed names, and a number that no other agent has. */
  public ManufacturedProgram(
      Optimum optimum, List<String> shared, List<String> coupled, int agent) {
    program = optimum.part().program();
    form = optimum.form();
    point = optimum.point();
    multipliers = optimum.multipliers();
    double[] scales = optimum.scales().variables();
    double objective = optimum.scales().objective();
    // All parties draw the same for what they share. Their own draws differ, to break symmetries.
    SplittableRandom common = new SplittableRandom(-1);
    SplittableRandom own = new SplittableRandom(agent);

    r = new double[point.length];
    for (int k = 0; k < shared.size(); k++) {
      r[k] = draw(common, point[k], scales[k]);
    }
    for (int j = 0; j < program.variables().size(); j++) {
      int k = form.column(j);
      r[k] = form.isBasic(j, multipliers) ? draw(own, point[k], scales[k]) : r[k];
    }

    Map<String, RowSense> binding = new LinkedHashMap<>();
    Map<String, Double> drawn = new LinkedHashMap<>();
    sCoupled = new double[coupled.size()];
    for (int k = 0; k < sCoupled.length; k++) {
      ConicReformulation.Sides sides = form.coupled.get(k);
      if (sides.bind(multipliers)) {
        sCoupled[k] =
            draw(common, sides.net(multipliers), objective / scales[shared.size() + sides.any()]);
        binding.put(coupled.get(k), RowSense.EQUAL);
        drawn.put(coupled.get(k), sCoupled[k]);
      }
    }
    sOwn = new double[form.rows.size()];
    for (int i = 0; i < sOwn.length; i++) {
      Row row = program.rows().get(i);
      if (form.rows.get(i).bind(multipliers)) {
        Double agreed =
            optimum.part().coupled().contains(row.name())
                ? drawn.get(optimum.part().renaming().row(row.name()))
                : null;
        sOwn[i] =
            agreed != null
                ? agreed
                : draw(own, form.rows.get(i).net(multipliers), objective / size(row, scales));
      }
    }
    manufactured =
        new ConicReformulation(
            optimum.part().with(manufacture()), shared, binding, form.sign() < 0);
  }

  private static double draw(SplittableRandom random, double value, double scale) {
    return Math.max(Math.abs(value), LEAST_SHARE * scale) * random.nextDouble(0.5, 1.5);
  }

  /** The size of a row's largest term, or 1 if it has none. */
  private double size(Row row, double[] scales) {
    return IntStream.range(0, row.columns().length)
        .mapToDouble(k -> Math.abs(row.values()[k]) * scales[form.column(row.columns()[k])])
        .max()
        .orElse(1);
  }

  private QuadraticProgram manufacture() {
    double[] x = form.values(point);
    double[] shifts = form.values(r);
    double[] costs = program.reducedCosts(x, form.duals(multipliers));
    program.forEachTerm(shifts, sOwn, (j, term) -> costs[j] -= term);
    List<Variable> variables = new ArrayList<>();
    int[] places = new int[x.length];
    for (int j = 0; j < x.length; j++) {
      Variable each = program.variables().get(j);
      places[j] = variables.size();
      if (shifts[j] != 0) {
        boolean held = form.bounds.get(j).bind(multipliers);
        double lower = held ? shifts[j] : Double.NEGATIVE_INFINITY;
        double upper = held ? shifts[j] : Double.POSITIVE_INFINITY;
        variables.add(new Variable(each.name(), costs[j], lower, upper, each.line()));
      }
    }
    List<Product> products =
        program.products().stream()
            .filter(t -> shifts[t.first()] != 0 && shifts[t.second()] != 0)
            .map(t -> new Product(places[t.first()], places[t.second()], t.coefficient(), t.line()))
            .toList();
    List<Row> rows =
        IntStream.range(0, sOwn.length)
            .filter(i -> sOwn[i] != 0)
            .mapToObj(i -> equation(i, x, shifts, places))
            .toList();
    return program.with(variables, products, rows);
  }

  /** A binding row in the variables that are left. If none is, its rounding is dropped too. */
  private Row equation(int i, double[] x, double[] shifts, int[] places) {
    Row row = program.rows().get(i);
    int[] columns = row.columns();
    int[] kept = IntStream.range(0, columns.length).filter(k -> shifts[columns[k]] != 0).toArray();
    DD right = DD.of(form.rows.get(i).net(multipliers) > 0 ? row.lower() : row.upper());
    double size = 0;
    for (int k = 0; k < columns.length; k++) {
      size += Math.abs(row.values()[k] * x[columns[k]]);
      right =
          right.add(DD.ofDifference(shifts[columns[k]], x[columns[k]]).multiply(row.values()[k]));
    }
    boolean isVoid =
        kept.length == 0
            && (!form.isCoupled(i) || Math.abs(right.hi()) <= Tolerances.FEASIBILITY * size);
    double limit = isVoid ? 0 : right.doubleValue();
    return new Row(
        row.name(),
        Arrays.stream(kept).map(k -> places[columns[k]]).toArray(),
        Arrays.stream(kept).mapToDouble(k -> row.values()[k]).toArray(),
        limit,
        limit,
        row.line());
  }

  public ConicReformulation form() {
    return manufactured;
  }

  /** The digits of the party's own values, from the solution of the manufactured programme. */
  public Digits digits(double[] solution, double[] itsMultipliers) {
    double[] x = form.values(point);
    double[] y = form.duals(multipliers);
    double[] shifts = form.values(r);
    double[] ofX = errors(shifts, manufactured.values(solution));
    double[] ofY = errors(sOwn, manufactured.duals(itsMultipliers));
    double[] reduced = program.reducedCosts(x, y);
    double[] ofReduced = new double[x.length];
    double[] sizes = new double[x.length];
    program.forEachTerm(ofX, ofY, (j, term) -> ofReduced[j] += term);
    program.forEachTerm(shifts, sOwn, (j, term) -> sizes[j] += Math.abs(term));
    return new Digits(
        true,
        objectiveDigits(x, ofX, shifts),
        program.byVariable(j -> unlessFull(digits(x[j], ofX[j], shifts[j]))),
        program.byRow(i -> unlessFull(digits(y[i], ofY[i], sOwn[i]))),
        program.byVariable(
            j ->
                form.isBasic(j, multipliers)
                    ? null
                    : unlessFull(digits(reduced[j], ofReduced[j], sizes[j]))));
  }

  /** Optima of the same total may divide it differently among the parties. */
  private byte objectiveDigits(double[] x, double[] errors, double[] shifts) {
    double[] gradient = program.reducedCosts(x, new double[0]);
    double error = 0;
    double size = 0;
    for (int j = 0; j < x.length; j++) {
      error += gradient[j] * errors[j];
      size += Math.abs(gradient[j] * shifts[j]);
    }
    return digits(form.objective(point), error, size);
  }

  /** The same for what all parties share. */
  public SharedDigits sharedDigits(double[] solution, double[] itsMultipliers) {
    byte[] variables = new byte[form.conic().sharedVariables()];
    for (int k = 0; k < variables.length; k++) {
      variables[k] = digits(point[k], solution[k] - r[k], r[k]);
    }
    double[] prices = form.prices(multipliers);
    double[] errors = errors(sCoupled, manufactured.prices(itsMultipliers));
    byte[] ofPrices = new byte[prices.length];
    for (int k = 0; k < prices.length; k++) {
      ofPrices[k] = digits(prices[k], errors[k], sCoupled[k]);
    }
    return new SharedDigits(variables, ofPrices);
  }

  /** What was found less what was drawn. Only entries that were drawn have been found. */
  private static double[] errors(double[] drawn, double[] found) {
    double[] errors = new double[drawn.length];
    int next = 0;
    for (int k = 0; k < drawn.length; k++) {
      errors[k] = drawn[k] == 0 ? 0 : found[next++] - drawn[k];
    }
    return errors;
  }

  /** The most digits such that the error is within half a unit of the last. */
  private static byte digits(double value, double difference, double size) {
    if (!(Math.abs(difference) <= LARGEST_ERROR * size)) {
      return Digits.NOT_UNIQUE;
    }
    double error = SAFETY * Math.abs(difference) + RESOLUTION * size;
    if (value == 0 || error == 0) {
      return Digits.MOST;
    }
    double digits = Math.floor(Math.log10(Math.abs(value))) - Math.ceil(Math.log10(2 * error)) + 1;
    return (byte) Vectors.clamp(digits, 0, Digits.MOST);
  }

  private static @Nullable Byte unlessFull(byte digits) {
    return digits == Digits.MOST ? null : digits;
  }
}
