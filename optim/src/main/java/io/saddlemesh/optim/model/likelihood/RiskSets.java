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
  /**
   * Two successive times are tied if they differ by no more than this, or by this share of the mean
   * of the distinct times. That is the rule of {@code aeqSurv}, which R's {@code coxph} applies.
   */
  static final double TIED = Math.sqrt(Math.ulp(1.0));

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
    double tolerance = TIED * Math.max(1, Arrays.stream(times).distinct().average().orElse(0));
    for (int k = 0; k < order.length; k++) {
      int r = order[k];
      if (details.events()[r] != 0) {
        ties[sets] = Math.addExact(ties[sets], (int) details.frequency(r));
        weights[sets] += details.weight(r);
      }
      boolean tied = k + 1 < order.length && times[r] - times[order[k + 1]] <= tolerance;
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
