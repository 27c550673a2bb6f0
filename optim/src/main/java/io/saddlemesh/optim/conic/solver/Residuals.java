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
public record Residuals(double objective, double primal, double dual, double gap) {}
