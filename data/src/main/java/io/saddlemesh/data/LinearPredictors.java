package io.saddlemesh.data;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.parse.ChunkReader;
import io.saddlemesh.data.parse.DataReader;
import io.saddlemesh.data.rows.DataFile;
import io.saddlemesh.data.rows.DataSchema;
import io.saddlemesh.data.rows.Vocabulary;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.DesignSpec;
import io.saddlemesh.data.spec.ExtraColumn;
import io.saddlemesh.data.spec.TargetKind;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.protocol.layout.ColumnCodes;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A fitted model's value row·w + b + log(exposure) on each row of a file.
 *
 * @param values row by row, with one for each class that has variables; NaN for a row with a
 *     missing value
 * @param notes what was left out or assumed, for people
 */
public record LinearPredictors(double[] values, List<String> notes) {
  private static final int ROWS_AT_ONCE = 4096;

  /** A sum that is below this share of its intercept has lost three digits. */
  private static final double CANCELLED = 1e-3;

  private static final int SHOWN = 8;

  /**
   * Reads a file in any dialect that a fit accepts. A table's columns are matched by name, and all
   * others, the target among them, are passed over.
   *
   * @param x the fitted variables of the layout
   * @param format as in {@link DataSpec}
   * @param allowMissing whether a row with a missing value gives NaN, instead of being refused
   */
  public static LinearPredictors of(
      Layout.Data layout, double[] x, Path path, Map<String, String> format, boolean allowMissing) {
    int features = layout.features(x.length);
    int blocks = layout.design().blocks();
    int width = x.length / blocks;
    DataFile file =
        DataReader.read(
            specOf(layout, path, format, allowMissing),
            TargetKind.PREDICTION,
            ChunkReader.USUAL_SIZE);
    if (layout.indexed() && !file.shape().indexed()) {
      throw new BadInputException(
          path + ": this is a table, but the model was fitted to LIBSVM data");
    }
    List<String> notes = new ArrayList<>(file.notes());
    for (String note :
        layout.indexed()
            ? unknownIndices(layout, features, file.shape(), path)
            : unknownLevels(layout, file.shape())) {
      notes.add(Notes.about(String.valueOf(path.getFileName()), note));
    }
    int count = file.rows().count();
    FeatureEncoder encoder = new FeatureEncoder(file, layout, features);
    double[] values = new double[Math.multiplyExact(count, blocks)];
    for (int from = 0; from < count; from += ROWS_AT_ONCE) {
      DesignMatrix rows =
          encoder.encode(IntStream.range(from, Math.min(count, from + ROWS_AT_ONCE)).toArray(), 0);
      for (int r = 0; r < rows.rows(); r++) {
        for (int k = 0; k < blocks; k++) {
          double z =
              predictor(rows, r, x, k * width, width > features ? x[k * width + features] : 0);
          values[(from + r) * blocks + k] =
              Double.isNaN(rows.targets()[r]) ? Double.NaN : rows.details().withOffset(r, z);
        }
      }
    }
    return new LinearPredictors(values, notes);
  }

  private static DataSpec specOf(
      Layout.Data layout, Path path, Map<String, String> format, boolean allowMissing) {
    List<String> names = layout.columns().stream().map(Offer.Column::name).toList();
    List<String> categorical =
        layout.columns().stream()
            .filter(Offer.Column::categorical)
            .map(Offer.Column::name)
            .toList();
    Map<String, String> settings = new HashMap<>(format);
    if (!layout.indexed() && names.isEmpty()) {
      settings.put("format", "table");
    }
    String exposure = layout.design().exposure();
    Map<String, List<String>> missing = new HashMap<>();
    for (String name : Stream.concat(names.stream(), Stream.of(exposure)).toList()) {
      missing.put(name, ColumnCodes.of(name, layout.design().codes().missing()));
    }
    // A level of the fit stays one, even if it is a usual code for a missing value.
    Map<String, List<String>> levels = new HashMap<>();
    layout.columns().forEach(column -> levels.put(column.name(), knownLevels(column)));
    missing.values().removeIf(List::isEmpty);
    levels.values().removeIf(List::isEmpty);
    DesignSpec design =
        new DesignSpec(
            exposure.isEmpty() ? Map.of() : Map.of(ExtraColumn.EXPOSURE, exposure),
            false,
            Map.of(),
            new ColumnCodes(missing, levels),
            List.of());
    return new DataSpec(
        path,
        null,
        layout.coding(),
        names,
        List.of(),
        false,
        categorical,
        allowMissing,
        settings,
        design);
  }

  private static List<String> knownLevels(Offer.Column column) {
    return Stream.concat(column.levels().stream(), column.baseline().stream()).toList();
  }

  /**
   * Returns aᵀw + b. Where a column's offset cancels against b, the rounding errors of the products
   * and sums are added back, as in Dot2 of Ogita, Rump and Oishi (2005).
   */
  private static double predictor(DesignMatrix rows, int row, double[] x, int first, double b) {
    boolean sparse = rows.isSparse();
    int from = rows.start(row);
    int to = rows.start(row + 1);
    double sum = 0;
    double error = 0;
    for (int at = from; at < to; at++) {
      double w = x[first + (sparse ? rows.columns()[at] : at - from)];
      double term = rows.values()[at] * w;
      double next = sum + term;
      double added = next - sum;
      error += Math.fma(rows.values()[at], w, -term) + (sum - (next - added)) + (term - added);
      sum = next;
    }
    double z = sum + b;
    return Math.abs(z) < CANCELLED * Math.abs(b) ? z + error : z;
  }

  private static List<String> unknownIndices(
      Layout.Data layout, int features, DataSchema shape, Path path) {
    if (shape.firstIndex() < 0
        && layout.firstIndex() == 0
        && shape.lowestIndex() == 1
        && shape.highestIndex() == features) {
      throw new BadInputException(
          "%s: the indices run from 1 to %s, but those of the model from 0 to %s; set `first-index: 1` if they are the same features, or `first-index: 0`"
              .formatted(path, features, features - 1));
    }
    int first = shape.firstIndex() < 0 ? layout.firstIndex() : shape.firstIndex();
    List<String> notes = new ArrayList<>();
    if (first != layout.firstIndex()) {
      notes.add(
          "index "
              + first
              + " is taken for index "
              + layout.firstIndex()
              + " of the model, and so on");
    }
    if (shape.highestIndex() >= first + features) {
      notes.add(
          "the model has no coefficient for indices above "
              + (first + features - 1)
              + ", so they add nothing");
    }
    return notes;
  }

  private static List<String> unknownLevels(Layout.Data layout, DataSchema shape) {
    List<String> notes = new ArrayList<>();
    for (int c = 0; c < shape.columns().size(); c++) {
      Vocabulary levels = shape.columns().get(c).levels();
      if (levels == null) {
        continue;
      }
      Offer.Column column = layout.columns().get(c);
      int[] places = levels.placesIn(knownLevels(column));
      List<String> spellings = levels.spellings();
      List<String> unknown =
          layout
              .coding()
              .distinct(
                  IntStream.range(0, places.length)
                      .filter(code -> places[code] < 0)
                      .mapToObj(spellings::get)
                      .toList());
      if (!unknown.isEmpty()) {
        notes.add(
            Notes.warning(
                "column '%s' has levels that the fit never saw, which %s: %s"
                    .formatted(
                        column.name(),
                        column
                            .baseline()
                            .map(level -> "count as the baseline " + level)
                            .orElse("add nothing"),
                        Text.list(unknown, SHOWN))));
      }
    }
    return notes;
  }
}
