package io.saddlemesh.optim.conic.check;

import io.saddlemesh.optim.linalg.Precision;

/**
 * The tolerances and limits of the interior-point method. An error is relative to the sizes of the
 * terms in its row or column (see {@link BackwardError}), so each holds in any units. The user's
 * {@code stop.tolerance} bounds only the duality gap.
 */
public final class Tolerances {
  // When a point is optimal.

  /** The error aimed at. It leaves six digits in x up to a condition number of ten million. */
  public static final double TARGET_ERROR = 1e-13;

  /** The most by which an answer may break a constraint. */
  public static final double FEASIBILITY = 2e-11;

  /** The largest error accepted. Without strict complementarity the error falls only like √μ. */
  public static final double ACCEPTABLE_ERROR = 1e-8;

  /**
   * How many times the other errors an angle in a second-order cone may be. The angle moves x along
   * the boundary, where it costs no feasibility and only its square in value.
   */
  public static final double ANGLE_ALLOWANCE = 10;

  /** The relative gap from which on steps may only centre, to mend those angles. */
  public static final double CENTRING_GAP = 1e-6;

  /** The relative step at which x has settled: it leaves the seventh digit alone. */
  public static final double SETTLED_STEP = 5e-8;

  /** An acceptable point is the answer after so many iterations without a fivefold gain. */
  public static final int PATIENCE = 12;

  /** The same, once the point has settled. */
  public static final int SHORT_PATIENCE = 3;

  /** Residuals or a τ below this have used up the digits that a verdict needs. */
  public static final double SPENT = 1e-12;

  /**
   * The least number of inequalities at which a row or column may be compared with its scale. With
   * so many, some guess at a vanishing entry is often wrong in every iteration. A smaller programme
   * is held to its own terms.
   */
  public static final int LARGE_PROGRAMME = 1_000;

  /**
   * The least number of inequalities at which the search does not wait for x to settle. So large a
   * programme has many optima, among which x may drift for a dozen costly iterations.
   */
  public static final int HUGE_PROGRAMME = 20_000;

  /** A large programme's point is not checked above this residual, a hundred times too much. */
  public static final double UNCHECKED_RESIDUAL = 100 * ACCEPTABLE_ERROR;

  // When a certificate proves that a problem is infeasible or unbounded.

  /** Its largest error: ten times what the regularisation leaves. */
  public static final double CERTIFICATE_ERROR = 1e-12;

  /** Its least margin. Sets that touch can seem this far apart once their data are rounded. */
  public static final double CERTIFICATE_MARGIN = 1e-13;

  /** Its least margin over its error. A solution that the error hid would be so much too large. */
  public static final double MARGIN_OVER_ERROR = 1e4;

  /** Below this τ, x or z has outgrown its scale, and feasibility is shown by a second solve. */
  public static final double TRUSTED_TAU = 1e-5;

  // When the method gives up.

  /** The most iterations of one solve: twice what the hardest problems of Netlib take. */
  public static final int MOST_ITERATIONS = 200;

  /** Below this τ, even data of mixed sizes are lost in the rounding of the iterates. */
  public static final double LEAST_TAU = 1e-24;

  /** A shorter step moves nothing. */
  public static final double LEAST_STEP = 1e-25;

  /** The least μ, as a share of the first. Slacks and multipliers are then below the least step. */
  public static final double LEAST_MU = LEAST_STEP * LEAST_STEP;

  // Steps.

  /** A step goes this share of the way to the boundary, and more after a long predictor. */
  public static final double LEAST_STEP_SHARE = 0.85;

  /** The largest share: no product s·z falls over a thousandfold, and strays from the others. */
  public static final double MOST_STEP_SHARE = 0.999;

  /** After a shorter predictor than this, its second-order term says little and is damped. */
  public static final double SHORT_PREDICTOR = 0.1;

  // The Newton system.

  /**
   * The regularisation of rows and variables in double-double precision, relative to their scales.
   * A step then misses an equation by this share of its size, while dependent equations that differ
   * by rounding move z by less than a hundredth.
   */
  private static final double FINE_REGULARISATION = 1e-13;

  /**
   * The same in doubles. A pivot can be as small beside its terms as the square of this, which must
   * stay well above their rounding of 1e-16.
   */
  private static final double COARSE_REGULARISATION = 1e-7;

  /** Doubles give way to double-double once the residuals are this many times μ's share of μ₀. */
  public static final double MOST_LAG = 1e5;

  /** They also give way below this τ, since a certificate needs the finer regularisation. */
  public static final double LEAST_TAU_IN_DOUBLES = 1e-3;

  /** A shorter step in doubles is not taken, and its direction is worked out again. */
  public static final double LEAST_STEP_IN_DOUBLES = 1e-3;

  private Tolerances() {}

  public static double regularisation(Precision precision) {
    return precision == Precision.DOUBLE ? COARSE_REGULARISATION : FINE_REGULARISATION;
  }
}
