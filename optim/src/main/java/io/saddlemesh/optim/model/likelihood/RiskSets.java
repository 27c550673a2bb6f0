package io.saddlemesh.optim.model.likelihood;

import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RowDetails;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The risk sets of one stratum. Rows run from the latest time to the earliest, so each set is the
 * one before it and some more rows. Rows that are censored before the first event are left out.
 *
 * @param rows measured from the latest row, which is in every set
 * @param starts set s adds the rows from {@code starts[s]} up to {@code starts[s + 1]}; the events
 *     among them are those of its time
 * @param ties the number of each set's events
 * @param meanWeights their mean weight
 */
record RiskSets(CentredRows rows, int[] starts, int[] ties, double[] meanWeights) {
  /** Times that differ by no more than this share, as 0.1 + 0.2 and 0.3 do, are tied. */
  private static final double TIED = 1e-12;

  static RiskSets of(DesignMatrix examples) {
    double[] times = examples.targets();
    RowDetails details = examples.details();
    int[] order =
        IntStream.range(0, times.length)
            .boxed()
            .sorted(Comparator.comparingDouble(r -> -times[r]))
            .mapToInt(r -> r)
            .toArray();
    int[] starts = new int[order.length + 1];
    int[] ties = new int[order.length];
    double[] weights = new double[order.length];
    int sets = 0;
    for (int k = 0; k < order.length; k++) {
      int r = order[k];
      if (details.events()[r] != 0) {
        ties[sets]++;
        weights[sets] += details.weight(r);
      }
      boolean tied =
          k + 1 < order.length && times[r] - times[order[k + 1]] <= TIED * Math.abs(times[r]);
      if (!tied && ties[sets] > 0) {
        weights[sets] /= ties[sets];
        starts[++sets] = k + 1;
      }
    }
    return new RiskSets(
        CentredRows.of(examples.select(Arrays.copyOf(order, starts[sets])), true),
        Arrays.copyOf(starts, sets + 1),
        Arrays.copyOf(ties, sets),
        Arrays.copyOf(weights, sets));
  }

  int count() {
    return ties.length;
  }

  boolean isEvent(int row) {
    return rows.details.events()[row] != 0;
  }

  /** The first of a set's events. */
  int firstEvent(int set) {
    int row = starts[set];
    while (!isEvent(row)) {
      row++;
    }
    return row;
  }
}
