package io.saddlemesh.optim.program;

import java.util.Map;

/** What a party learns about its own programme. Maps go by name, in the programme's order. */
public sealed interface ProgramSolution {
  /**
   * The optimum.
   *
   * @param objective this party's part of it
   * @param duals the change of the whole objective for a unit of each row's right side
   * @param reducedCosts for each variable, the party's own marginal cost less its own rows' part
   */
  record Optimal(
      double objective,
      Map<String, Double> variables,
      Map<String, Double> duals,
      Map<String, Double> reducedCosts,
      Digits digits)
      implements ProgramSolution {
    public Optimal with(Digits found) {
      return new Optimal(objective, variables, duals, reducedCosts, found);
    }
  }

  /**
   * The significant digits of the values that do not have all {@link #MOST}. They are 0 for a value
   * that cannot be told from 0, and {@link #NOT_UNIQUE} for one that other optima do not share.
   *
   * @param tested false if the digits are only an estimate, and nothing is known of uniqueness
   * @param objective the digits of the party's own part of the objective
   */
  record Digits(
      boolean tested,
      byte objective,
      Map<String, Byte> variables,
      Map<String, Byte> duals,
      Map<String, Byte> reducedCosts) {
    /** As many as the interior-point method's tolerances are set for. */
    public static final byte MOST = 7;

    /** Such a value is shown in full, with a mark. */
    public static final byte NOT_UNIQUE = -MOST;

    static final Digits FULL = new Digits(false, MOST, Map.of(), Map.of(), Map.of());
  }

  /**
   * This party's nonzero multipliers in a certificate of infeasibility. A positive one is on a
   * lower limit, and a negative one on an upper limit.
   *
   * @param shortfallsKnown whether the least total shortfall has been found
   * @param shortfalls by how much each row is missed, at a point where their total is least
   * @param conflictingBounds its own bounds on the variables for which no value meets all bounds
   */
  record Infeasible(
      Map<String, Double> rows,
      Map<String, Double> bounds,
      boolean shortfallsKnown,
      Map<String, Double> shortfalls,
      Map<String, Bounds> conflictingBounds)
      implements ProgramSolution {}

  /** The bounds of a variable, of which a missing one is infinite. */
  record Bounds(double lower, double upper) {}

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
