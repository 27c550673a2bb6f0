package io.saddlemesh.data.rows;

import java.util.Map;

/**
 * The rows of one chunk. Row r has the values from {@code starts[r]} up to {@code starts[r + 1]}.
 * Labels and levels are stored as their codes.
 *
 * @param indices the LIBSVM index of each value, rising within a row, or just those of one row if
 *     all rows have the same; empty for a table
 * @param lines how many lines the chunk has
 * @param lastLine the line of the last row, from 0
 * @param remarks how often each {@link SkippedContent} applies
 */
public record RowBlock(
    double[] targets,
    double[] values,
    int[] starts,
    int[] indices,
    int lines,
    int lastLine,
    Map<SkippedContent, Integer> remarks) {
  public int rows() {
    return targets.length;
  }

  /** The LIBSVM index of an entry of the row whose values start at the given place. */
  public int index(int from, int entry) {
    return indices[indices.length == values.length ? from + entry : entry];
  }

  public long bytes() {
    return 12L * targets.length + 8L * values.length + 4L * indices.length;
  }
}
