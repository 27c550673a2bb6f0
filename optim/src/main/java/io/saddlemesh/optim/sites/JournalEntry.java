package io.saddlemesh.optim.sites;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The record of one call to {@link Sites}: its result, or the entries of the calls nested in it.
 * These entries let an algorithm be replayed without asking the agents again.
 */
final class JournalEntry implements Stateful {
  static final int NOT_ASKED = -1;

  /** For a question, its place among those of its all-reduce. */
  int slot = NOT_ASKED;

  /**
   * A total, a loop's state or a result. After a checkpoint it is bytes until its type is known.
   */
  private @Nullable Record value;

  private byte @Nullable [] stored;
  private final List<JournalEntry> calls = new ArrayList<>();
  private int replayed;

  <R extends Record> @Nullable R value(Class<R> type) {
    if (stored != null) {
      value = new StateReader(stored).getRecord(type);
      stored = null;
    }
    return type.cast(value);
  }

  /** Records a value, in place of the calls that led to it. */
  void set(Record found) {
    value = found;
    stored = null;
    calls.clear();
  }

  /** Goes back to the first call within this one. */
  void rewind() {
    replayed = 0;
  }

  /** The entry of the next call within this one, which is new unless it is being replayed. */
  JournalEntry next() {
    if (replayed == calls.size()) {
      calls.add(new JournalEntry());
    }
    return calls.get(replayed++);
  }

  @Override
  public void save(StateWriter out) {
    out.putInt(slot);
    out.putBoolean(value != null || stored != null);
    if (value != null) {
      StateWriter bytes = new StateWriter();
      bytes.putRecord(value);
      out.putBytes(bytes.toBytes());
    } else if (stored != null) {
      out.putBytes(stored);
    }
    out.putInt(calls.size());
    calls.forEach(call -> call.save(out));
  }

  @Override
  public void restore(StateReader in) {
    slot = in.getInt();
    stored = in.getBoolean() ? in.getBytes() : null;
    for (int left = in.getSize(); left > 0; left--) {
      next().restore(in);
    }
  }
}
