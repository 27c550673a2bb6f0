package io.saddlemesh.data.text;

import io.saddlemesh.common.Spelling;
import java.util.concurrent.atomic.AtomicLongArray;

/** Counts the missing values in each column of a table. Threads share it. */
public final class MissingCounts {
  private final AtomicLongArray counts;
  private volatile boolean recoded;

  public MissingCounts(int columns) {
    this.counts = new AtomicLongArray(columns);
  }

  public void add(int column) {
    counts.incrementAndGet(column);
  }

  public long in(int column) {
    return counts.get(column);
  }

  /** Takes note of a label or level that is missing. */
  public void noteLabel(String cell) {
    if (MissingValues.isPeriodCode(cell) || Spelling.isQuoted(cell)) {
      recoded = true;
    }
  }

  /** Whether a missing label or level was a period code or stood in quotes. */
  public boolean hasPeriodsOrQuotes() {
    return recoded;
  }
}
