package io.saddlemesh.optim.model.rows;

import io.saddlemesh.common.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * Finds the columns that single out a few rows, because all other rows have one value. A fit with
 * such a column can return the outcomes of those rows. A constant column singles out none.
 */
public final class RareValues {
  private RareValues() {}

  /**
   * Describes each feature, and the outcome, weight, offset and event, in which some rows but fewer
   * than {@code least} differ from the commonest value. Each is a clause such as "the outcome
   * differs from its commonest value in only 1 row", for the rows' owner alone.
   *
   * @param names the words for each feature, such as "the column 'age'"
   */
  public static List<String> in(DesignMatrix rows, IntFunction<String> names, long least) {
    List<String> rare = new ArrayList<>();
    for (int j = 0; j < rows.features(); j++) {
      int column = j;
      in(rows.rows(), row -> entry(rows, row, column), () -> names.apply(column), least)
          .ifPresent(rare::add);
    }
    RowDetails details = rows.details();
    in(rows.targets(), "the outcome", least).ifPresent(rare::add);
    in(details.weights(), "the weight", least).ifPresent(rare::add);
    in(details.offsets(), "the offset", least).ifPresent(rare::add);
    in(details.events(), "the event", least).ifPresent(rare::add);
    return rare;
  }

  /** The same for one column. */
  public static Optional<String> in(double[] values, String name, long least) {
    return in(values.length, row -> values[row], () -> name, least);
  }

  /** A value from which fewer than {@code least} rows differ is among the first so many. */
  private static Optional<String> in(
      int rows, IntToDoubleFunction value, Supplier<String> name, long least) {
    long fewest = least;
    for (int candidate = 0; candidate < Math.min(rows, fewest); candidate++) {
      double common = value.applyAsDouble(candidate);
      int differing = 0;
      for (int row = 0; row < rows && differing < fewest; row++) {
        differing += value.applyAsDouble(row) == common ? 0 : 1;
      }
      fewest = differing;
    }
    return fewest > 0 && fewest < least
        ? Optional.of(
            name.get() + " differs from its commonest value in only " + Text.count(fewest, "row"))
        : Optional.empty();
  }

  private static double entry(DesignMatrix rows, int row, int column) {
    int at =
        rows.isSparse()
            ? Arrays.binarySearch(rows.columns(), rows.start(row), rows.start(row + 1), column)
            : rows.start(row) + column;
    return at < 0 ? 0 : rows.values()[at];
  }
}
