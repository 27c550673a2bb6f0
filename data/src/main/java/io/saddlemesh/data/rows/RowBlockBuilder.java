package io.saddlemesh.data.rows;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/** Collects the rows of one chunk after another, in arrays that it reuses. */
public final class RowBlockBuilder {
  private final boolean indexed;
  private double[] targets = new double[256];
  private int[] starts = new int[257];
  private double[] values = new double[4096];
  private int[] indices = new int[4096];
  private Map<SkippedContent, Integer> remarks = new EnumMap<>(SkippedContent.class);
  private int rows;
  private int lastLine;

  public RowBlockBuilder(boolean indexed) {
    this.indexed = indexed;
  }

  /** Where the open row starts in the arrays. */
  public int start() {
    return starts[rows];
  }

  /** The array of values, with room for this many in the open row. */
  public double[] values(int room) {
    if (values.length < start() + room) {
      values = Arrays.copyOf(values, 2 * (start() + room));
      indices = indexed ? Arrays.copyOf(indices, values.length) : indices;
    }
    return values;
  }

  /** The array of indices, as long as that of values. */
  public int[] indices() {
    return indices;
  }

  /** Keeps the open row with the given number of values, and opens the next. */
  public void finishRow(double target, int count, int line) {
    if (rows == targets.length) {
      targets = Arrays.copyOf(targets, 2 * rows);
      starts = Arrays.copyOf(starts, 2 * rows + 1);
    }
    targets[rows] = target;
    starts[rows + 1] = starts[rows] + count;
    rows++;
    lastLine = line;
  }

  public void remark(SkippedContent remark, int count) {
    if (count > 0) {
      remarks.put(remark, remarks.getOrDefault(remark, 0) + count);
    }
  }

  private int indicesToKeep() {
    for (int row = 1; row < rows; row++) {
      if (!Arrays.equals(indices, 0, starts[1], indices, starts[row], starts[row + 1])) {
        return start();
      }
    }
    return rows == 0 ? 0 : starts[1];
  }

  /** Hands over the rows and starts afresh. */
  public RowBlock build(int lines) {
    RowBlock block =
        new RowBlock(
            Arrays.copyOf(targets, rows),
            Arrays.copyOf(values, start()),
            Arrays.copyOf(starts, rows + 1),
            Arrays.copyOf(indices, indexed ? indicesToKeep() : 0),
            lines,
            lastLine,
            remarks);
    rows = 0;
    remarks = new EnumMap<>(SkippedContent.class);
    return block;
  }
}
