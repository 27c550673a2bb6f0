package io.saddlemesh.optim.program;

import java.util.Map;

/** What a party learns about its own programme. Maps go by name, in the programme's order. */
public sealed interface ProgramSolution {
  /**
   * The optimum.
   *
   * @param objective this party's part of it
   * @param duals the change of the whole objective for a unit of each row's right side
   */
  record Optimal(double objective, Map<String, Double> variables, Map<String, Double> duals)
      implements ProgramSolution {}

  /**
   * This party's nonzero multipliers in a certificate of infeasibility. A positive one is on a
   * lower limit, and a negative one on an upper limit.
   */
  record Infeasible(Map<String, Double> rows, Map<String, Double> bounds)
      implements ProgramSolution {}

  /**
   * This party's nonzero entries of a direction along which the objective improves without limit.
   */
  record Unbounded(Map<String, Double> ray) implements ProgramSolution {}

  /** The run ended without a verdict. */
  record Unsolved() implements ProgramSolution {}
}
