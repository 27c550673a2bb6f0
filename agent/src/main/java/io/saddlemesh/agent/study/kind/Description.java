package io.saddlemesh.agent.study.kind;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.Inquiry;
import io.saddlemesh.agent.study.Quantiles;
import io.saddlemesh.agent.study.RowChoice;
import io.saddlemesh.agent.study.StudyLimits;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.RecordState;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.ResultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The first table of a paper: in each group, the counts of each level, and the mean, standard
 * deviation and quartiles of each number. A row counts for every variable that it has a value of.
 */
record Description(List<Expression> variables, @Nullable Expression by, RowChoice choice)
    implements Analysis {
  private static final double[] QUARTILES = {0.25, 0.5, 0.75};

  /**
   * More than a table for people has. A table with more groups is one by an id or a measurement.
   */
  private static final int MOST_GROUPS = 100;

  /** With the most groups, the counts for their quartiles still fit one message. */
  private static final int MOST_VARIABLES = 500;

  private static final Parameter<List<String>> VARIABLES =
      Parameter.required("describe", ValueType.NAMES, "The columns or expressions to summarise.");
  private static final Parameter<Expression> BY =
      Parameter.optional(
          "by", RowChoice.EXPRESSION, null, "The column whose levels are the groups.");

  static final Kind KIND =
      new Kind(Parameters.of(VARIABLES, BY).plus(RowChoice.KEYS), Description::read);

  /** The pooled levels of the groups, and of each variable; a number has none. */
  record Levels(List<String> groups, List<List<String>> ofVariables) {}

  /**
   * The counts of a table.
   *
   * @param sites for each variable, those that have a value of it
   * @param cells for each variable and then each group: the missing values, and the rows of each
   *     level
   */
  record Cells(long rows, double[] sites, double[][] cells) {}

  private static final Query<Levels, Cells> CELLS =
      Query.sum(
          "cells",
          Levels.class,
          Cells.class,
          (site, levels) -> StudySite.part(site, Columns.class).count(levels));

  private static Description read(ConfigSection keys, Function<ConfigValue, Named> others) {
    List<Expression> variables =
        keys.items(VARIABLES.key()).stream().map(RowChoice.EXPRESSION::read).toList();
    if (variables.isEmpty() || variables.size() > MOST_VARIABLES) {
      throw keys.get(VARIABLES.key())
          .error("name from 1 to " + MOST_VARIABLES + " columns, as in [age, sex]");
    }
    return new Description(variables, BY.find(keys), RowChoice.read(keys, others));
  }

  @Override
  public List<Expression> expressions() {
    return choice.after(Stream.concat(variables.stream(), Stream.ofNullable(by)));
  }

  @Override
  public String describe() {
    return "counts, means and quartiles of "
        + variables.stream().map(Expression::label).collect(Collectors.joining(", "))
        + (by == null ? "" : ", by " + by.label())
        + choice.describe();
  }

  @Override
  public List<Query<?, ?>> queries(Plan plan) {
    return Stream.concat(Stream.of(CELLS), Quantiles.QUERIES.stream()).toList();
  }

  @Override
  public BitSet rows(DataFrame table) {
    BitSet rows = choice.in(table);
    if (by != null) {
      DataColumn groups = table.evaluate(by);
      IntStream.range(0, table.rows()).filter(groups::isMissing).forEach(rows::clear);
    }
    return rows;
  }

  @Override
  public Part openAt(StudySite site) {
    return new Columns(this, site);
  }

  @Override
  public AnalysisResult run(Inquiry inquiry) {
    List<String> groups =
        by == null ? List.of("") : inquiry.coding(variables.size()).levelsOf(by.root());
    if (groups.size() > MOST_GROUPS) {
      throw new BadInputException(
          "`by` gives more than " + MOST_GROUPS + " groups; cut() makes groups of a number");
    }
    List<List<String>> levels =
        IntStream.range(0, variables.size())
            .mapToObj(v -> inquiry.coding(v).levelsOf(variables.get(v).root()))
            .toList();
    Cells counts = inquiry.sites().ask(CELLS, new Levels(groups, levels));
    List<String> names = new ArrayList<>();
    for (int v = 0; v < variables.size(); v++) {
      inquiry.requireCover("values of " + variables.get(v).label(), (long) counts.sites()[v]);
      names.addAll(Collections.nCopies(groups.size(), variables.get(v).label()));
    }
    List<Quantiles.Summary> summaries =
        Quantiles.ask(inquiry.sites(), names, Collections.nCopies(names.size(), QUARTILES));
    List<ResultTable.Row> rows = new ArrayList<>();
    for (int v = 0; v < variables.size(); v++) {
      for (int level = 0; level < Math.max(1, levels.get(v).size()); level++) {
        for (int g = 0; g < groups.size(); g++) {
          int series = v * groups.size() + g;
          double[] cells = counts.cells()[series];
          Quantiles.Summary of = summaries.get(series);
          boolean number = levels.get(v).isEmpty();
          double[] q = of.quantiles();
          rows.add(
              new ResultTable.Row(
                  List.of(names.get(series), number ? "" : levels.get(v).get(level), groups.get(g)),
                  new double[] {
                    number ? of.count() : cells[1 + level],
                    cells[0],
                    of.mean(),
                    of.sd(),
                    q[0],
                    q[1],
                    q[2]
                  }));
        }
      }
    }
    List<String> headings =
        List.of("variable", "level", "group", "n", "missing", "mean", "sd", "q1", "median", "q3");
    ResultTable summary =
        ResultTable.summary(
            ResultTable.Row.of("rows", (double) counts.rows()),
            ResultTable.Row.of("sites", (double) inquiry.sitesWithRows()));
    return inquiry.answer(
        List.of(new ResultTable("table", headings, rows), summary), List.of(), null);
  }

  /** A site's values of each variable in each of its own groups. */
  private static final class Columns implements Part, RecordState<Levels> {
    private final int rows;
    private final List<FormulaCoding.Variable> codings = new ArrayList<>();
    private final List<Map<String, DataColumn>> values = new ArrayList<>();
    private Levels agreed = new Levels(List.of(), List.of());

    Columns(Description table, StudySite site) {
      DataFrame frame = site.table();
      StudyLimits limits = site.limits();
      BitSet used = table.rows(frame);
      rows = used.cardinality();
      List<Expression> choosing = table.choice().after(Stream.ofNullable(table.by()));
      limits.checkRows(frame, choosing, table.choice(), used);
      Map<String, int[]> members = new TreeMap<>(Map.of("", used.stream().toArray()));
      FormulaCoding.Variable groups = FormulaCoding.Variable.NONE;
      if (table.by() != null) {
        DataColumn.Factor by = frame.evaluate(table.by()).asFactor();
        DataColumn.Factor own = by.select(used.stream().toArray());
        limits.checkLevels(table.by().label(), own);
        groups = own.coding();
        members.clear();
        used.stream()
            .boxed()
            .collect(Collectors.groupingBy(row -> by.levels().get(by.codes()[row])))
            .forEach(
                (group, list) -> members.put(group, list.stream().mapToInt(row -> row).toArray()));
      }
      for (Expression variable : table.variables()) {
        DataColumn column = frame.evaluate(variable);
        BitSet present = (BitSet) used.clone();
        used.stream().filter(column::isMissing).forEach(present::clear);
        limits.checkLeftOut(
            frame, Stream.concat(choosing.stream(), Stream.of(variable)).toList(), present);
        codings.add(column.select(used.stream().toArray()).coding());
        Map<String, DataColumn> byGroup = new TreeMap<>();
        members.forEach((group, places) -> byGroup.put(group, column.select(places)));
        byGroup.forEach(
            (group, cell) ->
                check(
                    limits,
                    variable.label() + (group.isEmpty() ? "" : " in group " + group),
                    cell));
        values.add(byGroup);
      }
      codings.add(groups);
    }

    private static void check(StudyLimits limits, String what, DataColumn cell) {
      if (cell.coding().isFactor()) {
        limits.checkLevels(what, cell);
      } else {
        limits.checkCount("the values of " + what, numbers(cell).length);
        limits.checkValues(what, numbers(cell));
      }
    }

    private static double[] numbers(@Nullable DataColumn cell) {
      return cell instanceof DataColumn.Numbers numbers && !numbers.logical()
          ? Arrays.stream(numbers.values()).filter(value -> !Double.isNaN(value)).toArray()
          : new double[0];
    }

    private @Nullable DataColumn cell(int series) {
      int groups = agreed.groups().size();
      return values.get(series / groups).get(agreed.groups().get(series % groups));
    }

    /** Only what is a factor here is counted by level, whatever the root says. */
    Cells count(Levels levels) {
      agreed = levels;
      double[] sites = new double[values.size()];
      Arrays.setAll(sites, v -> codings.get(v).type() == FormulaCoding.Type.NONE ? 0 : 1);
      double[][] cells = new double[values.size() * levels.groups().size()][];
      for (int series = 0; series < cells.length; series++) {
        int variable = series / levels.groups().size();
        List<String> own = levels.ofVariables().get(variable);
        double[] counts = new double[1 + own.size()];
        DataColumn cell = cell(series);
        if (cell != null) {
          counts[0] = (double) IntStream.range(0, cell.rows()).filter(cell::isMissing).count();
          int[] codes =
              codings.get(variable).isFactor() ? cell.asFactor().codesIn(own) : new int[0];
          Arrays.stream(codes).filter(code -> code >= 0).forEach(code -> counts[1 + code]++);
        }
        cells[series] = counts;
      }
      return new Cells(rows, sites, cells);
    }

    @Override
    public int rows() {
      return rows;
    }

    @Override
    public List<FormulaCoding.Variable> codings() {
      return codings;
    }

    @Override
    public double[] series(int index) {
      return numbers(cell(index));
    }

    @Override
    public Levels state() {
      return agreed;
    }

    @Override
    public void resume(Levels levels) {
      agreed = levels;
    }
  }
}
