package io.saddlemesh.report;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Takes the small counts out of a descriptive table before it is put into a page, which people pass
 * on. Where a group's size would give a hidden count away, the next smallest is hidden with it.
 */
final class SmallCells {
  /** The least count that is shown, as many health statistics offices have it. */
  static final int LEAST = 5;

  private static final String HIDDEN = "*";

  private SmallCells() {}

  /**
   * Returns the rows of table.csv with each group's {@code size}, and a star for what is hidden.
   */
  static List<Map<String, String>> suppress(List<Map<String, String>> rows) {
    Map<List<String>, List<Map<String, String>>> series = new LinkedHashMap<>();
    for (Map<String, String> row : rows) {
      List<String> key = List.of(row.getOrDefault("variable", ""), row.getOrDefault("group", ""));
      series.computeIfAbsent(key, unused -> new ArrayList<>()).add(row);
    }
    series.values().forEach(SmallCells::suppressInGroup);
    // A standardised difference would give away what is hidden in either group.
    Set<String> hiding =
        rows.stream()
            .filter(row -> HIDDEN.equals(row.get("n")))
            .map(row -> row.getOrDefault("variable", ""))
            .collect(Collectors.toSet());
    rows.stream()
        .filter(row -> hiding.contains(row.getOrDefault("variable", "")))
        .forEach(row -> row.replace("smd", HIDDEN));
    return rows;
  }

  /** Handles the rows of one variable in one group, whose counts add up to the group's size. */
  private static void suppressInGroup(List<Map<String, String>> rows) {
    double[] counts = new double[rows.size() + 1];
    Arrays.setAll(
        counts, k -> k < rows.size() ? count(rows.get(k), "n") : count(rows.get(0), "missing"));
    double size = Arrays.stream(counts).sum();
    long small = Arrays.stream(counts).filter(SmallCells::isSmall).count();
    Set<Integer> hidden =
        IntStream.range(0, counts.length)
            .filter(k -> counts[k] > 0 || isSmall(size))
            .boxed()
            .sorted(Comparator.comparingDouble(k -> counts[k]))
            .limit(isSmall(size) ? counts.length : small == 1 ? 2 : small)
            .collect(Collectors.toSet());
    for (int k = 0; k < rows.size(); k++) {
      Map<String, String> row = rows.get(k);
      row.put("size", isSmall(size) ? HIDDEN : Text.exact(size));
      if (hidden.contains(k)) {
        row.put("n", HIDDEN);
        row.replace("share", HIDDEN);
      }
      if (hidden.contains(rows.size())) {
        row.put("missing", HIDDEN);
      }
      if (isSmall(counts[k])) {
        List.of("mean", "sd", "q1", "median", "q3")
            .forEach(statistic -> row.put(statistic, HIDDEN));
      }
    }
  }

  private static boolean isSmall(double count) {
    return count > 0 && count < LEAST;
  }

  private static double count(Map<String, String> row, String heading) {
    try {
      return Double.parseDouble(row.getOrDefault(heading, ""));
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "table.csv is damaged: a row has no number as its '" + heading + "'", e);
    }
  }
}
