package io.saddlemesh.optim.model;

import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The standard errors and summary statistics of a fit, or why there are none.
 *
 * @param covariance of the estimates; empty if there is an obstacle
 * @param figures those that {@link Figure} names; NaN where the model has no such thing
 * @param culprits groups of the variables that the obstacle concerns; without one, those whose rows
 *     are fitted exactly, so that their robust errors are too small
 */
@SuppressWarnings("EnumOrdinal") // The values are in an array.
public record FitStatistics(
    Obstacle obstacle, double[][] covariance, double[] figures, List<int[]> culprits) {
  /** Why standard errors would mislead. */
  public enum Obstacle {
    NONE,
    /** The one group holds the variables that lie on a bound. */
    ACTIVE_BOUND,
    /**
     * In each group, the first variable's column is a combination of the others' and a constant.
     */
    COLLINEAR,
    /** No residual degree of freedom is left. */
    TOO_FEW_ROWS,
    /** The residuals are rounding errors, so they tell nothing of the dispersion. */
    PERFECT_FIT,
    /** A Newton step from x is not small beside the standard errors. */
    IMPRECISE
  }

  public enum Figure {
    ROWS,
    DROPPED,
    EVENTS,
    DEVIANCE,
    RESIDUAL_DF,
    DISPERSION,
    LOG_LIKELIHOOD,
    AIC,
    /** The least share of a column's information that the columns before it leave. */
    LEAST_PIVOT
  }

  static FitStatistics refused(Obstacle obstacle, List<int[]> culprits) {
    return new FitStatistics(
        obstacle, new double[0][], Vectors.filled(Figure.values().length, Double.NaN), culprits);
  }

  /** Whether the columns are so nearly collinear that a {@link ColumnBasis} may do better. */
  public boolean isIllConditioned() {
    return obstacle == Obstacle.COLLINEAR || get(Figure.LEAST_PIVOT) < ColumnBasis.NEARLY_COLLINEAR;
  }

  /** The statistics of a linear function of the estimates. */
  FitStatistics mapped(UnaryOperator<double[]> linear) {
    double[][] half = Arrays.stream(covariance).map(linear).toArray(double[][]::new);
    double[][] whole = new double[half.length][];
    Arrays.setAll(
        whole, j -> linear.apply(Arrays.stream(half).mapToDouble(row -> row[j]).toArray()));
    return new FitStatistics(obstacle, whole, figures, culprits);
  }

  public double[] errors() {
    return errorsOf(covariance);
  }

  /** The square roots of a covariance matrix's diagonal. */
  public static double[] errorsOf(double[][] covariance) {
    return IntStream.range(0, covariance.length)
        .mapToDouble(j -> Math.sqrt(Math.max(0, covariance[j][j])))
        .toArray();
  }

  public double get(Figure statistic) {
    return figures[statistic.ordinal()];
  }
}
