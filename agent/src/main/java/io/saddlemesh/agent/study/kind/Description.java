package io.saddlemesh.agent.study.kind;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.Inquiry;
import io.saddlemesh.agent.study.Quantiles;
import io.saddlemesh.agent.study.RowChoice;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.ResultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The first table of a paper: in each group, the counts of each level, and the mean, standard
 * deviation and quartiles of each number. A row counts for every variable that it has a value of.
 * Two groups also get their standardised differences (Austin and Stuart, 2015):
 *
 * <pre>(m₂ − m₁)/√((v₁ + v₂)/2),   where a level with the share m has v = m·(1 − m).</pre>
 */
record Description(
    List<Expression> variables,
    @Nullable Expression by,
    @Nullable Expression weights,
    RowChoice choice)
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
      new Kind(
          Parameters.of(VARIABLES, BY, ModelRequest.WEIGHTS).plus(RowChoice.KEYS),
          Description::read);

  /** The pooled levels of the groups, and of each variable; a number has none. */
  record Levels(List<String> groups, List<List<String>> ofVariables) {}

  /**
   * The counts of a table.
   *
   * @param sites for each variable, those that have a value of it
   * @param cells for each variable and then each group: the missing values, and the rows of each
   *     level
   */
  record Cells(long rows, long dropped, double[] sites, double[][] cells) {}

  /** The weight in each cell, and the number and the squared weights of the rows with a value. */
  record CellWeights(double[][] cells, double[] values, double[] squares) {}

  private static final Query<Query.Nothing, CellWeights> CELL_WEIGHTS =
      Query.sum(
          "cells",
          Query.Nothing.class,
          CellWeights.class,
          (site, nothing) -> StudySite.part(site, DescribedColumns.class).weigh());
  private static final Query<Levels, Cells> CELLS =
      Query.sum(
          "cells",
          Levels.class,
          Cells.class,
          (site, levels) -> StudySite.part(site, DescribedColumns.class).count(levels));

  private static Description read(ConfigSection keys, Function<ConfigValue, Named> others) {
    List<Expression> variables =
        keys.items(VARIABLES.key()).stream().map(RowChoice.EXPRESSION::read).toList();
    if (variables.isEmpty() || variables.size() > MOST_VARIABLES) {
      throw keys.get(VARIABLES.key())
          .error("name from 1 to " + MOST_VARIABLES + " columns, as in [age, sex]");
    }
    return new Description(
        variables, BY.find(keys), ModelRequest.WEIGHTS.find(keys), RowChoice.read(keys, others));
  }

  @Override
  public List<Expression> expressions() {
    return choice.after(Stream.concat(variables.stream(), choosing()));
  }

  /** The expressions of which a row must have a value. */
  Stream<Expression> choosing() {
    return Stream.concat(Stream.ofNullable(by), Stream.ofNullable(weights));
  }

  DataColumn.Numbers weightsIn(DataFrame table) {
    Expression given = requireNonNull(weights);
    if (table.evaluate(given) instanceof DataColumn.Numbers numbers) {
      return numbers;
    }
    throw given.root().error("weights are numbers, and this is text");
  }

  @Override
  public String describe() {
    return "counts, means and quartiles of "
        + variables.stream().map(Expression::label).collect(Collectors.joining(", "))
        + (by == null ? "" : ", by " + by.label())
        + choice.describe()
        + (weights == null ? "" : ", weighted by " + weights.label());
  }

  @Override
  public List<Query<?, ?>> queries(Plan plan) {
    return Stream.concat(
            weights == null ? Stream.of(CELLS) : Stream.of(CELLS, CELL_WEIGHTS),
            Quantiles.QUERIES.stream())
        .toList();
  }

  @Override
  public BitSet rows(DataFrame table) {
    BitSet rows = choice.in(table);
    if (by != null) {
      DataColumn groups = table.evaluate(by);
      IntStream.range(0, table.rows()).filter(groups::isMissing).forEach(rows::clear);
    }
    if (weights != null) {
      double[] values = weightsIn(table).values();
      IntStream.range(0, values.length)
          .filter(row -> Double.isNaN(values[row]) || values[row] == 0)
          .forEach(rows::clear);
    }
    return rows;
  }

  @Override
  public Part openAt(StudySite site) {
    return new DescribedColumns(this, site);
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
    CellWeights sums =
        weights == null
            ? new CellWeights(counts.cells(), new double[0], new double[0])
            : inquiry.sites().ask(CELL_WEIGHTS, new Query.Nothing());
    List<Quantiles.Summary> summaries =
        Quantiles.ask(
            inquiry.sites(), names, Collections.nCopies(names.size(), QUARTILES), sums.squares());
    List<String> headings =
        new ArrayList<>(
            List.of(
                "variable", "level", "group", "n", "missing", "mean", "sd", "q1", "median", "q3"));
    headings.addAll(weights == null ? List.of() : List.of("share"));
    headings.addAll(groups.size() == 2 ? List.of("smd") : List.of());
    List<ResultTable.Row> rows = new ArrayList<>();
    for (int v = 0; v < variables.size(); v++) {
      boolean number = levels.get(v).isEmpty();
      int first = v * groups.size();
      for (int level = 0; level < Math.max(1, levels.get(v).size()); level++) {
        for (int g = 0; g < groups.size(); g++) {
          double[] cells = counts.cells()[first + g];
          Quantiles.Summary of = summaries.get(first + g);
          DoubleStream.Builder row = DoubleStream.builder();
          row.add(
                  number
                      ? (weights == null ? of.count() : sums.values()[first + g])
                      : cells[1 + level])
              .add(cells[0]);
          row.add(of.mean()).add(of.sd());
          Arrays.stream(of.quantiles()).forEach(row);
          if (weights != null) {
            row.add(number ? Double.NaN : share(sums.cells()[first + g], level, 0));
          }
          if (groups.size() == 2) {
            row.add(
                number
                    ? difference(summaries.get(first), summaries.get(first + 1))
                    : difference(
                        ofLevel(sums.cells()[first], level),
                        ofLevel(sums.cells()[first + 1], level)));
          }
          List<String> keys =
              List.of(names.get(first), number ? "" : levels.get(v).get(level), groups.get(g));
          rows.add(new ResultTable.Row(keys, row.build().toArray()));
        }
      }
    }
    ResultTable summary =
        ResultTable.summary(
            ResultTable.Row.of("rows", (double) counts.rows()),
            ResultTable.Row.of("dropped", (double) counts.dropped()),
            ResultTable.Row.of("sites", (double) inquiry.sitesWithRows()));
    return inquiry.answer(
        List.of(new ResultTable("table", headings, rows), summary), List.of(), null);
  }

  /** A level's share of the cells from some place on. The first cell has the missing values. */
  private static double share(double[] cells, int level, int from) {
    return cells[1 + level] / Arrays.stream(cells, from, cells.length).sum();
  }

  /** The summary of the column that is 1 for a level, and 0 for the others. */
  private static Quantiles.Summary ofLevel(double[] cells, int level) {
    double share = share(cells, level, 1);
    return new Quantiles.Summary(
        cells[1 + level], share, Math.sqrt(share * (1 - share)), new double[0]);
  }

  /** The standardised difference; NaN if neither group varies. */
  private static double difference(Quantiles.Summary first, Quantiles.Summary second) {
    double sd = Math.hypot(first.sd(), second.sd()) / Math.sqrt(2);
    return sd > 0 ? (second.mean() - first.mean()) / sd : Double.NaN;
  }
}
