package io.saddlemesh.optim.model.sums;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.model.rows.CentredRows;
import java.util.Arrays;

/** One agent's side of Newton-CG: sums over its rows, none larger than x. */
public final class HessianProducts implements RecordState<HessianProducts.State> {
  private final CentredRows rows;
  private final Loss loss;
  private final Runnable countPass;

  /** The Frobenius norm of the rows, with the intercept's column. */
  private final double size;

  // At the latest trial point: each row's prediction and weighted curvature.
  private double[] predictions = {};
  private double[] curvatures = {};

  /** What the next products refer to. */
  public record State(double[] predictions, double[] curvatures) {}

  /**
   * The loss at a trial point, as sums. With h a row's weighted curvature:
   *
   * @param unsuitable the number of agents whose problem does not suit the method
   * @param rounding a bound on the norm of the gradient's rounding error
   * @param mass Σh; 0 without an intercept
   * @param columns Σh·a, as long as x; 0 without an intercept
   * @param squares Σh·a², as long as x
   */
  public record Local(
      long unsuitable,
      double value,
      double rounding,
      double[] gradient,
      double mass,
      double[] columns,
      double[] squares) {
    public static Local unsuitable(int dimension) {
      double[] zeros = new double[dimension];
      return new Local(1, 0, 0, zeros, 0, zeros, zeros);
    }
  }

  public HessianProducts(CentredRows rows, Loss loss, Runnable countPass) {
    this.rows = rows;
    this.loss = loss;
    this.countPass = countPass;
    size = Math.sqrt(rows.sumOfSquares() + rows.count);
  }

  /** Measures the loss at x, to which later calls refer. */
  public Local measure(double[] x) {
    countPass.run();
    predictions = rows.scores(x);
    curvatures = new double[rows.count];
    double[] slopes = new double[rows.count];
    double value = 0;
    for (int r = 0; r < rows.count; r++) {
      value += rows.weight(r) * loss.value(predictions[r], rows.targets[r]);
      slopes[r] = rows.weight(r) * loss.slope(predictions[r], rows.targets[r]);
      curvatures[r] = rows.weight(r) * loss.curvature(predictions[r], rows.targets[r]);
    }
    // By Cauchy and Schwarz, the terms of the gradient add up to no more than size·‖slopes‖.
    double rounding = Vectors.ROUNDING * size * Vectors.norm(slopes);
    Moments moments = rows.moments(curvatures, false);
    double[] columns = Arrays.copyOf(Vectors.times(moments.mass(), moments.mean()), x.length);
    double[] squares = new double[x.length];
    for (int j = 0; j < rows.features; j++) {
      squares[j] = moments.entry(j, j) + columns[j] * moments.mean()[j];
    }
    return new Local(
        0, value, rounding, rows.transposeTimes(slopes), moments.mass(), columns, squares);
  }

  /** The loss's Hessian times a direction, in one pass that reads each row once. */
  public double[] times(double[] direction) {
    countPass.run();
    double base = rows.base(direction);
    double[] sum = new double[rows.features + 1];
    for (int r = 0; r < rows.count; r++) {
      double factor = curvatures[r] * (rows.dot(r, direction) + base);
      rows.addTo(sum, factor, r);
      sum[rows.features] += factor;
    }
    return rows.gradient(sum);
  }

  /** The rows' Fenchel gaps at the slopes scale·(ℓ′ + shift·ℓ″). */
  public double fenchelGap(double shift, double scale) {
    double gap = 0;
    for (int r = 0; r < rows.count; r++) {
      double z = predictions[r];
      double y = rows.targets[r];
      double slope = scale * (loss.slope(z, y) + shift * loss.curvature(z, y));
      gap += rows.weight(r) * loss.gap(z, slope, y);
    }
    return gap;
  }

  @Override
  public State state() {
    return new State(predictions, curvatures);
  }

  @Override
  public void resume(State state) {
    predictions = state.predictions();
    curvatures = state.curvatures();
  }
}
