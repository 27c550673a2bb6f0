package io.saddlemesh.optim.model.sums;

import io.saddlemesh.optim.linalg.Moments;

/**
 * All that standard errors need from some agents' rows. Every entry is a sum over rows, so the sums
 * of two groups of agents add up entry by entry. Features are measured from a centre that all
 * agents share, and matrices are lower triangles.
 *
 * @param figures those that {@link Figure} names
 * @param information the expected information at a dispersion of 1
 * @param meat Σ ggᵀ over the rows' weighted gradients g; empty for classical errors
 */
@SuppressWarnings("EnumOrdinal") // The sums are in an array.
public record InferenceSums(
    double[] figures, double[] gradient, double[] information, double[] meat) {
  public enum Figure {
    ROWS,
    DROPPED,
    EVENTS,
    WEIGHT,
    DEVIANCE,
    PEARSON,
    /** The part of the log-likelihood that the deviance lacks. */
    CONSTANT,
    /** The number of agents with a case weight that is not whole. */
    FRACTIONAL
  }

  public static InferenceSums zero(int dimension, boolean robust) {
    int triangle = Moments.index(dimension, 0);
    return new InferenceSums(
        new double[Figure.values().length],
        new double[dimension],
        new double[triangle],
        new double[robust ? triangle : 0]);
  }

  public boolean isRobust() {
    return meat.length > 0;
  }

  public double get(Figure sum) {
    return figures[sum.ordinal()];
  }

  public void add(Figure sum, double value) {
    figures[sum.ordinal()] += value;
  }
}
