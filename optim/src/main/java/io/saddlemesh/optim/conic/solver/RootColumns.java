package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.SparseEntries;
import java.util.List;

/**
 * Maps the unknowns that one agent keeps to the root's columns. The shared ones come first at both,
 * and are followed by the agent's own {@link Separators} or by those of all agents.
 *
 * @param kept the number of shared columns and own separators
 * @param shift how much later the own separators come at the root
 */
record RootColumns(int shared, int kept, int shift) {
  /** Finds an agent's place among all separators. */
  static RootColumns of(int shared, int agent, List<Separators> all) {
    int before = 0;
    for (Separators each : all) {
      if (each.agent() == agent) {
        return new RootColumns(shared, shared + each.count(), before);
      }
      before += each.count();
    }
    return new RootColumns(shared, shared, 0);
  }

  int atRoot(int position) {
    return position < shared ? position : position + shift;
  }

  /** The kept entries of a reduced vector, in the root's columns. */
  SparseEntries toRoot(DoubleDoubleVector reduced) {
    return SparseEntries.of(reduced, kept, this::atRoot);
  }

  /** This agent's entries of a vector of the root's. */
  DoubleDoubleVector fromRoot(DoubleDoubleVector all) {
    DoubleDoubleVector own = all.copy(kept);
    for (int k = shared; k < kept; k++) {
      own.set(k, all.get(atRoot(k)));
    }
    return own;
  }
}
