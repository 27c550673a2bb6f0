package io.saddlemesh.data.rows;

import java.util.Iterator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Spots a last row that holds the sums of the rows above it, as spreadsheets often do. */
public final class TotalsRow {
  public static final String REMEDY =
      "; set `footer: 1` to leave out the last line, or `footer: 0` if it is data";

  private static final int FEWEST_ROWS = 6;
  private static final double ROUNDING = 1e-5;

  private TotalsRow() {}

  /** Whether every numeric column sums up in the last row, and at least two not just to zero. */
  public static boolean inLastRow(RowBlocks rows, DataSchema shape) {
    return inLastRow(
        IntStream.range(shape.labels() == null ? -1 : 0, shape.columns().size())
            .filter(feature -> feature < 0 || shape.columns().get(feature).levels() == null)
            .mapToObj(feature -> column(rows, feature)));
  }

  /** The same for columns of numbers. A missing value counts as 0, unless it is the last. */
  public static boolean inLastRow(Stream<double[]> columns) {
    int telling = 0;
    for (Iterator<double[]> each = columns.iterator(); each.hasNext(); ) {
      double[] column = each.next();
      double sum = 0;
      double largest = 0;
      double last = 0;
      for (double value : column) {
        sum += Double.isNaN(last) ? 0 : last;
        largest = Math.abs(last) > largest ? Math.abs(last) : largest;
        last = value;
      }
      if (column.length < FEWEST_ROWS
          || !(Math.abs(last - sum) <= ROUNDING * Math.max(largest, Math.abs(sum)))) {
        return false;
      }
      telling += Math.abs(sum) > largest ? 1 : 0;
    }
    return telling >= 2;
  }

  /** The values of a feature, or of the target if the feature is -1. */
  private static double[] column(RowBlocks rows, int feature) {
    double[] values = new double[rows.count()];
    int next = 0;
    for (RowBlock block : rows.blocks()) {
      for (int row = 0; row < block.rows(); row++) {
        values[next++] =
            feature < 0 ? block.targets()[row] : block.values()[block.starts()[row] + feature];
      }
    }
    return values;
  }
}
