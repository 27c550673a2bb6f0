package io.saddlemesh.data;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Refuses a column whose values differ only in their last digits. The variables of a multinomial
 * model are not centred, so its Hessian holds the square of that share, which rounding would hide.
 */
final class ColumnOffsets {
  /** Below this share of the values, the variance is less than the ridge of a Newton step. */
  private static final double LEAST_RANGE = 1e-6;

  private ColumnOffsets() {}

  static void requireModest(Path path, DataFile file) {
    DataSchema shape = file.shape();
    // Only a column of the first row can be without zeros.
    Map<Integer, DoubleSummaryStatistics> columns = new LinkedHashMap<>();
    RowBlocks.Cursor cursor = file.rows().cursor();
    for (int row = 0; row < file.rows().count(); row++) {
      RowBlock block = cursor.seek(row);
      int entries = shape.indexed() ? cursor.to() - cursor.from() : shape.features().size();
      for (int entry = 0; entry < entries; entry++) {
        int column = shape.indexed() ? block.index(cursor.from(), entry) : entry;
        DoubleSummaryStatistics values =
            row == 0
                ? columns.computeIfAbsent(column, key -> new DoubleSummaryStatistics())
                : columns.get(column);
        if (values != null) {
          values.accept(block.values()[cursor.from() + entry]);
        }
      }
    }
    columns.forEach(
        (column, values) -> {
          double range = values.getMax() - values.getMin();
          if (values.getCount() == file.rows().count()
              && range > 0
              && range < LEAST_RANGE * Math.abs(values.getMax())) {
            throw new BadInputException(
                "%s: %s runs only from %s to %s, which the multinomial loss cannot tell from a constant; subtract the same typical value from it at every site"
                    .formatted(
                        path,
                        shape.indexed()
                            ? "index " + column
                            : "column '" + shape.columns().get(column).name() + "'",
                        Text.exact(values.getMin()),
                        Text.exact(values.getMax())));
          }
        });
  }
}
