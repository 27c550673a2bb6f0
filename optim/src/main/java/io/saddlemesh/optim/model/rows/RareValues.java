package io.saddlemesh.optim.model.rows;

import io.saddlemesh.common.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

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
    int features = rows.features();
    int[] starts = new int[features + 1];
    double[] values = byColumn(rows, starts);
    for (int j = 0; j < features; j++) {
      int differing = differing(Arrays.copyOfRange(values, starts[j], starts[j + 1]), rows.rows());
      if (differing > 0 && differing < least) {
        rare.add(describe(names.apply(j), differing));
      }
    }
    RowDetails details = rows.details();
    List<String> roles = List.of("the outcome", "the weight", "the offset", "the event");
    double[][] columns = {rows.targets(), details.weights(), details.offsets(), details.events()};
    for (int k = 0; k < columns.length; k++) {
      int differing = differing(columns[k], rows.rows());
      if (differing > 0 && differing < least) {
        rare.add(describe(roles.get(k), differing));
      }
    }
    return rare;
  }

  private static String describe(String name, int differing) {
    return name + " differs from its commonest value in only " + Text.count(differing, "row");
  }

  /** The stored values column by column. It fills in where each column starts. */
  private static double[] byColumn(DesignMatrix rows, int[] starts) {
    double[] values = new double[rows.start(rows.rows())];
    for (int k = 0; k < values.length; k++) {
      starts[1 + columnOf(rows, k)]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    for (int k = 0; k < values.length; k++) {
      values[next[columnOf(rows, k)]++] = rows.values()[k];
    }
    return values;
  }

  private static int columnOf(DesignMatrix rows, int entry) {
    return rows.isSparse() ? rows.columns()[entry] : entry % rows.features();
  }

  /** The rows that lack a column's commonest value. Those without a stored value have 0. */
  private static int differing(double[] stored, int rows) {
    double[] sorted = Arrays.stream(stored).filter(value -> value != 0).sorted().toArray();
    int commonest = rows - sorted.length;
    for (int from = 0, k = 0; k < sorted.length; k++) {
      from = sorted[k] == sorted[from] ? from : k;
      commonest = Math.max(commonest, k + 1 - from);
    }
    return rows - commonest;
  }
}
