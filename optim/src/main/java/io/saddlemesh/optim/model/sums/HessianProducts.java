package io.saddlemesh.optim.model.sums;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.model.NewtonCgSearch;
import io.saddlemesh.optim.model.rows.CentredRows;
import java.util.Arrays;

/** One agent's side of a {@link NewtonCgSearch}: sums over its rows, none larger than x. */
public final class HessianProducts implements Stateful {
  private final CentredRows rows;
  private final Loss loss;
  private final Runnable countPass;

  /** The Frobenius norm of the rows, with the intercept's column. */
  private final double size;

  // At the latest trial point: each row's prediction and weighted curvature.
  private double[] predictions = {};
  private double[] curvatures = {};

  /**
   * The loss at a trial point.
   *
   * @param rounding a bound on the norm of the gradient's rounding error
   * @param moments of the rows, weighted by their curvatures, with the scatter's diagonal alone
   */
  public record Local(double value, double rounding, double[] gradient, Moments moments) {
    public static Local of(double[][] parts) {
      return new Local(
          parts[0][0],
          parts[0][1],
          parts[1],
          Moments.of(Arrays.copyOfRange(parts, 2, parts.length)));
    }

    public double[][] parts() {
      double[][] own = moments.parts();
      return new double[][] {{value, rounding}, gradient, own[0], own[1], own[2], own[3]};
    }

    public Local plus(Local other) {
      return new Local(
          value + other.value,
          rounding + other.rounding,
          Vectors.plus(gradient, 1, other.gradient),
          moments.plus(other.moments));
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
    return new Local(value, rounding, rows.transposeTimes(slopes), rows.moments(curvatures, false));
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

  /** The rows' Fenchel gaps at the slopes ℓ′ + shift·ℓ″. */
  public double fenchelGap(double shift) {
    double gap = 0;
    for (int r = 0; r < rows.count; r++) {
      double z = predictions[r];
      double y = rows.targets[r];
      gap += rows.weight(r) * loss.gap(z, loss.slope(z, y) + shift * loss.curvature(z, y), y);
    }
    return gap;
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(predictions);
    out.putDoubles(curvatures);
  }

  @Override
  public void restore(StateReader in) {
    predictions = in.getDoubles();
    curvatures = in.getDoubles();
  }
}
