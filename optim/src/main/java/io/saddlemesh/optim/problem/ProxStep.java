package io.saddlemesh.optim.problem;

/**
 * A certified local solve: f_i(y) ≥ value + slopeᵀ(y − x) − epsilon for every y in X_i.
 *
 * <p>Released checkpoints hold exactly these components, in this order.
 *
 * @param x a point of X_i, exactly on zero or a bound where the solution is
 * @param value f_i(x)
 * @param slope close to −linear − W(x − centre), and equal to it in an exact solve
 */
public record ProxStep(double[] x, double value, double[] slope, double epsilon) {}
