package io.saddlemesh.optim.conic.solver;

/**
 * How far an iterate is from optimal. These values show progress, and no verdict rests on them.
 *
 * @param objective the value that is minimised
 * @param primal the largest residual of a linear constraint, relative to the size of its terms or
 *     else its scale
 * @param dual the same for the entries of the Lagrangian's gradient
 * @param gap the complementarity sᵀz, in the units of the objective
 */
public record Residuals(double objective, double primal, double dual, double gap) {
  /** The largest of the residuals and the relative gap, given the objective's scale. */
  double largest(double scale) {
    return Math.max(Math.max(primal, dual), gap / Math.max(Math.abs(objective), scale));
  }

  /** The same without the objective, which only the root may know. */
  public Residuals withoutObjective() {
    return new Residuals(Double.NaN, primal, dual, gap);
  }
}
