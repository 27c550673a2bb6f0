package io.saddlemesh.cli.compare;

import io.saddlemesh.common.Csv;
import io.saddlemesh.common.Text;
import io.saddlemesh.report.Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What each accuracy cost each run, for the terminal, the page and a CSV file. */
public final class ComparisonTable {
  public static final String NAME = "comparison.csv";

  private static final String LEGEND =
      "Exchanges, and bytes sent by all agents, until e stays below each accuracy; a dash is never.\nThe residual e is the distance from the optimum, as a share of that at the start.";
  private static final String UNTUNED =
      "A first-order method needs a step that suits the problem: try one --method with --vary method.step=1e-1,1e-2,1e-3,1e-4.";

  record Cost(long exchanges, long bytes) {}

  /**
   * One run.
   *
   * @param error its last residual; NaN if it has none
   * @param costs one for each accuracy, or none for a run that did not come to its end
   * @param remark why it did not, or else the solver that its method chose; may be empty
   */
  record Row(String label, String status, double error, List<Optional<Cost>> costs, String remark) {
    static Row unfinished(String label, String status, String remark) {
      return new Row(label, status, Double.NaN, List.of(), remark);
    }

    Optional<Cost> cost(int accuracy) {
      return costs.isEmpty() ? Optional.empty() : costs.get(accuracy);
    }
  }

  private final List<Double> accuracies;
  private final List<Row> rows;

  ComparisonTable(List<Double> accuracies, List<Row> rows) {
    this.accuracies = accuracies;
    this.rows = rows;
  }

  /** The header and the rows, with the exchanges and the bytes of each accuracy in two columns. */
  private List<List<String>> cells() {
    List<String> header = new ArrayList<>(List.of("run", "status", "last e"));
    accuracies.forEach(
        accuracy -> header.addAll(List.of("to " + scientific(accuracy, 6), "bytes")));
    List<List<String>> cells = new ArrayList<>(List.of(header));
    for (Row row : rows) {
      List<String> line =
          new ArrayList<>(
              List.of(
                  row.label(),
                  row.status(),
                  Double.isNaN(row.error()) ? "-" : scientific(row.error(), 2)));
      for (int i = 0; i < accuracies.size(); i++) {
        line.add(row.cost(i).map(cost -> Text.grouped(cost.exchanges())).orElse("-"));
        line.add(row.cost(i).map(cost -> size(cost.bytes())).orElse("-"));
      }
      cells.add(line);
    }
    return cells;
  }

  private List<String> remarks() {
    boolean hopeless =
        rows.stream().anyMatch(row -> row.status().startsWith("diverg") || row.error() > 0.1);
    return Stream.concat(
            rows.stream()
                .filter(row -> !row.remark().isEmpty())
                .map(
                    row ->
                        (row.remark().startsWith(row.label() + " ") ? "" : row.label() + ": ")
                            + row.remark()),
            hopeless ? Stream.of(UNTUNED) : Stream.empty())
        .toList();
  }

  /** The table in aligned columns, between its legend and its remarks. */
  public List<String> lines() {
    List<List<String>> cells = cells();
    int[] widths = new int[cells.get(0).size()];
    Arrays.setAll(
        widths,
        column -> cells.stream().mapToInt(line -> line.get(column).length()).max().orElseThrow());
    List<String> lines = new ArrayList<>(List.of(LEGEND, ""));
    for (List<String> line : cells) {
      lines.add(
          IntStream.range(0, widths.length)
              .mapToObj(
                  column ->
                      ("%" + (column < 2 ? "-" : "") + widths[column] + "s")
                          .formatted(line.get(column)))
              .collect(Collectors.joining("  ")));
    }
    if (!remarks().isEmpty()) {
      lines.add("");
      lines.addAll(remarks());
    }
    return lines;
  }

  Report.Costs forPage(String reference) {
    return new Report.Costs(
        LEGEND, cells(), Stream.concat(Stream.of(reference), remarks().stream()).toList());
  }

  /** One line for each run and accuracy, in full precision. */
  String csv() {
    StringBuilder csv = new StringBuilder("run,status,last_error,accuracy,exchanges,bytes\n");
    for (Row row : rows) {
      for (int i = 0; i < accuracies.size(); i++) {
        csv.append(
                String.join(
                    ",",
                    Csv.cell(row.label()),
                    row.status(),
                    Double.isNaN(row.error()) ? "" : Double.toString(row.error()),
                    accuracies.get(i).toString(),
                    row.cost(i).map(cost -> cost.exchanges() + "," + cost.bytes()).orElse(",")))
            .append('\n');
      }
    }
    return csv.toString();
  }

  /** As in 2.5e-4, without zeros that say nothing. */
  static String scientific(double value, int digits) {
    return value == 0
        ? "0"
        : String.format(Locale.ROOT, "%." + (digits - 1) + "e", value)
            .replaceFirst("\\.?0*e\\+?(-?)0?", "e$1");
  }

  private static String size(long bytes) {
    List<String> units = List.of("B", "kB", "MB", "GB", "TB");
    int unit = 0;
    double count = (double) bytes;
    for (; Math.rint(count) >= 1000 && unit < units.size() - 1; unit++) {
      count /= 1000;
    }
    return Text.number(count, 3) + " " + units.get(unit);
  }
}
