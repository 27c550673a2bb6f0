package io.saddlemesh.optim.term;

import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;

/**
 * A convex function of a fixed dimension that is finite everywhere. One whose answers depend on
 * earlier calls is also {@link Stateful}.
 */
public interface Term extends AutoCloseable {
  /** What is known of a term's derivative. */
  enum Smoothness {
    /** It is differentiable, and its subgradient is exact and changes no state. */
    SMOOTH,
    /** It has, or may have, a kink. */
    NONSMOOTH,
    /** Only an oracle answers for it, and no kink is known. */
    ORACLE
  }

  /** Returns f(x), or a tight upper bound on it. It never changes what later calls return. */
  double value(double[] x);

  /** Adds an ε-subgradient at x to {@code sum}, and returns the ε achieved. */
  double addSubgradient(double[] x, double budget, double[] sum);

  /** Adds the term to a program's function. */
  void describe(ProximalSubproblem program);

  /** Adds the term in conic form and returns true, or returns false if it has no such form. */
  default boolean addTo(ConicProgram program) {
    return false;
  }

  /** How the term behaves far out along a direction of length 1. */
  Recession recession(double[] direction);

  /** Adds the term's typical curvature, if it has any. */
  default void addCurvature(Curvature sum) {}

  /** A μ for which f − μ/2·‖x‖² is certainly convex. */
  default double modulus() {
    return 0;
  }

  default Smoothness smoothness() {
    return Smoothness.NONSMOOTH;
  }

  /** Whether the term is known only by its answers, so that even a value may take long. */
  default boolean isBlackBox() {
    return false;
  }

  /** Whether the term has any use for a share of the budget. */
  default boolean spendsBudget() {
    return false;
  }

  /** The inner iterations done so far. */
  default long work() {
    return 0;
  }

  @Override
  default void close() {}
}
