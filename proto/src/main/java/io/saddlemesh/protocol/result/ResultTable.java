package io.saddlemesh.protocol.result;

import io.saddlemesh.protocol.layout.Study;
import java.util.List;
import java.util.stream.Stream;

/**
 * A table of an analysis, which becomes NAME.csv. A row has some texts and then some numbers.
 *
 * @param columns the headings of both
 */
public record ResultTable(String name, List<String> columns, List<Row> rows) {
  /** The table of single figures, with the columns {@code statistic} and {@code value}. */
  public static final String SUMMARY = "summary";

  /** The tests of a model's terms, whose first number is the degrees of freedom. */
  public static final String TERMS = "terms";

  /** The points of survival curves, which are for a plot and too many to read. */
  public static final String SURVIVAL = "survival";

  /** One row. NaN is an empty cell. */
  public record Row(List<String> keys, double[] values) {
    public static Row of(String key, double... values) {
      return new Row(List.of(key), values);
    }
  }

  public ResultTable {
    Study.requireName(name);
  }

  /** A summary of those of the figures that are not NaN. */
  public static ResultTable summary(Row... figures) {
    return new ResultTable(
        SUMMARY,
        List.of("statistic", "value"),
        Stream.of(figures).filter(row -> !Double.isNaN(row.values()[0])).toList());
  }
}
