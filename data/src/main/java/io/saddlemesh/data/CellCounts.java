package io.saddlemesh.data;

import io.saddlemesh.data.rows.DataFile;
import io.saddlemesh.data.rows.DataSchema;
import io.saddlemesh.data.rows.RowBlocks;
import io.saddlemesh.data.rows.Vocabulary;
import io.saddlemesh.data.spec.ExtraColumn;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Counts the rows of each class and level that a table offers to other parties. */
final class CellCounts {
  private CellCounts() {}

  /** The counts, by words such as "the level 'b' of column 'ward'". */
  static Map<String, Integer> of(DataFile file, int[] places) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    RowBlocks.Cursor row = file.rows().cursor();
    Vocabulary labels = file.shape().labels();
    if (labels != null) {
      IntStream codes =
          Arrays.stream(places)
              .map(
                  place -> {
                    row.seek(place);
                    return (int) row.target();
                  });
      add(labels, codes, label -> "the class '" + label + "'", counts);
    }
    int event = file.shape().placeOf(ExtraColumn.EVENT);
    if (event >= 0) {
      for (double code : file.rows().column(event, places)) {
        counts.merge(
            code == 0 ? "the class of censored times" : "the class of events", 1, Integer::sum);
      }
    }
    List<DataSchema.Column> columns = file.shape().columns();
    for (int c = 0; c < columns.size(); c++) {
      int position = c;
      DataSchema.Column column = columns.get(c);
      if (column.levels() != null) {
        IntStream codes =
            Arrays.stream(places)
                .map(place -> (int) row.seek(place).values()[row.from() + position]);
        add(
            column.levels(),
            codes,
            level -> "the level '" + level + "' of column '" + column.name() + "'",
            counts);
      }
    }
    return counts;
  }

  private static void add(
      Vocabulary vocabulary,
      IntStream codes,
      UnaryOperator<String> words,
      Map<String, Integer> into) {
    List<String> values = vocabulary.values();
    int[] byCode = vocabulary.placesIn(values);
    int[] counts = new int[values.size()];
    codes.forEach(code -> counts[byCode[code]]++);
    for (int v = 0; v < counts.length; v++) {
      into.put(words.apply(values.get(v)), counts[v]);
    }
  }
}
