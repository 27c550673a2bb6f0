package io.saddlemesh.agent.solver;

import io.saddlemesh.common.Text;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;

/** Turns the result with which a run ends into the agents' verdict. */
public final class Verdicts {
  private Verdicts() {}

  /**
   * Converts a solver's result. If it has no optimum, its reason becomes the verdict's explanation.
   */
  public static Verdict of(SolverResult result, double tolerance) {
    String within = "within the tolerance of " + Text.number(tolerance, 3) + ".";
    String explanation =
        switch (result.kind()) {
          case STATIONARY -> "The agents agree, and their subgradients cancel, " + within;
          case SMALL_GAP -> "The duality gap is " + within;
          case KKT ->
              "The optimality conditions hold in every row and variable, and the duality gap is "
                  + within;
          case UNBOUNDED, INFEASIBLE, GAVE_UP -> result.reason();
        };
    Status status =
        switch (result.kind()) {
          case STATIONARY, SMALL_GAP, KKT -> Status.CONVERGED;
          case UNBOUNDED -> Status.UNBOUNDED;
          case INFEASIBLE -> Status.INFEASIBLE;
          case GAVE_UP -> Status.ROUND_LIMIT;
        };
    return new Verdict(status, explanation, result.x(), result.bound(), result.digits());
  }
}
