package io.saddlemesh.data.frame;

import io.saddlemesh.common.Text;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.data.rows.DataColumn.Numbers;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.Formula;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.FormulaCoding.Variable;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.formula.ModelColumns.Part;
import io.saddlemesh.formula.Spline;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RowDetails;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of a table that a formula can use, and the values of its variables in them. */
public final class ModelFrame {
  private final DataFrame frame;
  private final Evaluator evaluator;
  private final Formula formula;
  private final @Nullable Expression weights;
  private final @Nullable TimeGrid grid;
  private final BitSet used;
  private final int[] rows;
  private final long dropped;
  private final List<String> warnings = new ArrayList<>();

  private ModelFrame(
      DataFrame frame,
      Formula formula,
      BitSet candidates,
      @Nullable Expression weights,
      List<Expr> needed,
      @Nullable TimeGrid grid) {
    this.frame = frame;
    this.evaluator = new Evaluator(frame);
    this.formula = formula;
    this.weights = weights;
    this.grid = grid;
    this.used = (BitSet) candidates.clone();
    variables().forEach(node -> dropMissing(node, evaluator.evaluate(node)));
    Stream.concat(needed.stream(), formula.offsets().stream())
        .forEach(node -> dropMissing(node, evaluator.labels(node)));
    if (weights != null) {
      double[] values = evaluator.numbers(weights.root());
      dropMissing(weights.root(), new Numbers(values, false));
      drop(row -> values[row] == 0);
    }
    // A row without trials has no weight. New rows need no outcome.
    if (formula.kind() == Formula.Kind.COUNTS && needed.containsAll(formula.response())) {
      double[] successes = evaluator.numbers(formula.response().get(0));
      double[] failures = evaluator.numbers(formula.response().get(1));
      drop(row -> successes[row] == 0 && failures[row] == 0);
    }
    if (grid != null && formula.response().size() == 3) {
      dropEmptyIntervals(grid);
    }
    if (formula.kind() == Formula.Kind.SURVIVAL
        && formula.response().size() == 2
        && needed.containsAll(formula.response())
        && evaluator.labels(formula.response().get(0)) instanceof Numbers times
        && used.stream().anyMatch(row -> times.values()[row] < 0)) {
      warnings.add(
          formula.response().get(0).label()
              + " is negative in some rows, which are used as they are; correct them, or list a code for no value under `missing-values`");
    }
    this.rows = used.stream().toArray();
    this.dropped = candidates.cardinality() - (long) rows.length;
  }

  /**
   * Finds the rows that have every value that an analysis needs, and a weight other than 0.
   *
   * @param candidates the rows to choose from, such as those of a subset
   * @param alsoNeeded further values that a row must have, such as its cluster
   */
  public static ModelFrame of(
      DataFrame frame,
      Formula formula,
      BitSet candidates,
      @Nullable Expression weights,
      List<Expression> alsoNeeded) {
    return of(frame, formula, candidates, weights, alsoNeeded, null);
  }

  /** The same, with the times of {@code Surv} rounded up to a grid if there is one. */
  public static ModelFrame of(
      DataFrame frame,
      Formula formula,
      BitSet candidates,
      @Nullable Expression weights,
      List<Expression> alsoNeeded,
      @Nullable TimeGrid grid) {
    List<Expr> needed = new ArrayList<>(formula.response());
    needed.addAll(formula.strata());
    needed.addAll(formula.groups());
    alsoNeeded.forEach(expression -> needed.add(expression.root()));
    return new ModelFrame(frame, formula, candidates, weights, needed, grid);
  }

  /** The rows for which a model can predict, which need no outcome, stratum or group. */
  public static ModelFrame ofNewRows(DataFrame frame, Formula formula) {
    return new ModelFrame(frame, formula, frame.subset(null), null, List.of(), null);
  }

  /** The formula's variables, with each spline's argument in its place. */
  private List<Expr> variables() {
    List<Expr> nodes = new ArrayList<>(formula.variables());
    for (int k = 0; k < nodes.size(); k++) {
      Spline spline = formula.spline(k);
      nodes.set(k, spline == null ? nodes.get(k) : spline.argument());
    }
    return nodes;
  }

  private void drop(IntPredicate condition) {
    for (int row = used.nextSetBit(0); row >= 0; row = used.nextSetBit(row + 1)) {
      if (condition.test(row)) {
        used.clear(row);
      }
    }
  }

  /** Drops the rows whose start and stop are rounded to the same time, as R drops such rows. */
  private void dropEmptyIntervals(TimeGrid times) {
    double[] starts = evaluator.numbers(formula.response().get(0));
    double[] stops = evaluator.numbers(formula.response().get(1));
    int before = used.cardinality();
    drop(row -> starts[row] < stops[row] && times.index(starts[row]) == times.index(stops[row]));
    if (used.cardinality() < before) {
      warnings.add(
          "some rows start and stop within one step of the grid, and are left out with their events, which can bias the result; a finer grid keeps them");
    }
  }

  private void dropMissing(Expr node, DataColumn values) {
    if (!(node instanceof Expr.Name) && node.analyses().isEmpty()) {
      List<DataColumn> inputs = node.names().stream().map(evaluator::labels).toList();
      if (used.stream()
          .anyMatch(
              row -> values.isMissing(row) && inputs.stream().noneMatch(in -> in.isMissing(row)))) {
        warnings.add(
            node.label()
                + " has no value in some rows in which nothing is missing, and those rows are left out");
      }
    }
    drop(values::isMissing);
  }

  public BitSet used() {
    return (BitSet) used.clone();
  }

  /** The places in the table of the rows that are used. */
  public int[] rows() {
    return rows.clone();
  }

  /** Refuses the first row of the table that lacks the value of a variable or an offset. */
  public void requireAllRows(String remedy) {
    int row = used.nextClearBit(0);
    for (Expr node : Stream.concat(variables().stream(), formula.offsets().stream()).toList()) {
      if (row < frame.rows() && evaluator.labels(node).isMissing(row)) {
        throw frame.error(row, node.label() + " has no value in this row; " + remedy);
      }
    }
  }

  /** How many of the candidates are not used. */
  public long dropped() {
    return dropped;
  }

  /** A sentence for each doubt, such as a term that loses complete rows, or a negative time. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** The values of an expression in the rows that are used. */
  public DataColumn values(Expr node) {
    DataColumn all = evaluator.labels(node);
    return rows.length == frame.rows() ? all : all.select(rows);
  }

  /** What this site adds to the coding. Only a factor's levels are in it, and no numbers. */
  public FormulaCoding coding(Outcome outcome) {
    Expr last = formula.response().get(formula.response().size() - 1);
    Variable response = Variable.NONE;
    if (outcome == Outcome.SURVIVAL) {
      // As in R, the codes of all rows count, since a subset with only 1s could mean either.
      double[] codes = evaluator.numbers(last);
      numbers(
          last,
          code -> code == 0 || code == 1 || code == 2,
          "an event is 0 or 1; write a condition, as in Surv(time, status == 2)");
      double[] known =
          Arrays.stream(codes).filter(code -> code == 0 || code == 2).distinct().toArray();
      response = new Numbers(known, false).asFactor().coding();
    } else if (outcome == Outcome.MULTINOMIAL) {
      response = values(last).asFactor().coding();
    } else if (outcome == Outcome.BINOMIAL && formula.kind() == Formula.Kind.SINGLE) {
      // A column of numbers with stray text is refused here, before it can pass for classes.
      response = evaluator.evaluate(last).select(rows).coding();
    }
    return new FormulaCoding(variables().stream().map(this::coding).toList(), response);
  }

  private Variable coding(Expr node) {
    DataColumn all = evaluator.labels(node);
    // Numbers have no levels, so one of the rows used tells all about them.
    boolean numeric = all instanceof Numbers numbers && !numbers.logical();
    return all.select(numeric ? Arrays.copyOf(rows, Math.min(1, rows.length)) : rows).coding();
  }

  /** The rows in the agreed columns, after a check that the outcome suits its family. */
  public ModelDesign design(FormulaCoding agreed, Outcome outcome) {
    ModelColumns columns = ModelColumns.of(formula, agreed);
    List<Expr> response = formula.response();
    Expr y = response.get(0);
    List<String> classes = columns.classes();
    double[] weighting =
        weights == null
            ? new double[0]
            : numbers(weights.root(), weight -> weight > 0, "a weight cannot be negative");
    double[] trials = new double[0];
    double[] starts = new double[0];
    double[] events = new double[0];
    double[] targets;
    if (formula.kind() == Formula.Kind.COUNTS) {
      double[] successes = numbers(y, count -> count >= 0, "a count cannot be negative");
      double[] failures =
          numbers(response.get(1), count -> count >= 0, "a count cannot be negative");
      double[] prior = weighting;
      trials = each(k -> successes[k] + failures[k]);
      targets = each(k -> successes[k] / (successes[k] + failures[k]));
      weighting = each(k -> (successes[k] + failures[k]) * (prior.length == 0 ? 1 : prior[k]));
    } else if (formula.kind() == Formula.Kind.SURVIVAL) {
      targets = times(response.get(response.size() - 2));
      starts = response.size() == 3 ? starts(y, targets) : starts;
      events = events(response.get(response.size() - 1), classes);
    } else {
      targets =
          targets(
              y,
              outcome,
              agreed.response().type() == FormulaCoding.Type.LOGICAL ? List.of() : classes);
    }
    boolean multinomial = outcome == Outcome.MULTINOMIAL;
    int blocks = multinomial ? classes.size() - 1 : 1;
    RowDetails details = new RowDetails(weighting, offsets(), events, blocks, multinomial, dropped);
    return new ModelDesign(matrix(columns, targets, details), trials, starts, strata());
  }

  /**
   * The linear predictors of each row of the table, class by class; NaN for a row that is not used.
   *
   * @param x the coefficients in R's order, which has each class's intercept first
   */
  public double[] scores(ModelColumns columns, double[] x) {
    RowDetails details = new RowDetails(new double[0], offsets(), new double[0], 1, false, dropped);
    DesignMatrix matrix = matrix(columns, new double[rows.length], details);
    int first = formula.intercept() ? 1 : 0;
    int width = first + matrix.features();
    int blocks = x.length / width;
    double[] scores = new double[frame.rows() * blocks];
    Arrays.fill(scores, Double.NaN);
    for (int row = 0; row < rows.length; row++) {
      for (int block = 0; block < blocks; block++) {
        double score = formula.intercept() ? x[block * width] : 0;
        for (int k = matrix.start(row); k < matrix.start(row + 1); k++) {
          int column = matrix.isSparse() ? matrix.columns()[k] : k - matrix.start(row);
          score += matrix.values()[k] * x[block * width + first + column];
        }
        scores[rows[row] * blocks + block] = matrix.details().withOffset(row, score);
      }
    }
    return scores;
  }

  private DesignMatrix matrix(ModelColumns columns, double[] targets, RowDetails details) {
    List<Expr> nodes = variables();
    List<DataColumn> values = nodes.stream().map(this::values).toList();
    BitSet checked = new BitSet();
    for (Part part : columns.parts().stream().flatMap(List::stream).toList()) {
      Expr node = nodes.get(part.variable());
      if (checked.get(part.variable()) || rows.length == 0) {
        continue;
      }
      checked.set(part.variable());
      if (part.levels().isEmpty()) {
        requireFinite(
            node,
            values.get(part.variable()) instanceof Numbers own ? own.values() : numbers(node));
      } else {
        int[] codes = values.get(part.variable()).asFactor().codesIn(part.levels());
        require(
            k -> codes[k] >= 0,
            node.label()
                + " has a level here that the model was not fitted to; its levels are "
                + Text.list(part.levels(), 20));
      }
    }
    return ModelMatrix.of(columns, values, targets, details);
  }

  private double[] targets(Expr y, Outcome outcome, List<String> classes) {
    if (outcome == Outcome.MULTINOMIAL || !classes.isEmpty()) {
      if (classes.size() < 2) {
        throw y.error("the outcome has only one class in the rows used");
      }
      int[] codes = values(y).asFactor().codesIn(classes);
      require(k -> codes[k] >= 0, "the class of this row is not among the agreed ones");
      // The first class is R's failure, or its baseline, which the multinomial loss numbers last.
      return each(
          k ->
              outcome == Outcome.BINOMIAL
                  ? Math.min(codes[k], 1)
                  : Math.floorMod(codes[k] - 1, classes.size()));
    }
    return switch (outcome) {
      case BINOMIAL ->
          numbers(
              y,
              share -> share >= 0 && share <= 1,
              "the binomial family takes 0 to 1; write a condition, as in I(y == 2), or cbind(successes, failures)");
      case POISSON ->
          numbers(y, count -> count >= 0, "the poisson family takes no negative counts");
      case GAMMA -> numbers(y, value -> value > 0, "the gamma family takes only values above 0");
      default -> numbers(y);
    };
  }

  private double[] times(Expr node) {
    if (grid == null) {
      return numbers(node);
    }
    double[] times = numbers(node, grid::holds, "the grid is too fine for so large a time");
    return Arrays.stream(times).map(grid::roundedUp).toArray();
  }

  private double[] starts(Expr node, double[] stops) {
    double[] starts = times(node);
    require(k -> starts[k] < stops[k], "the stop time of this row is not after its start time");
    return starts;
  }

  /** As in R, the codes are 0 and 1, or else 1 and 2 if any site has a 2. */
  private double[] events(Expr node, List<String> codes) {
    if (codes.size() > 1) {
      throw node.error(
          "the event has the codes 0 and 2; say which code is the event, as in Surv(time, status == 2)");
    }
    double[] values = numbers(node);
    return codes.contains("2") ? each(k -> values[k] - 1) : values;
  }

  private double[] offsets() {
    List<double[]> terms = formula.offsets().stream().map(this::numbers).toList();
    return terms.stream().reduce((a, b) -> each(k -> a[k] + b[k])).orElse(new double[0]);
  }

  private int[] strata() {
    int[] strata = new int[formula.strata().isEmpty() ? 0 : rows.length];
    for (Expr node : formula.strata()) {
      int[] codes = values(node).asFactor().codes();
      Map<Long, Integer> seen = new HashMap<>();
      Arrays.setAll(
          strata, k -> seen.computeIfAbsent((long) strata[k] << 32 | codes[k], key -> seen.size()));
    }
    return strata;
  }

  /** The values of a numeric expression in the rows that are used, which must all be finite. */
  public double[] numbers(Expr node) {
    Numbers all = new Numbers(evaluator.numbers(node), false);
    double[] values = (rows.length == frame.rows() ? all : all.select(rows)).values();
    requireFinite(node, values);
    return values;
  }

  private void requireFinite(Expr node, double[] values) {
    require(
        k -> Double.isFinite(values[k]),
        node.label()
            + " is infinite in this row; leave such rows out with `subset`, or list a code for no value under `missing-values`");
  }

  private double[] numbers(Expr node, DoublePredicate allowed, String rule) {
    double[] values = numbers(node);
    require(k -> allowed.test(values[k]), node.label() + " is out of range in this row: " + rule);
    return values;
  }

  private void require(IntPredicate holds, String otherwise) {
    for (int k = 0; k < rows.length; k++) {
      if (!holds.test(k)) {
        throw frame.error(rows[k], otherwise);
      }
    }
  }

  private double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, rows.length).mapToDouble(value).toArray();
  }
}
