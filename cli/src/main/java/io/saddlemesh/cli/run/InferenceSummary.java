package io.saddlemesh.cli.run;

import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.result.CoefficientTable;
import io.saddlemesh.coordinator.result.CoefficientsFile;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.Caveats;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The table of coefficients for a terminal, laid out as R's {@code summary} does it. */
record InferenceSummary(CoefficientTable table, double[] x, Caveats caveats, Layout layout) {
  /** More than a paper's table holds. */
  private static final int MOST_ROWS = 100;

  /** As many as R shows of an estimate. */
  private static final int DIGITS = 4;

  /** R prints smaller p-values as this bound. */
  private static final double LEAST_P = 2e-16;

  private static final int LINE_WIDTH = 96;

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.addAll(aligned(estimates()));
    if (x.length > MOST_ROWS) {
      lines.add("and " + Text.grouped(x.length - MOST_ROWS) + " more in " + CoefficientsFile.NAME);
    }
    lines.addAll(aligned(ratios()));
    lines.add("");
    lines.addAll(fitStatistics());
    lines.add("");
    table.notes().forEach(note -> lines.addAll(wrapped(note)));
    return lines.stream()
        .map(line -> line.isEmpty() ? line : "  " + Text.printable(line).replace('\n', ' '))
        .toList();
  }

  private IntStream shown() {
    return IntStream.range(0, Math.min(x.length, MOST_ROWS));
  }

  private List<List<String>> estimates() {
    String statistic = table.statistic();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "",
            "Estimate",
            "Std. Error",
            statistic + " value",
            "Pr(>|" + statistic + "|)",
            "2.5 %",
            "97.5 %"));
    shown()
        .forEach(
            j ->
                rows.add(
                    List.of(
                        layout.name(j),
                        digits(x[j], Math.min(DIGITS, caveats.digitsOf(j))),
                        digits(table.standardErrors()[j], DIGITS),
                        statistic(table.statistics()[j]),
                        table.pValues()[j] < LEAST_P ? "<2e-16" : digits(table.pValues()[j], 3),
                        digits(table.lower()[j], DIGITS),
                        digits(table.upper()[j], DIGITS))));
    return rows;
  }

  private List<List<String>> ratios() {
    List<List<String>> rows = new ArrayList<>();
    shown()
        .filter(j -> j < table.ratios().length && !Double.isNaN(table.ratios()[j]))
        .forEach(
            j ->
                rows.add(
                    List.of(
                        layout.name(j),
                        ratio(table.ratios()[j], j),
                        ratio(table.ratioLower()[j], j),
                        ratio(table.ratioUpper()[j], j))));
    if (!rows.isEmpty()) {
      rows.add(0, List.of("", table.ratio(), "2.5 %", "97.5 %"));
    }
    return rows;
  }

  /** A ratio near 1 gets the decimals that show two digits of its error. */
  private String ratio(double value, int variable) {
    double needed = 2 - Math.floor(Math.log10(table.standardErrors()[variable]));
    return digits(value, (int) Math.max(DIGITS, Math.min(needed, 3 * DIGITS)));
  }

  private static String statistic(double value) {
    return Math.abs(value) < 1e6
        ? String.format(Locale.ROOT, "%.3f", value)
        : digits(value, DIGITS);
  }

  /** So many significant digits, with the zeros among them. */
  private static String digits(double value, int digits) {
    return String.format(Locale.ROOT, "%." + digits + "g", value);
  }

  private List<String> fitStatistics() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Rows: %s used, %s dropped"
                .formatted(Text.grouped(table.rowsUsed()), Text.grouped(table.rowsDropped()))
            + (Double.isNaN(table.events())
                ? ""
                : "; " + Text.count((long) table.events(), "event")));
    if (!Double.isNaN(table.deviance())) {
      lines.add(
          "Deviance: "
              + Text.number(table.deviance(), 7)
              + (Double.isNaN(table.residualDf())
                  ? ""
                  : " on " + Text.number(table.residualDf(), 7) + " degrees of freedom"));
    }
    if (!Double.isNaN(table.dispersion())) {
      lines.add("Dispersion: " + Text.number(table.dispersion(), 7));
    }
    if (Double.isFinite(table.aic())) {
      lines.add("AIC: " + Text.number(table.aic(), 7));
    }
    return lines;
  }

  /**
   * A blank line and the rows, with names to the left and numbers to the right; none without rows.
   */
  static List<String> aligned(List<List<String>> rows) {
    List<String> lines = new ArrayList<>(rows.isEmpty() ? List.of() : List.of(""));
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < row.size(); c++) {
        int column = c;
        int width = rows.stream().mapToInt(each -> each.get(column).length()).max().orElse(0);
        String gap = " ".repeat(width - row.get(c).length());
        line.append(c == 0 ? row.get(c) + gap : "  " + gap + row.get(c));
      }
      lines.add(line.toString());
    }
    return lines;
  }

  private static List<String> wrapped(String note) {
    return note.replaceAll("(.{1," + LINE_WIDTH + "})(?: |$)", "$1\n").lines().toList();
  }
}
