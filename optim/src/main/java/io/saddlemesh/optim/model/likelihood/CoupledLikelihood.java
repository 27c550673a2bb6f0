package io.saddlemesh.optim.model.likelihood;

import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.model.sums.InferenceSums;

/**
 * A negative log-likelihood of the form Σ weight·(log Σ_{j in a set} c_j·e^(z_j) − z_observed), in
 * scores z that are linear in the variables.
 */
public interface CoupledLikelihood {
  CentredRows rows();

  int dimension();

  /** Every score, without its offset. */
  double[] scores(double[] x);

  /** The gradient in the variables, given that in the scores. */
  double[] transposeTimes(double[] slopes);

  /** The sum of the sizes of the terms in a score. */
  double size(int score, double[] x);

  double value(double[] x);

  double[] gradient(double[] x);

  /** The lower triangle of the Hessian, or else a diagonal of about its size. */
  double[] hessian(double[] x, boolean full);

  /** The greatest difference that a step makes between two scores of one set. */
  double spread(double[] step);

  /**
   * Pairs of scores, such that the loss never rises along a direction exactly if in no pair the
   * second gains on the first.
   */
  Contrasts contrasts();

  /** Adds the gradient, the information and the meat at x. */
  void addTo(InferenceSums sums, double[] x, double[] centre);
}
