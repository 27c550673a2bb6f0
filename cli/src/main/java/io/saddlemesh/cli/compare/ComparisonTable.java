package io.saddlemesh.cli.compare;

import io.saddlemesh.common.Csv;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.report.Report;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What each accuracy cost each run, for the terminal, the page and a CSV file. */
public final class ComparisonTable {
  public static final String NAME = "comparison.csv";

  private static final String LEGEND =
      "Exchanges, and bytes sent by all agents, until e stays below each accuracy; a dash is never.\nThe residual e is the distance from the optimum, as a share of that at the start.";
  private static final String UNTUNED =
      "A first-order method needs a step that suits the problem: try --tune.";
  private static final String DELTA =
      "Δ is the paper's suboptimality in the last round. For pd with a constant ε, Theorem 4.2 bounds its lower limit by Nε.";

  private static final String CONTRADICTED =
      "%s converged at e = %s, which contradicts the file's reference. Check 'reference', since every e depends on it. If it is right, the optimum is not unique or the tolerance is loose.";

  /** A converged run has about three right digits or more, which leave e well below this. */
  private static final double MOST_CONVERGED_ERROR = 0.01;

  /** From the best to the worst. */
  private static final List<String> STATUSES =
      List.of("converged", "completed", "round-limit", "diverging", "diverged");

  /**
   * One variant, with a trial for each seed. Of an even number, the median is the worse middle one.
   *
   * @param bound N times the last round's ε; NaN unless Δ is measured
   */
  record Row(String label, List<Trial> trials, double bound) {
    /** The trial with the worst status. One that is not listed is worse than all that are. */
    Trial worst() {
      return Collections.max(
          trials,
          Comparator.comparingInt(
              trial ->
                  STATUSES.contains(trial.status())
                      ? STATUSES.indexOf(trial.status())
                      : STATUSES.size()));
    }

    long count(String status) {
      return trials.stream().filter(trial -> trial.status().equals(status)).count();
    }

    double[] sorted(ToDoubleFunction<Trial> figure) {
      return trials.stream().mapToDouble(figure).sorted().toArray();
    }

    double error() {
      return sorted(Trial::error)[trials.size() / 2];
    }

    Optional<Trial.Cost> cost(int accuracy) {
      return trials.stream()
          .sorted(Comparator.comparingLong(trial -> trial.exchanges(accuracy)))
          .toList()
          .get(trials.size() / 2)
          .cost(accuracy);
    }

    String remark() {
      Trial worst = worst();
      long count = count(worst.status());
      if (count < trials.size()) {
        return "%s: %s with %s of %s seeds. %s"
            .formatted(label, worst.status(), count, trials.size(), worst.remark())
            .strip();
      }
      String remark = worst.remark();
      if (remark.isEmpty() || remark.startsWith(label + " ")) {
        return remark;
      }
      return label + (worst.costs().isEmpty() ? ": " : " ") + remark;
    }
  }

  private record Column(String title, Function<Row, String> cell) {}

  private final List<Double> accuracies;
  private final List<Row> rows;
  private final boolean tuned;
  private final boolean referenceGiven;
  private final String epsilonRemark;
  private final int seeds;
  private final boolean withDelta;

  ComparisonTable(
      List<Double> accuracies,
      List<Row> rows,
      boolean tuned,
      boolean referenceGiven,
      String epsilonRemark) {
    this.referenceGiven = referenceGiven;
    this.epsilonRemark = epsilonRemark;
    this.accuracies = accuracies;
    this.rows = rows;
    this.tuned = tuned;
    seeds = rows.stream().mapToInt(row -> row.trials().size()).max().orElse(1);
    withDelta = rows.stream().anyMatch(row -> !Double.isNaN(row.bound()));
  }

  /** The header and the rows, with the exchanges and the bytes of each accuracy in two columns. */
  private List<List<String>> cells() {
    List<Column> columns = new ArrayList<>();
    columns.add(new Column("run", Row::label));
    columns.add(new Column("status", row -> row.worst().status()));
    columns.add(new Column("last e", row -> scientific(row.error(), 2)));
    if (seeds > 1) {
      columns.add(new Column("least", row -> scientific(row.sorted(Trial::error)[0], 2)));
      columns.add(
          new Column(
              "greatest", row -> scientific(row.sorted(Trial::error)[row.trials().size() - 1], 2)));
    }
    if (withDelta) {
      columns.add(
          new Column("Δ", row -> scientific(row.sorted(Trial::delta)[row.trials().size() / 2], 3)));
      columns.add(new Column("Nε", row -> scientific(row.bound(), 3)));
    }
    for (int i = 0; i < accuracies.size(); i++) {
      int accuracy = i;
      columns.add(
          new Column(
              "to " + scientific(accuracies.get(i), 6),
              row -> row.cost(accuracy).map(cost -> Text.grouped(cost.exchanges())).orElse("-")));
      columns.add(
          new Column(
              "bytes", row -> row.cost(accuracy).map(cost -> size(cost.bytes())).orElse("-")));
    }
    return Stream.concat(
            Stream.of(columns.stream().map(Column::title).toList()),
            rows.stream()
                .map(row -> columns.stream().map(column -> column.cell().apply(row)).toList()))
        .toList();
  }

  private List<String> remarks() {
    boolean hopeless =
        rows.stream()
            .anyMatch(row -> row.worst().status().startsWith("diverg") || row.error() > 0.1);
    String contradiction =
        rows.stream()
            .filter(row -> referenceGiven && row.worst().status().equals("converged"))
            .filter(row -> row.error() > MOST_CONVERGED_ERROR)
            .findFirst()
            .map(
                row ->
                    Notes.warning(CONTRADICTED.formatted(row.label(), scientific(row.error(), 2))))
            .orElse("");
    return Stream.concat(
            rows.stream().map(Row::remark),
            Stream.of(
                contradiction,
                epsilonRemark,
                seeds > 1
                    ? "Each figure is the median of "
                        + seeds
                        + " seeds, beside the least and the greatest last e."
                    : "",
                withDelta ? DELTA : "",
                hopeless && !tuned && !withDelta && contradiction.isEmpty() ? UNTUNED : ""))
        .filter(remark -> !remark.isEmpty())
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

  Report.Costs forPage(List<String> references) {
    List<String> remarks = new ArrayList<>(references);
    remarks.addAll(remarks());
    if (seeds > 1) {
      remarks.add(
          "The table at the top, and the charts without a band, show the first seed alone.");
    }
    return new Report.Costs(LEGEND, cells(), remarks, Curves.forPage(rows));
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
                    row.worst().status(),
                    Double.isNaN(row.error()) ? "" : Double.toString(row.error()),
                    accuracies.get(i).toString(),
                    row.cost(i).map(cost -> cost.exchanges() + "," + cost.bytes()).orElse(",")))
            .append('\n');
      }
    }
    return csv.toString();
  }

  /** The runs that a file from {@link #csv} lists, in order; none if there is no such file. */
  static List<String> labels(Path csv) {
    if (!Files.isRegularFile(csv)) {
      return List.of();
    }
    return new String(TextFiles.bytes(csv, null), StandardCharsets.UTF_8)
        .lines()
        .skip(1)
        .map(line -> line.replaceFirst("(,[^,]*){5}$", "").replaceAll("^\"|\"$", ""))
        .distinct()
        .toList();
  }

  /** As in 2.5e-4, without zeros that say nothing; a dash for NaN. */
  static String scientific(double value, int digits) {
    if (Double.isNaN(value)) {
      return "-";
    }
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
