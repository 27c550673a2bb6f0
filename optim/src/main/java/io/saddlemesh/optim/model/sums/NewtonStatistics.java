package io.saddlemesh.optim.model.sums;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.List;

/**
 * What some agents' rows say about a {@link TrialPoint}.
 *
 * @param sums the figures that {@link Sum} names
 * @param lineValues the base point's loss at each of {@link #STEP_FRACTIONS} times the trial's step
 * @param moments the Hessian of the loss
 * @param gradient Σ slope·(row − mean), followed by Σ slope
 */
@SuppressWarnings("EnumOrdinal") // The sums are in an array.
public record NewtonStatistics(
    double[] sums, double[] lineValues, Moments moments, double[] gradient) {
  public static final List<Double> STEP_FRACTIONS = List.of(1.0, 0.6, 0.35, 0.2, 0.08, 0.02);

  /** The figures that are added up over rows. */
  public enum Sum {
    LOSS,

    /** The duality gap, by the duals that the Newton step predicted. */
    GAP,
    /** How much of the gap the rounding of predictions could explain. */
    GAP_ROUNDING,
    /** How much of the loss it could. */
    LOSS_ROUNDING
  }

  public double get(Sum sum) {
    return sums[sum.ordinal()];
  }

  public NewtonStatistics plus(NewtonStatistics other) {
    Moments both = moments.plus(other.moments);
    return new NewtonStatistics(
        Vectors.plus(sums, 1, other.sums),
        Vectors.plus(lineValues, 1, other.lineValues),
        both,
        Vectors.plus(gradientAbout(both.mean()), 1, other.gradientAbout(both.mean())));
  }

  private double[] gradientAbout(double[] mean) {
    return moved(gradient, moments.mean(), mean);
  }

  /** Turns a gradient about one point into the gradient about another. */
  public static double[] moved(double[] gradient, double[] from, double[] to) {
    double[] moved = gradient.clone();
    for (int j = 0; j < from.length; j++) {
      moved[j] += gradient[from.length] * (from[j] - to[j]);
    }
    return moved;
  }
}
