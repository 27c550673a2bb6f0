package io.saddlemesh.optim.model.rows;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What an agent's rows hold beside features and targets. An array is empty if it has no column.
 *
 * @param weights what multiplies each row's loss, which is its case weight times its frequency;
 *     above 0
 * @param offsets added to the predictions
 * @param events 1 for an event, and 0 for a censored time
 * @param blocks how many classes have variables under the multinomial loss; otherwise 1. The
 *     targets number these classes from 0, and then the baseline class
 * @param baselineClass whether there is a further class without variables
 * @param dropped the rows that were left out, for a missing value or a weight of 0
 * @param frequencies the number of identical rows that each row stands for
 */
public record RowDetails(
    double[] weights,
    double[] offsets,
    double[] events,
    int blocks,
    boolean baselineClass,
    long dropped,
    double[] frequencies) {
  public static final RowDetails NONE =
      new RowDetails(new double[0], new double[0], new double[0], 1, false, 0);

  public RowDetails(
      double[] weights,
      double[] offsets,
      double[] events,
      int blocks,
      boolean baselineClass,
      long dropped) {
    this(weights, offsets, events, blocks, baselineClass, dropped, new double[0]);
  }

  /** These single rows, each repeated so often. An empty array leaves them as they are. */
  public RowDetails repeated(double[] counts) {
    return counts.length == 0
        ? this
        : new RowDetails(weighted(counts), offsets, events, blocks, baselineClass, dropped, counts);
  }

  public double frequency(int row) {
    return frequencies.length == 0 ? 1 : frequencies[row];
  }

  /** The weight of each of the identical rows that a row stands for. */
  public double caseWeight(int row) {
    return weight(row) / frequency(row);
  }

  public double weight(int row) {
    return weights.length == 0 ? 1 : weights[row];
  }

  /** Adds a row's offset to its prediction. */
  public double withOffset(int row, double z) {
    return offsets.length == 0 ? z : z + offsets[row];
  }

  /** Each row's value times its weight. Without weights this is the same array. */
  public double[] weighted(double[] values) {
    return weights.length == 0
        ? values
        : IntStream.range(0, values.length).mapToDouble(r -> weights[r] * values[r]).toArray();
  }

  RowDetails select(int[] rows) {
    return new RowDetails(
        select(weights, rows),
        select(offsets, rows),
        select(events, rows),
        blocks,
        baselineClass,
        dropped,
        select(frequencies, rows));
  }

  static double[] select(double[] column, int[] rows) {
    return column.length == 0 ? column : Arrays.stream(rows).mapToDouble(r -> column[r]).toArray();
  }
}
