package io.saddlemesh.data;

import io.saddlemesh.common.Csv;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.rows.DataFile;
import io.saddlemesh.data.rows.DataSchema;
import io.saddlemesh.data.rows.RowBlock;
import io.saddlemesh.data.rows.RowBlocks;
import io.saddlemesh.data.rows.Vocabulary;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.ExtraColumn;
import io.saddlemesh.protocol.layout.Coding;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes rows in the plainest dialect, with the settings that leave nothing to guess. */
final class ShardWriter {
  private final DataFile file;
  private final DataSchema shape;
  private final int[] places;
  private final long dropped;
  private final List<String> labels;
  private final List<List<String>> levels = new ArrayList<>();

  ShardWriter(DataFile file, int[] places, long dropped) {
    this.dropped = dropped;
    this.file = file;
    this.shape = file.shape();
    this.places = places;
    this.labels = spellings(shape.labels());
    for (DataSchema.Column column : shape.columns()) {
      levels.add(spellings(column.levels()));
    }
    List<String> events = shape.design().eventLabels();
    if (!events.isEmpty()) {
      levels.set(shape.placeOf(ExtraColumn.EVENT), List.of("not " + events.get(0), events.get(0)));
    }
  }

  private static List<String> spellings(@Nullable Vocabulary vocabulary) {
    return vocabulary == null ? List.of() : vocabulary.spellings();
  }

  DataSpec write(Path folder, Coding coding) throws IOException {
    Path path = folder.resolve(shape.indexed() ? "data.libsvm" : "data.csv");
    try (Writer out = Files.newBufferedWriter(path)) {
      if (!shape.indexed()) {
        for (DataSchema.Column column : shape.columns()) {
          out.append(cell(column.name())).append(',');
        }
        out.append(cell(shape.target())).append('\n');
      }
      RowBlocks.Cursor cursor = file.rows().cursor();
      for (int place : places) {
        RowBlock block = cursor.seek(place);
        out.append(shape.indexed() ? libsvmLine(block, cursor) : tableLine(block, cursor))
            .append('\n');
      }
      for (long row = 0; row < dropped; row++) {
        out.append("NA,".repeat(levels.size())).append("NA\n");
      }
    }
    List<String> categorical =
        shape.columns().stream()
            .filter(column -> column.levels() != null)
            .map(DataSchema.Column::name)
            .toList();
    return new DataSpec(
        path,
        shape.indexed() ? null : shape.target(),
        coding,
        List.of(),
        List.of(),
        false,
        categorical,
        dropped > 0,
        format(),
        shape.design());
  }

  private Map<String, String> format() {
    Map<String, String> format = new LinkedHashMap<>();
    if (shape.indexed()) {
      format.put("format", "libsvm");
      if (shape.firstIndex() >= 0) {
        // A shard may lack the index 0 that settled this for the whole file.
        format.put("first-index", Integer.toString(shape.firstIndex()));
      }
    } else {
      format.put("format", "table");
      format.put("delimiter", "comma");
      format.put("header", "true");
      format.put("footer", "0");
    }
    return format;
  }

  private StringBuilder libsvmLine(RowBlock block, RowBlocks.Cursor row) {
    StringBuilder line =
        new StringBuilder(labels.isEmpty() ? number(row.target()) : labels.get((int) row.target()));
    for (int at = row.from(); at < row.to(); at++) {
      line.append(' ')
          .append(block.index(row.from(), at - row.from()))
          .append(':')
          .append(number(block.values()[at]));
    }
    return line;
  }

  private StringBuilder tableLine(RowBlock block, RowBlocks.Cursor row) {
    StringBuilder line = new StringBuilder();
    for (int c = 0; c < levels.size(); c++) {
      line.append(cell(block.values()[row.from() + c], levels.get(c))).append(',');
    }
    return line.append(cell(row.target(), labels));
  }

  private static String cell(double value, List<String> spellings) {
    return spellings.isEmpty() ? number(value) : cell(closed(spellings.get((int) value)));
  }

  /**
   * The apostrophe that guards -5' would make a pair of quotes with its last, so it gets its own.
   */
  private static String closed(String label) {
    return label.endsWith("'") && "=+-@".indexOf(label.charAt(0)) >= 0 ? label + "'" : label;
  }

  private static String cell(String text) {
    String cell = Spelling.isNumber(text) ? text : Csv.cell(text);
    return cell.startsWith("#") ? '"' + cell + '"' : cell;
  }

  private static String number(double value) {
    return Double.compare(value, -0.0) == 0 ? "-0" : Text.exact(value);
  }
}
