package io.saddlemesh.optim.model.penalty;

import io.saddlemesh.optim.model.rows.CentredRows;

/** The penalty plus a quadratic ½‖w − centre‖²_M, for a positive definite M that is fixed. */
public sealed interface PenalisedQuadratic
    permits DiagonalPenalisedQuadratic, DensePenalisedQuadratic {
  /**
   * Minimises this plus linearᵀw, with exact zeros and bounds.
   *
   * @param guess a point within the bounds that has the likely zeros
   */
  double[] minimise(double[] linear, double[] centre, double[] guess);

  /** Returns M·u. */
  double[] times(double[] u);

  /** Returns K·u, where K = (M + l2·I)⁻¹ bounds how far a linear term moves the minimiser. */
  double[] inverseTimes(double[] u);

  /** Adds factor·K·row to w. */
  void addInverseTimesRow(double[] w, double factor, CentredRows rows, int row);

  /** Returns rowᵀ·K·row. */
  double leverage(CentredRows rows, int row);
}
