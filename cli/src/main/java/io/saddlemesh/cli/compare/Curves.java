package io.saddlemesh.cli.compare;

import io.saddlemesh.cli.compare.CurveSampler.Point;
import io.saddlemesh.common.Csv;
import io.saddlemesh.common.Text;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The sampled rounds of all runs, for a CSV file and for the page. */
public final class Curves {
  public static final String NAME = "curves.csv";

  private record Column(String name, ToDoubleFunction<Point> figure) {}

  private static final List<Column> COLUMNS =
      List.of(
          new Column("round", Point::round),
          new Column("exchanges", point -> (double) point.exchanges()),
          new Column("bytes", point -> (double) point.bytes()),
          new Column("oracle_calls", Point::oracleCalls),
          new Column("residual", Point::residual),
          new Column("objective_gap", Point::objectiveGap),
          new Column("disagreement", Point::disagreement),
          new Column("delta", Point::delta));

  private Curves() {}

  /** One line for each run, seed and sampled round, in full precision. */
  static String csv(List<ComparisonTable.Row> rows) {
    StringBuilder csv = new StringBuilder("run,seed");
    COLUMNS.forEach(column -> csv.append(',').append(column.name()));
    for (ComparisonTable.Row row : rows) {
      for (Trial trial : row.trials()) {
        for (Point point : trial.points()) {
          csv.append('\n').append(Csv.cell(row.label())).append(',').append(trial.seed());
          for (Column column : COLUMNS) {
            double value = column.figure().applyAsDouble(point);
            csv.append(',').append(Double.isNaN(value) ? "" : Text.exact(value));
          }
        }
      }
    }
    return csv.append('\n').toString();
  }

  /** By label and column, the sizes' median over the seeds, and then their greatest and least. */
  static Map<String, Map<String, List<double[]>>> forPage(List<ComparisonTable.Row> rows) {
    Map<String, Map<String, List<double[]>>> curves = new LinkedHashMap<>();
    for (ComparisonTable.Row row : rows) {
      List<List<Point>> seeds =
          row.trials().stream().map(Trial::points).filter(points -> !points.isEmpty()).toList();
      if (!seeds.isEmpty()) {
        Map<String, List<double[]>> columns = new LinkedHashMap<>();
        COLUMNS.forEach(column -> columns.put(column.name(), lines(seeds, column)));
        curves.put(row.label(), columns);
      }
    }
    return curves;
  }

  /** A seed whose run ended early keeps its last point. */
  private static List<double[]> lines(List<List<Point>> seeds, Column column) {
    int length = seeds.stream().map(List::size).max(Comparator.naturalOrder()).orElseThrow();
    List<double[]> sorted =
        IntStream.range(0, length)
            .mapToObj(
                i ->
                    seeds.stream()
                        .map(points -> points.get(Math.min(i, points.size() - 1)))
                        .mapToDouble(point -> Math.abs(column.figure().applyAsDouble(point)))
                        .sorted()
                        .toArray())
            .toList();
    int count = seeds.size();
    return (count == 1 ? List.of(0) : List.of(count / 2, count - 1, 0))
        .stream().map(rank -> sorted.stream().mapToDouble(sizes -> sizes[rank]).toArray()).toList();
  }
}
