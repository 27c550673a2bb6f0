package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.optim.conic.NewtonTarget;
import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.linalg.DoubleDoubleVector;
import io.saddlemesh.optim.linalg.Precision;
import java.util.List;

/** What the root asks of all agents. An iteration is three requests: predict, correct, advance. */
public sealed interface Request {
  /**
   * Asks for the sums from which the scales are estimated, and so begins a solve.
   *
   * @param feasibilityOnly whether only a feasible point is wanted
   * @param separators those of all agents, in the order of their columns at the root
   */
  record Scale(boolean feasibilityOnly, List<Separators> separators) implements Request {}

  /** Starts from the binary exponents of the scales, and asks for the Newton system there. */
  record Start(double objective, double[] columns, Precision precision) implements Request {}

  /** Asks for the Newton system at the same point in another precision. */
  record Refactorise(Precision precision) implements Request {}

  /** Completes the predictor, and asks for its longest step and its second-order term. */
  record Predict(Direction direction) implements Request {}

  /** Completes the final direction, and asks for its longest step. */
  record Correct(Direction direction) implements Request {}

  /** Takes a step, and asks for the Newton system at the new point, and perhaps for its check. */
  record Advance(TakenStep step, Precision precision, boolean checks) implements Request {}

  /** Asks for another check of the same point, with the threshold of the given step. */
  record Recheck(TakenStep step) implements Request {}

  /** A direction of the root's unknowns, and the target and Δτ that it belongs to. */
  record Direction(NewtonTarget target, double tauChange, DoubleDoubleVector dx) {}
}
