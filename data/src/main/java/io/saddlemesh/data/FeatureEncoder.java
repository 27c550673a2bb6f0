package io.saddlemesh.data;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.NameIndex;
import io.saddlemesh.data.rows.DataFile;
import io.saddlemesh.data.rows.DataSchema;
import io.saddlemesh.data.rows.RowBlock;
import io.saddlemesh.data.rows.RowBlocks;
import io.saddlemesh.data.rows.Vocabulary;
import io.saddlemesh.data.spec.ExtraColumn;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RowDetails;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Copies rows into the agreed order of features, with one feature for each level.
 *
 * <p>The result is dense if at least half of it would be stored anyway. That depends on the given
 * rows alone, so a shard gives the same result from a shared file as from its own.
 */
final class FeatureEncoder {
  private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 16;

  private final RowBlocks rows;
  private final DataSchema shape;
  private final int features;
  private final int firstIndex;

  /** For each agreed column: its place in a stored row, its first feature, each code's level. */
  private final int[] sources;

  private final int[] offsets;
  private final int[] @Nullable [] levels;
  private final Design design;

  /** For each label, its place among the positive labels or the classes; -1 if it is not there. */
  private final int[] classes;

  private boolean verbatim = true;

  /** Prepares for a layout of the given number of features, the intercept not counted. */
  FeatureEncoder(DataFile file, Layout.Data layout, int features) {
    this.rows = file.rows();
    this.shape = file.shape();
    this.features = features;
    this.firstIndex = shape.firstIndex() >= 0 ? shape.firstIndex() : layout.firstIndex();
    int columns = rows.count() == 0 ? 0 : layout.columns().size();
    this.sources = new int[columns];
    this.offsets = new int[columns];
    this.levels = new int[columns][];
    Vocabulary labels = shape.labels();
    this.design = layout.design();
    this.classes =
        labels == null
            ? new int[0]
            : labels.placesIn(
                design.classes().isEmpty() ? layout.coding().positives() : design.classes());
    matchColumns(layout.columns());
  }

  private void matchColumns(List<Offer.Column> agreed) {
    List<String> names = new ArrayList<>();
    for (DataSchema.Column column : shape.features()) {
      names.add(column.name());
    }
    NameIndex index = new NameIndex(names);
    for (int c = 0, offset = 0; c < sources.length; c++) {
      Offer.Column column = agreed.get(c);
      sources[c] = index.find(column.name());
      if (sources[c] < 0) {
        throw new BadInputException(
            "the agreed column '" + column.name() + "' is not in this agent's data");
      }
      Vocabulary vocabulary = shape.columns().get(sources[c]).levels();
      levels[c] = vocabulary == null ? null : vocabulary.placesIn(column.levels());
      offsets[c] = offset;
      offset += column.categorical() ? column.levels().size() : 1;
      verbatim &= sources[c] == c && vocabulary == null;
    }
  }

  /**
   * Encodes the rows at the given places. Levels and indices that the layout lacks are left out.
   *
   * @param dropped the rows left out that these are to account for
   */
  DesignMatrix encode(int[] places, long dropped) {
    double[] targets = new double[places.length];
    long entries = 0;
    RowBlocks.Cursor cursor = rows.cursor();
    for (int r = 0; r < places.length; r++) {
      cursor.seek(places[r]);
      double target = cursor.target();
      targets[r] = shape.labels() == null ? target : classOf((int) target);
      entries += entries(cursor);
    }
    long cells = (long) places.length * features;
    boolean dense = 2 * entries >= cells;
    if ((dense ? cells : entries) > LARGEST_ARRAY) {
      throw new BadInputException(
          "one agent has more values than the limit of 2 billion; share the rows among more agents");
    }
    RowDetails details =
        new RowDetails(
                extra(ExtraColumn.WEIGHT, places),
                Arrays.stream(extra(ExtraColumn.EXPOSURE, places)).map(StrictMath::log).toArray(),
                extra(ExtraColumn.EVENT, places),
                design.blocks(),
                !design.baselineClass().isEmpty(),
                dropped)
            .repeated(extra(ExtraColumn.FREQUENCY, places));
    return (dense ? dense(places, targets) : sparse(places, targets, (int) entries)).with(details);
  }

  /** ±1 for two classes; otherwise the place among the classes, where the baseline comes last. */
  private int classOf(int label) {
    if (design.classes().isEmpty()) {
      return classes[label] >= 0 ? 1 : -1;
    }
    return classes[label] >= 0 ? classes[label] : design.classes().size();
  }

  private double[] extra(ExtraColumn extra, int[] places) {
    int column = shape.placeOf(extra);
    return column < 0 ? new double[0] : rows.column(column, places);
  }

  /** The number of a row's values that belong to features. */
  private int entries(RowBlocks.Cursor row) {
    return row.to() - row.from() - shape.design().extras().size();
  }

  private DesignMatrix dense(int[] places, double[] targets) {
    double[] values = new double[places.length * features];
    RowBlocks.Cursor cursor = rows.cursor();
    for (int r = 0; r < places.length; r++) {
      RowBlock block = cursor.seek(places[r]);
      int from = cursor.from();
      int count = entries(cursor);
      if (count == features && isVerbatim(block, from, count)) {
        System.arraycopy(block.values(), from, values, r * features, count);
        continue;
      }
      for (int e = 0; e < count; e++) {
        int feature = feature(block, from, e);
        if (feature >= 0) {
          values[r * features + feature] = value(block, from, e);
        }
      }
    }
    return new DesignMatrix(features, targets, values, new int[0], new int[0]);
  }

  private boolean isVerbatim(RowBlock block, int from, int count) {
    return shape.indexed()
        ? count > 0
            && block.index(from, 0) == firstIndex
            && block.index(from, count - 1) == firstIndex + count - 1
        : verbatim;
  }

  private DesignMatrix sparse(int[] places, double[] targets, int entries) {
    double[] values = new double[entries];
    int[] columns = new int[entries];
    int[] starts = new int[places.length + 1];
    RowBlocks.Cursor cursor = rows.cursor();
    int next = 0;
    for (int r = 0; r < places.length; r++) {
      RowBlock block = cursor.seek(places[r]);
      int from = cursor.from();
      for (int e = 0, count = entries(cursor); e < count; e++) {
        int feature = feature(block, from, e);
        if (feature >= 0) {
          columns[next] = feature;
          values[next++] = value(block, from, e);
        }
      }
      starts[r + 1] = next;
    }
    return next == entries
        ? new DesignMatrix(features, targets, values, starts, columns)
        : new DesignMatrix(
            features, targets, Arrays.copyOf(values, next), starts, Arrays.copyOf(columns, next));
  }

  /** The feature of a row's entry, which rises with the entry; -1 if the layout has none for it. */
  private int feature(RowBlock block, int from, int entry) {
    if (shape.indexed()) {
      int feature = block.index(from, entry) - firstIndex;
      return feature < features ? feature : -1;
    }
    int[] byCode = levels[entry];
    if (byCode == null) {
      return offsets[entry];
    }
    int code = (int) block.values()[from + sources[entry]];
    return code < byCode.length && byCode[code] >= 0 ? offsets[entry] + byCode[code] : -1;
  }

  private double value(RowBlock block, int from, int entry) {
    if (shape.indexed()) {
      return block.values()[from + entry];
    }
    return levels[entry] == null ? block.values()[from + sources[entry]] : 1;
  }
}
