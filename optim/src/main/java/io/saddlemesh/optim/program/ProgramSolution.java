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

  /**
   * The best point of a run that ended without a verdict. The other components are as at an
   * optimum.
   *
   * @param certified always false, for the reader of the party's file
   * @param residuals the primal and dual residuals and the duality gap, over all parties
   */
  record BestPoint(
      boolean certified,
      Map<String, Double> residuals,
      double objective,
      Map<String, Double> variables,
      Map<String, Double> duals)
      implements ProgramSolution {}

  /** The run ended without a verdict, and has no point to give. */
  record Unsolved() implements ProgramSolution {}
}
