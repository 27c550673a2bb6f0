package io.saddlemesh.optim.newton;

/** The limits and tolerances of {@link Newton} and {@link NewtonCg}. */
final class NewtonTolerances {
  /** The usual constant of Armijo's condition. */
  static final double ENOUGH_DECREASE = 1e-4;

  // Newton's method.

  /** Several times the trial points that a fit with a minimum takes. */
  static final int MOST_TRIALS = 200;

  /** A step so short that backtracking has failed. */
  static final double LEAST_STEP_LENGTH = 1e-60;

  /** The fraction of the first loss, or its square for a quadratic, that counts as no loss. */
  static final double NOTHING_LEFT = 1e-20;

  /** The most of the first loss that rounding may excuse, however large x has become. */
  static final double MOST_ROUNDING = 1e-9;

  /** The share of the objective by which a long sum's rounding may raise it in a line search. */
  static final double SUM_ROUNDING = 1e-13;

  /** The Huber loss's damping starts well below reweighted least squares, and ends at rounding. */
  static final double MOST_DAMPING = 0.3;

  static final double LEAST_DAMPING = 1e-12;

  /** A Newton step below this share of a coefficient leaves its seventh digit alone. */
  static final double SETTLED = 5e-8;

  /** Steps at an optimal value that fail to halve, before they count as rounding noise. */
  static final int PATIENCE = 3;

  /**
   * A coefficient is 0 but for rounding if its term, with its step, is below this share of all
   * terms of the predictions. That is rounding at a condition number of 1e8.
   */
  static final double NEGLIGIBLE_TERM = 1e-8;

  /** The ridge, relative to the diagonal: just above the rounding of a Cholesky factorisation. */
  static final double RIDGE = 1e-13;

  /** A hundred times the ridge. Above this pivot the ridge is only a matter of rounding. */
  static final double LEAST_EXACT_PIVOT = 1e-11;

  /** Sums about an origin within four standard deviations cost the scatter about four bits. */
  static final double MOST_CANCELLATION = 16;

  /**
   * One repeat finds the mean to rounding, and the next finds a constant column's value exactly.
   */
  static final int MOST_REPEATS = 3;

  // Newton-CG.

  /** Several times the all-reduces that columns as uneven as the words of a text take. */
  static final int MOST_SUMS = 500;

  /** An exponential loss may overflow at a whole step, so a failed step is cut by much. */
  static final double BACKTRACK = 0.25;

  /** A step so short that backtracking has failed. */
  static final double LEAST_CG_STEP_LENGTH = 1e-20;

  /** The share of the residual that a step leaves at most; it falls as the gradient does. */
  static final double MOST_FORCING = 0.1;

  /** That share under l1. The working set changes, so a closer solution would be wasted. */
  static final double LASSO_FORCING = 0.3;

  /** Under l1 the damping starts at 1. It falls after a whole step, and rises after any other. */
  static final double DAMPING_FALL = 3;

  static final double DAMPING_RISE = 4;

  /** From six digits on, a verdict would vouch for each coefficient and not only for their norm. */
  static final int MOST_CG_DIGITS = 5;

  /** The search goes on for so many more digits than it claims, which small coefficients need. */
  static final int GUARD_DIGITS = 2;

  private NewtonTolerances() {}
}
