package io.saddlemesh.common;

/** Something whose whole state is one record. */
public interface RecordState<S extends Record> extends Stateful {
  S state();

  /** Takes on a state that {@link #state} returned. */
  void resume(S state);

  @Override
  default void save(StateWriter out) {
    out.putRecord(state());
  }

  @Override
  @SuppressWarnings("unchecked") // A record's class is final.
  default void restore(StateReader in) {
    resume(in.getRecord((Class<S>) state().getClass()));
  }
}
