package io.saddlemesh.optim.program;

import io.saddlemesh.optim.linalg.Precision;
import io.saddlemesh.optim.linalg.SparseLdl;
import io.saddlemesh.optim.linalg.SparsityPattern;
import io.saddlemesh.optim.linalg.SymmetricGraph;
import java.util.BitSet;
import java.util.Optional;

/**
 * Tests the quadratic part ½xᵀQx of a programme's objective, with the sign turned for a maximum. It
 * passes if Q + LEEWAY·diag(Q) has an LDLᵀ factorisation with positive pivots, which judges each
 * variable in its own scale.
 */
public final class Convexity {
  /**
   * Tools write twelve digits or more, so a singular matrix of a hundred rows can seem this far
   * off.
   */
  private static final double LEEWAY = 1e-10;

  private Convexity() {}

  /** A term with a variable at which the test fails; empty if it passes. */
  public static Optional<QuadraticProgram.Product> violation(QuadraticProgram program) {
    int size = program.variables().size();
    SymmetricGraph graph = new SymmetricGraph(size);
    program.products().forEach(term -> graph.join(term.first(), term.second()));
    SparseLdl matrix = SparseLdl.zeros(SparsityPattern.of(graph, 0), Precision.DOUBLE_DOUBLE);
    BitSet curved = new BitSet();
    for (QuadraticProgram.Product term : program.products()) {
      double entry = program.maximises() ? -term.coefficient() : term.coefficient();
      boolean square = term.first() == term.second();
      matrix.add(term.first(), term.second(), square ? 2 * entry * (1 + LEEWAY) : entry);
      if (square && entry > 0) {
        curved.set(term.first());
      }
    }
    for (QuadraticProgram.Product term : program.products()) {
      if (term.coefficient() != 0 && !(curved.get(term.first()) && curved.get(term.second()))) {
        return Optional.of(term);
      }
    }
    for (int j = curved.nextClearBit(0); j < size; j = curved.nextClearBit(j + 1)) {
      matrix.add(j, j, 1);
    }
    matrix.eliminate(new BitSet());
    int failed = matrix.firstDropped();
    return program.products().stream()
        .filter(term -> term.first() != term.second())
        .filter(term -> term.first() == failed || term.second() == failed)
        .findFirst();
  }
}
