package io.saddlemesh.data.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The rows of a file, in the blocks in which they were read. Shards share them. */
public final class RowBlocks {
  private final List<RowBlock> blocks = new ArrayList<>();
  private final int[] firstRows;
  private final long lastLine;

  /** Joins blocks, of which the first starts at the given line. */
  public RowBlocks(List<RowBlock> all, long firstLine) {
    long line = firstLine;
    long last = firstLine;
    for (RowBlock block : all) {
      if (block.rows() > 0) {
        blocks.add(block);
        last = line + block.lastLine();
      }
      line += block.lines();
    }
    lastLine = last;
    firstRows = new int[blocks.size() + 1];
    for (int b = 0; b < blocks.size(); b++) {
      firstRows[b + 1] = firstRows[b] + blocks.get(b).rows();
    }
  }

  public int count() {
    return firstRows[blocks.size()];
  }

  /** The line of the file on which the last row stands. */
  public long lastLine() {
    return lastLine;
  }

  public List<RowBlock> blocks() {
    return blocks;
  }

  /** A view of one row at a time. Moving within a block costs no search. */
  public final class Cursor {
    private int block;
    private int row;

    /** Moves to a row, counting from 0, and returns the block that holds it. */
    public RowBlock seek(int place) {
      if (place < firstRows[block] || place >= firstRows[block + 1]) {
        int found = Arrays.binarySearch(firstRows, place);
        block = found >= 0 ? found : -found - 2;
      }
      row = place - firstRows[block];
      return blocks.get(block);
    }

    public double target() {
      return blocks.get(block).targets()[row];
    }

    /** Where the row's values start in its block. */
    public int from() {
      return blocks.get(block).starts()[row];
    }

    public int to() {
      return blocks.get(block).starts()[row + 1];
    }
  }

  /** One column of a table, in the rows at the given places. */
  public double[] column(int column, int[] places) {
    Cursor cursor = cursor();
    double[] values = new double[places.length];
    Arrays.setAll(values, r -> cursor.seek(places[r]).values()[cursor.from() + column]);
    return values;
  }

  public Cursor cursor() {
    return new Cursor();
  }
}
