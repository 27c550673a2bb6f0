package io.saddlemesh.optim.program;

import io.saddlemesh.optim.linalg.Precision;
import io.saddlemesh.optim.linalg.SparseLdl;
import io.saddlemesh.optim.linalg.SparsityPattern;
import io.saddlemesh.optim.linalg.SymmetricGraph;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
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

  /** The most that rounding explains: six digits, in a singular matrix of some hundred rows. */
  private static final double MOST_SHIFT = 1e-4;

  /** So many halvings of the exponent find the least shift to within a quarter. */
  private static final int BISECTIONS = 6;

  /**
   * A convex programme that differs from a given one by no more than rounding.
   *
   * @param shift the share by which the squares of the variables in mixed terms were raised
   */
  public record Repair(QuadraticProgram program, double shift) {}

  private Convexity() {}

  /**
   * Drops the tiny terms of variables without a convex square, and then adds the least multiple of
   * its diagonal to Q that passes the test. Empty if rounding does not explain the failure.
   */
  public static Optional<Repair> repair(QuadraticProgram given) {
    QuadraticProgram program = withoutTinyTerms(given);
    if (violation(program).isEmpty()) {
      return Optional.of(new Repair(program, 0));
    }
    if (violation(shifted(program, MOST_SHIFT)).isPresent()) {
      return Optional.empty();
    }
    double fails = LEEWAY;
    double passes = MOST_SHIFT;
    for (int k = 0; k < BISECTIONS; k++) {
      double middle = Math.sqrt(fails * passes);
      if (violation(shifted(program, middle)).isEmpty()) {
        passes = middle;
      } else {
        fails = middle;
      }
    }
    // The test allows for LEEWAY, which the solver should not have to.
    return Optional.of(new Repair(shifted(program, passes + LEEWAY), passes + LEEWAY));
  }

  private static QuadraticProgram withoutTinyTerms(QuadraticProgram program) {
    double largest =
        program.products().stream().mapToDouble(t -> Math.abs(t.coefficient())).max().orElse(0);
    double tiny = TinyNumbers.LAST_PLACES * Math.min(1, largest);
    BitSet curved = curved(program);
    List<QuadraticProgram.Product> kept =
        program.products().stream()
            .filter(
                term ->
                    Math.abs(term.coefficient()) > tiny
                        || (curved.get(term.first()) && curved.get(term.second())))
            .toList();
    return program.with(program.variables(), kept, program.rows());
  }

  private static QuadraticProgram shifted(QuadraticProgram program, double shift) {
    BitSet mixed = new BitSet();
    for (QuadraticProgram.Product term : program.products()) {
      if (term.first() != term.second()) {
        mixed.set(term.first());
        mixed.set(term.second());
      }
    }
    List<QuadraticProgram.Product> terms = new ArrayList<>();
    for (QuadraticProgram.Product term : program.products()) {
      boolean raised = term.first() == term.second() && mixed.get(term.first());
      double coefficient = term.coefficient() * (raised ? 1 + shift : 1);
      terms.add(
          new QuadraticProgram.Product(term.first(), term.second(), coefficient, term.line()));
    }
    return program.with(program.variables(), terms, program.rows());
  }

  /** The variables whose square curves the right way. */
  private static BitSet curved(QuadraticProgram program) {
    BitSet curved = new BitSet();
    program.products().stream()
        .filter(term -> term.first() == term.second())
        .filter(term -> program.maximises() ? term.coefficient() < 0 : term.coefficient() > 0)
        .forEach(term -> curved.set(term.first()));
    return curved;
  }

  /** A term with a variable at which the test fails; empty if it passes. */
  public static Optional<QuadraticProgram.Product> violation(QuadraticProgram program) {
    int size = program.variables().size();
    SymmetricGraph graph = new SymmetricGraph(size);
    program.products().forEach(term -> graph.join(term.first(), term.second()));
    SparseLdl matrix = SparseLdl.zeros(SparsityPattern.of(graph, 0), Precision.DOUBLE_DOUBLE);
    BitSet curved = curved(program);
    for (QuadraticProgram.Product term : program.products()) {
      double entry = program.maximises() ? -term.coefficient() : term.coefficient();
      boolean square = term.first() == term.second();
      matrix.add(term.first(), term.second(), square ? 2 * entry * (1 + LEEWAY) : entry);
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
