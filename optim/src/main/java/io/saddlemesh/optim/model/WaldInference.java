package io.saddlemesh.optim.model;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.loss.ModelLoss;
import io.saddlemesh.optim.model.FitStatistics.Obstacle;
import io.saddlemesh.optim.model.penalty.ColumnShift;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.sums.InferenceSums;
import io.saddlemesh.optim.model.sums.InferenceSums.Figure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Standard errors from the pooled information I and meat M. With B = I + l2 on the coefficients,
 *
 * <pre>
 * classical:  V = φ·B⁻¹,  φ = Pearson/(rows − df), or 1      (McCullagh and Nelder, 1989)
 * robust:     V = B⁻¹·M·B⁻¹                                  (Huber, 1967; White, 1980)</pre>
 *
 * The degrees of freedom df = trace(B⁻¹I) are the number of variables unless there is a penalty.
 * The sums are about a centre, so an intercept is their last variable less centreᵀw, where the
 * centre includes the shift of the rows.
 */
record WaldInference(
    ModelSpec spec,
    Penalty penalty,
    double[] x,
    double[] centre,
    ColumnShift shift,
    InferenceSums total) {
  /** The most that a Newton step from x may be, in standard errors. */
  private static final double LONGEST_STEP = 0.01;

  /** Residuals below this share of the terms of their predictions are a few dozen roundings. */
  private static final double EXACT = 1e-14;

  /** Fewer residual degrees of freedom than this are rounding. */
  private static final double LEAST_DF = 1e-6;

  /** Squared residuals below this share of the others' are only the error that is left in x. */
  private static final double NO_RESIDUAL = 1e-11;

  FitStatistics statistics() {
    int[] bounded =
        IntStream.range(0, penalty.features())
            .filter(j -> x[j] <= penalty.lower()[j] || x[j] >= penalty.upper()[j])
            .toArray();
    if (bounded.length > 0) {
      return FitStatistics.refused(Obstacle.ACTIVE_BOUND, List.of(bounded));
    }
    double[][] matrix = Moments.square(total.information(), x.length);
    double[] gradient = total.gradient().clone();
    for (int j = 0; j < penalty.features(); j++) {
      matrix[j][j] += penalty.l2At(j);
      gradient[j] += penalty.l2At(j) * x[j];
    }
    SweptMatrix bread = new SweptMatrix(matrix, interceptsFirst());
    double rows = total.get(Figure.ROWS);
    if (!bread.dependencies().isEmpty()) {
      return rows < width()
          ? FitStatistics.refused(Obstacle.TOO_FEW_ROWS, List.of())
          : FitStatistics.refused(
              Obstacle.COLLINEAR,
              bread.dependencies().stream().map(this::withoutIntercepts).toList());
    }
    double[][] meat = total.isRobust() ? Moments.square(total.meat(), x.length) : new double[0][];
    double[][] covariance = new double[x.length][x.length];
    double[][] sides = new double[x.length][];
    double df = x.length;
    for (int j = 0; j < x.length; j++) {
      double[] contrast = contrast(j);
      double[] column = bread.solve(contrast);
      sides[j] = total.isRobust() ? times(meat, column) : contrast;
      for (int k = 0; k <= j; k++) {
        covariance[j][k] = Vectors.dot(sides[k], column);
        covariance[k][j] = covariance[j][k];
      }
      df -= j < penalty.features() ? penalty.l2At(j) * column[j] : 0;
    }
    ModelLoss loss = spec.loss();
    Obstacle obstacle = obstacle(rows - df, Vectors.dot(gradient, bread.solve(gradient)));
    if (obstacle != Obstacle.NONE) {
      return FitStatistics.refused(obstacle, List.of());
    }
    double dispersion = loss.hasDispersion() ? total.get(Figure.PEARSON) / (rows - df) : Double.NaN;
    double scale = loss.hasDispersion() && !total.isRobust() ? dispersion : 1;
    Arrays.setAll(covariance, j -> Vectors.times(scale, covariance[j]));
    return new FitStatistics(
        Obstacle.NONE,
        covariance,
        figures(df, dispersion, bread.leastPivot()),
        total.isRobust() && penalty.l2() == 0 ? fittedExactly(meat) : List.of());
  }

  /** The groups of variables in which the meat is singular, since their rows have no residuals. */
  private List<int[]> fittedExactly(double[][] meat) {
    double[] ratios = new double[x.length];
    Arrays.setAll(ratios, j -> meat[j][j] / total.information()[Moments.index(j, j)]);
    double least = NO_RESIDUAL * Arrays.stream(ratios).max().orElse(0);
    IntStream.range(0, x.length).filter(j -> ratios[j] < least).forEach(j -> meat[j][j] = 0);
    return new SweptMatrix(meat, interceptsFirst())
        .dependencies().stream().map(this::withoutIntercepts).toList();
  }

  /**
   * Takes the squared Newton decrement, which at a dispersion of 1 is in squared standard errors.
   */
  private Obstacle obstacle(double residualDf, double decrement) {
    ModelLoss loss = spec.loss();
    if (loss instanceof Loss
        && residualDf < LEAST_DF
        && (loss.hasDispersion() || total.isRobust())) {
      return Obstacle.TOO_FEW_ROWS;
    }
    if (loss.hasDispersion()) {
      return total.get(Figure.PEARSON) <= EXACT * EXACT * squaredTerms()
          ? Obstacle.PERFECT_FIT
          : Obstacle.NONE;
    }
    // The mean deviance allows for weights so large that the rounding of x exceeds the errors.
    double allowed =
        LONGEST_STEP
            * LONGEST_STEP
            * Math.max(1, total.get(Figure.DEVIANCE) / total.get(Figure.ROWS));
    return !loss.hasLikelihood() || decrement <= allowed ? Obstacle.NONE : Obstacle.IMPRECISE;
  }

  /** The weighted sum of the squared terms of all predictions, which sets their rounding. */
  private double squaredTerms() {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      double offset = j < centre.length ? centre[j] * centre[j] * total.get(Figure.WEIGHT) : 0;
      sum += x[j] * x[j] * (total.information()[Moments.index(j, j)] + offset);
    }
    return sum;
  }

  /** In the order of {@link FitStatistics.Figure}. */
  private double[] figures(double df, double dispersion, double leastPivot) {
    ModelLoss loss = spec.loss();
    double rows = total.get(Figure.ROWS);
    double deviance = loss.hasLikelihood() ? total.get(Figure.DEVIANCE) : Double.NaN;
    double logLikelihood =
        loss.logLikelihood(
            new ModelLoss.Totals(
                rows, total.get(Figure.WEIGHT), deviance, total.get(Figure.CONSTANT)));
    return new double[] {
      rows,
      total.get(Figure.DROPPED),
      loss == CoupledLoss.COX ? total.get(Figure.EVENTS) : Double.NaN,
      deviance,
      loss instanceof Loss ? rows - df : Double.NaN,
      dispersion,
      logLikelihood,
      2 * (df + (loss.hasDispersion() ? 1 : 0) - logLikelihood),
      leastPivot
    };
  }

  private int width() {
    return centre.length + (spec.intercept() ? 1 : 0);
  }

  private boolean isIntercept(int j) {
    return j % width() == centre.length;
  }

  /**
   * Whether an intercept takes part in a dependency depends on the centre, so it is never named.
   */
  private int[] withoutIntercepts(int[] group) {
    return Arrays.stream(group).filter(j -> j == group[0] || !isIntercept(j)).toArray();
  }

  private int[] interceptsFirst() {
    return IntStream.concat(
            IntStream.range(0, x.length).filter(this::isIntercept),
            IntStream.range(0, x.length).filter(j -> !isIntercept(j)))
        .toArray();
  }

  /** A variable as a combination of the centred ones. */
  private double[] contrast(int j) {
    double[] contrast = new double[x.length];
    contrast[j] = 1;
    for (int k = 0; k < centre.length && isIntercept(j); k++) {
      contrast[j - centre.length + k] = -centre[k] - shift.of(k);
    }
    return contrast;
  }

  private static double[] times(double[][] matrix, double[] u) {
    return Arrays.stream(matrix).mapToDouble(row -> Vectors.dot(row, u)).toArray();
  }
}
