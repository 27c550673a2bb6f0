package io.saddlemesh.agent.study.kind;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.StudyLimits;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.agent.study.kind.Description.CellWeights;
import io.saddlemesh.agent.study.kind.Description.Cells;
import io.saddlemesh.agent.study.kind.Description.Levels;
import io.saddlemesh.common.RecordState;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A site's values of each variable in each of its own groups. */
final class DescribedColumns implements Analysis.Part, RecordState<Levels> {
  private final int rows;
  private final int dropped;
  private final List<Expr> coded;
  private final List<FormulaCoding.Variable> codings = new ArrayList<>();
  private final List<Map<String, DataColumn>> values = new ArrayList<>();
  private final Map<String, double[]> weights = new TreeMap<>();
  private Levels agreed = new Levels(List.of(), List.of());

  DescribedColumns(Description table, StudySite site) {
    DataFrame frame = site.table();
    StudyLimits limits = site.limits();
    BitSet used = table.rows(frame);
    rows = used.cardinality();
    dropped = table.choice().in(frame).cardinality() - rows;
    coded =
        Stream.concat(table.variables().stream(), Stream.ofNullable(table.by()))
            .map(Expression::root)
            .toList();
    List<Expression> choosing = table.choice().after(table.choosing());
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
    if (table.weights() != null) {
      DataColumn.Numbers all = table.weightsIn(frame);
      double[] own = all.select(used.stream().toArray()).values();
      if (!Arrays.stream(own).allMatch(weight -> weight > 0 && Double.isFinite(weight))) {
        throw table.weights().root().error("a weight cannot be negative or infinite");
      }
      limits.checkValues("the weight", own);
      members.forEach((group, places) -> weights.put(group, all.select(places).values()));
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
                  limits, variable.label() + (group.isEmpty() ? "" : " in group " + group), cell));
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
    return new Cells(rows, dropped, sites, cells(false));
  }

  /** The same cells as sums of weights. */
  CellWeights weigh() {
    double[][] cells = cells(true);
    double[] squares = new double[cells.length];
    Arrays.setAll(squares, series -> Vectors.dot(weights(series), weights(series)));
    double[] counts = new double[cells.length];
    Arrays.setAll(counts, series -> weights(series).length);
    return new CellWeights(cells, counts, squares);
  }

  private double[][] cells(boolean weighted) {
    double[][] cells = new double[values.size() * agreed.groups().size()][];
    for (int series = 0; series < cells.length; series++) {
      int variable = series / agreed.groups().size();
      List<String> own = agreed.ofVariables().get(variable);
      cells[series] = new double[1 + own.size()];
      DataColumn cell = cell(series);
      boolean isFactor = codings.get(variable).isFactor();
      int[] codes = cell != null && isFactor ? cell.asFactor().codesIn(own) : new int[0];
      double[] each = weightsOfGroup(series);
      for (int row = 0; cell != null && row < cell.rows(); row++) {
        if (cell.isMissing(row) || (isFactor && codes[row] >= 0)) {
          cells[series][cell.isMissing(row) ? 0 : 1 + codes[row]] += weighted ? each[row] : 1;
        }
      }
    }
    return cells;
  }

  private double[] weightsOfGroup(int series) {
    String group = agreed.groups().get(series % agreed.groups().size());
    return weights.getOrDefault(group, new double[0]);
  }

  @Override
  public double[] weights(int index) {
    double[] all = weightsOfGroup(index);
    DataColumn cell = cell(index);
    return IntStream.range(0, all.length)
        .filter(row -> cell != null && !cell.isMissing(row))
        .mapToDouble(row -> all[row])
        .toArray();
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
  public List<Expr> coded() {
    return coded;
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
