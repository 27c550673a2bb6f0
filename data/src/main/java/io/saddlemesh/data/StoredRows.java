package io.saddlemesh.data;

import io.saddlemesh.data.rows.DataFile;
import io.saddlemesh.data.rows.DataSchema;
import io.saddlemesh.data.rows.RowBlock;
import io.saddlemesh.data.rows.RowBlocks;
import io.saddlemesh.data.spec.ExtraColumn;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RowDetails;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What a site can tell of its rows as they are stored, before the variables are agreed. */
final class StoredRows {
  private StoredRows() {}

  /**
   * Whether some rows have a gradient that is not 0 everywhere. Without an intercept that takes a
   * feature other than 0. Under cox it takes an event at which the rows at risk are not all alike.
   */
  static boolean contribute(DataFile file, int[] places, boolean intercept) {
    int event = file.shape().placeOf(ExtraColumn.EVENT);
    if (event < 0) {
      boolean hasLevels = file.shape().features().stream().anyMatch(c -> c.levels() != null);
      return Arrays.stream(places)
          .anyMatch(
              place ->
                  intercept
                      || hasLevels
                      || Arrays.stream(features(file, place)).anyMatch(value -> value != 0));
    }
    double[] events = file.rows().column(event, places);
    double[] times = targets(file, places);
    double first =
        IntStream.range(0, places.length)
            .filter(r -> events[r] != 0)
            .mapToDouble(r -> times[r])
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    int[] atRisk =
        IntStream.range(0, places.length)
            .filter(r -> times[r] >= first)
            .map(r -> places[r])
            .toArray();
    return Arrays.stream(atRisk)
        .anyMatch(place -> !Arrays.equals(features(file, place), features(file, atRisk[0])));
  }

  /** A row's stored features, where adding 0 makes −0 equal to 0. */
  private static double[] features(DataFile file, int place) {
    RowBlocks.Cursor row = file.rows().cursor();
    double[] values = row.seek(place).values();
    int end = row.to() - file.shape().design().extras().size();
    return Arrays.stream(values, row.from(), end).map(value -> value + 0.0).toArray();
  }

  private static double[] targets(DataFile file, int[] places) {
    RowBlocks.Cursor row = file.rows().cursor();
    double[] targets = new double[places.length];
    for (int r = 0; r < places.length; r++) {
      row.seek(places[r]);
      targets[r] = row.target();
    }
    return targets;
  }

  /**
   * The numeric columns by their places or LIBSVM indices, with the weight and the exposure among
   * them. Levels, classes and events, which {@link CellCounts} counts, are 0.
   */
  static DesignMatrix numbers(DataFile file, int[] places) {
    DataSchema shape = file.shape();
    int event = shape.placeOf(ExtraColumn.EVENT);
    DoubleStream.Builder values = DoubleStream.builder();
    IntStream.Builder columns = IntStream.builder();
    int[] starts = new int[places.length + 1];
    RowBlocks.Cursor row = file.rows().cursor();
    for (int r = 0; r < places.length; r++) {
      RowBlock block = row.seek(places[r]);
      starts[r + 1] = starts[r];
      for (int e = 0; e < row.to() - row.from(); e++) {
        if (shape.indexed() || (shape.columns().get(e).levels() == null && e != event)) {
          values.add(block.values()[row.from() + e]);
          columns.add(shape.indexed() ? block.index(row.from(), e) : e);
          starts[r + 1]++;
        }
      }
    }
    return new DesignMatrix(
        shape.indexed() ? shape.highestIndex() + 1 : shape.columns().size(),
        shape.labels() == null ? targets(file, places) : new double[places.length],
        values.build().toArray(),
        starts,
        columns.build().toArray(),
        RowDetails.NONE);
  }
}
