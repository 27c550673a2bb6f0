package io.saddlemesh.common;

import java.util.List;

/** Something that a checkpoint has to hold for a resumed run to give the same bits. */
public interface Stateful {
  /** Writes everything that later results depend on, and changes nothing. */
  void save(StateWriter out);

  /** Reads what {@link #save} wrote, into an object freshly made from the same settings. */
  void restore(StateReader in);

  /** Something whose whole state is that of its parts. */
  interface OfParts extends Stateful {
    /** The parts, in the order of the checkpoint. */
    List<Stateful> parts();

    @Override
    default void save(StateWriter out) {
      parts().forEach(part -> part.save(out));
    }

    @Override
    default void restore(StateReader in) {
      parts().forEach(part -> part.restore(in));
    }
  }

  /** Something whose whole state is in arrays of fixed length, which are restored in place. */
  interface OfArrays extends Stateful {
    /** The arrays themselves, in the order of the checkpoint. */
    List<double[]> arrays();

    @Override
    default void save(StateWriter out) {
      arrays().forEach(out::putDoubles);
    }

    @Override
    default void restore(StateReader in) {
      arrays().forEach(in::getDoubles);
    }
  }
}
