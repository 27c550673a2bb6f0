package io.saddlemesh.data.rows;

/** Spots a last row that holds the sums of the rows above it, as spreadsheets often do. */
public final class TotalsRow {
  public static final String REMEDY =
      "; set `footer: 1` to leave out the last line, or `footer: 0` if it is data";

  private static final int FEWEST_ROWS = 6;
  private static final double ROUNDING = 1e-5;

  private TotalsRow() {}

  /** Whether every numeric column sums up in the last row, and at least two not just to zero. */
  public static boolean inLastRow(RowBlocks rows, DataSchema shape) {
    int telling = 0;
    for (int feature = shape.labels() == null ? -1 : 0;
        feature < shape.columns().size();
        feature++) {
      if (rows.count() < FEWEST_ROWS
          || (feature >= 0 && shape.columns().get(feature).levels() != null)) {
        continue;
      }
      double sum = 0;
      double largest = 0;
      double last = 0;
      for (RowBlock block : rows.blocks()) {
        for (int row = 0; row < block.rows(); row++) {
          sum += last;
          largest = Math.max(largest, Math.abs(last));
          last = feature < 0 ? block.targets()[row] : block.values()[block.starts()[row] + feature];
        }
      }
      if (!(Math.abs(last - sum) <= ROUNDING * Math.max(largest, Math.abs(sum)))) {
        return false;
      }
      telling += Math.abs(sum) > largest ? 1 : 0;
    }
    return telling >= 2;
  }
}
