package io.saddlemesh.optim.subproblem;

/** A convex function c(x) that enters the Lagrangian as multiplier·c(x). */
public abstract class Constraint {
  public double multiplier;

  public abstract double value(double[] x);

  /** The size of the numbers that {@link #value} adds up. */
  public abstract double size(double[] x);

  /** The value at the Lagrangian's minimiser. */
  public abstract double value(Lagrangian at);

  /** The gradient at the Lagrangian's minimiser. The array must not be changed. */
  public abstract double[] gradient(Lagrangian at);

  /** Adds multiplier·c. */
  public abstract void addTo(Lagrangian lagrangian);

  /** Adds the multiplier times the gradient at x, unless it is a part of the separable function. */
  abstract void addSlope(double[] x, double[] slope);

  /** Takes note of the point from which the Lagrangian measures. */
  public void moveOrigin(double[] origin) {}

  /** The k of a soft constraint, which stands for the penalty c(x)²/(2k); 0 for a hard one. */
  public double softness() {
    return 0;
  }
}
