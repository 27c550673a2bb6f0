package io.saddlemesh.data.rows;

import io.saddlemesh.common.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each column's range or levels, and its count of missing values. These stay at the site. */
public final class ColumnSummary {
  /** More columns than anyone reads through. */
  private static final int MOST_COLUMNS = 1_000;

  private static final int LEVELS_SHOWN = 12;

  /** Enough to show a code such as 99999999 as it is written. */
  private static final int DIGITS = 10;

  /** Up to here a double holds every whole number. */
  private static final double LARGEST_WHOLE = 0x1p53;

  private final DataFile file;
  private final DataSchema shape;

  public ColumnSummary(DataFile file) {
    this.file = file;
    this.shape = file.shape();
  }

  /** The columns of a table that lack values, each with its count. */
  public static List<String> incomplete(DataSchema shape) {
    return Stream.concat(shape.columns().stream(), Stream.of(target(shape)))
        .filter(column -> column.missing() > 0)
        .map(column -> column.name() + " (" + Text.grouped(column.missing()) + ")")
        .toList();
  }

  private static DataSchema.Column target(DataSchema shape) {
    return new DataSchema.Column(
        shape.indexed() ? "target" : shape.target(), shape.labels(), shape.targetMissing());
  }

  /** One line for each feature, and one for the target. */
  public List<String> lines() {
    int features =
        shape.indexed()
            ? shape.highestIndex() + 1 - Math.max(0, shape.lowestIndex())
            : shape.columns().size();
    int shown = Math.min(features, MOST_COLUMNS);
    List<Tally> tallies = new ArrayList<>();
    for (int c = 0; c < shown; c++) {
      tallies.add(
          new Tally(
              shape.indexed()
                  ? new DataSchema.Column("index " + (shape.lowestIndex() + c), null, 0)
                  : shape.columns().get(c)));
    }
    Tally target = new Tally(target(shape));
    for (RowBlock block : file.rows().blocks()) {
      for (int row = 0; row < block.rows(); row++) {
        target.add(block.targets()[row]);
        int from = block.starts()[row];
        for (int entry = 0; from + entry < block.starts()[row + 1]; entry++) {
          int c = shape.indexed() ? block.index(from, entry) - shape.lowestIndex() : entry;
          if (c < shown) {
            tallies.get(c).add(block.values()[from + entry]);
          }
        }
      }
    }
    List<String> lines = new ArrayList<>(tallies.stream().map(Tally::line).toList());
    if (features > shown) {
      lines.add("and " + Text.count(features - shown, "more column"));
    }
    lines.add(target.line());
    return lines;
  }

  /** The values of one column. */
  private final class Tally {
    private final DataSchema.Column column;
    private final long[] rowsByCode;
    private double least = Double.POSITIVE_INFINITY;
    private double greatest = Double.NEGATIVE_INFINITY;
    private int count;

    Tally(DataSchema.Column column) {
      this.column = column;
      this.rowsByCode = new long[column.levels() == null ? 0 : column.levels().spellings().size()];
    }

    void add(double value) {
      if (column.levels() != null) {
        rowsByCode[(int) value]++;
      }
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
      count++;
    }

    String line() {
      String missing = shape.indexed() ? "" : "; " + Text.grouped(column.missing()) + " missing";
      return column.name() + ": " + values() + missing;
    }

    private String values() {
      if (file.rows().count() == 0) {
        return "no values";
      }
      if (column.levels() != null) {
        return levels(column.levels());
      }
      // LIBSVM leaves out the zeros.
      boolean zeros = count < file.rows().count();
      return number(zeros ? Math.min(0, least) : least)
          + " to "
          + number(zeros ? Math.max(0, greatest) : greatest);
    }

    /**
     * With every digit if it is whole, as an id is, or if the ends of the range would look alike.
     */
    private String number(double value) {
      boolean whole = value == Math.rint(value) && Math.abs(value) <= LARGEST_WHOLE;
      if (whole) {
        return Long.toString((long) value);
      }
      boolean alike =
          least < greatest && Text.number(least, DIGITS).equals(Text.number(greatest, DIGITS));
      return alike ? Text.exact(value) : Text.number(value, DIGITS);
    }

    private String levels(Vocabulary vocabulary) {
      List<String> values = vocabulary.values();
      int[] places = vocabulary.placesIn(values);
      long[] rows = new long[values.size()];
      for (int code = 0; code < places.length; code++) {
        rows[places[code]] += rowsByCode[code];
      }
      return Text.list(
          IntStream.range(0, rows.length)
              .mapToObj(i -> values.get(i) + " (" + Text.grouped(rows[i]) + ")")
              .toList(),
          LEVELS_SHOWN);
    }
  }
}
