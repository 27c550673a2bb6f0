package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.FactorCost;
import io.saddlemesh.optim.linalg.Precision;
import io.saddlemesh.optim.linalg.SparseEntries;
import io.saddlemesh.optim.linalg.SparseLdl;
import io.saddlemesh.optim.linalg.SparsityPattern;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The root's matrix over the shared columns and all separators. It is ordered only once. */
final class RootMatrix {
  private final SparsityPattern pattern;
  private final int[] indices;
  private final BitSet multipliers;
  private @Nullable SparseLdl latest;

  /** Takes any sum of all agents' Schur complements, which always has the same places. */
  RootMatrix(ConicProgram program, List<Separators> separators, SparseEntries sum) {
    multipliers = program.multipliers().get(0, program.shared());
    int size = program.shared();
    for (Separators each : separators) {
      for (int k : each.multipliers()) {
        multipliers.set(size + k);
      }
      size += each.count();
    }
    CostEstimate.requireColumns(size);
    pattern = sum.trianglePattern(size);
    CostEstimate.requireAtRoot(pattern.cost());
    indices = pattern.indicesOf(sum);
  }

  int size() {
    return pattern.size();
  }

  FactorCost cost() {
    return pattern.cost();
  }

  /** The columns whose pivots are negative. */
  BitSet multipliers() {
    return multipliers;
  }

  /** A matrix with the given entries. It takes the place of the one before. */
  SparseLdl load(SparseEntries sum, Precision precision) {
    latest = SparseLdl.zeros(pattern, precision, latest);
    latest.add(sum, indices);
    return latest;
  }
}
