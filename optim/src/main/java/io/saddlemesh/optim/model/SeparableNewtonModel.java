package io.saddlemesh.optim.model;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import io.saddlemesh.optim.model.sums.NewtonStatistics.Sum;
import io.saddlemesh.optim.model.sums.TrialPoint;
import org.jspecify.annotations.Nullable;

/**
 * One agent's side of a Newton search, for a loss of each row's one prediction.
 *
 * <p>A whole Newton step predicts a slope α for every row, and those slopes balance the penalty
 * exactly. So they are feasible for the dual problem if each lies in its loss's range, and the sum
 * of the rows' Fenchel gaps then bounds the distance to the optimal value.
 */
@SuppressWarnings("EnumOrdinal") // Messages are arrays of numbers.
final class SeparableNewtonModel
    implements LocalNewtonModel, RecordState<SeparableNewtonModel.State> {
  /** Two roundings of a prediction. */
  private static final double ROUNDING = 4e-16;

  /** A slope so small that the rounding of a sum of slopes hides it. */
  private static final double NEGLIGIBLE_SLOPE = 1e-18;

  /** What an {@link Expansion} is made from. */
  record Point(double[] x, double damping, double[] estimates) {}

  record State(@Nullable Point base, @Nullable Point latest) {}

  private final CentredRows rows;
  private final Loss loss;
  private final Runnable countPass;
  private @Nullable Expansion base;
  private @Nullable Expansion latest;

  SeparableNewtonModel(CentredRows rows, Loss loss, Runnable countPass) {
    this.countPass = countPass;
    this.rows = rows;
    this.loss = loss;
  }

  /** The rows' losses to second order about a point. */
  private final class Expansion {
    final double[] x;
    final double damping;
    final double[] estimates;

    final double[] z;
    final double[] slopes = new double[rows.count];
    final double[] weights = new double[rows.count];

    Expansion(double[] x, double damping, double[] estimates) {
      this.x = x;
      this.damping = damping;
      this.estimates = estimates;

      z = rows.scores(x);
      for (int r = 0; r < z.length; r++) {
        slopes[r] = loss.slope(z[r], rows.targets[r]);
        weights[r] = loss.newtonWeight(z[r], rows.targets[r], damping, estimates[r]);
      }
    }

    double slopeAfter(int row, double change) {
      return slopes[row] + weights[row] * change;
    }

    double valueAt(double[] predictions) {
      double sum = 0;
      for (int r = 0; r < predictions.length; r++) {
        sum += rows.weight(r) * loss.value(predictions[r], rows.targets[r]);
      }
      return sum;
    }
  }

  @Override
  public NewtonStatistics measure(TrialPoint trial) {
    countPass.run();
    base = trial.rebased() ? latest : base;
    Expansion from = base;
    double[] changes = from == null ? new double[0] : rows.predict(trial.step());
    Expansion here =
        new Expansion(trial.x(), trial.damping(), estimates(from, changes, trial.stepLength()));
    latest = here;

    double[] sums = sums(here);
    double[] lineValues = new double[NewtonStatistics.STEP_FRACTIONS.size()];
    sums[Sum.GAP.ordinal()] = Double.POSITIVE_INFINITY;
    if (from != null) {
      lineValues[0] = sums[Sum.LOSS.ordinal()];
      for (int k = 1; k < lineValues.length; k++) {
        lineValues[k] =
            from.valueAt(
                Vectors.plus(
                    from.z, trial.stepLength() * NewtonStatistics.STEP_FRACTIONS.get(k), changes));
      }
      if (trial.stepLength() == 1) {
        sums[Sum.GAP.ordinal()] = gap(from, changes, here.z);
      }
    }
    Moments moments = rows.moments(rows.details.weighted(here.weights), true);
    double[] gradient =
        NewtonStatistics.moved(
            rows.combine(rows.details.weighted(here.slopes)), rows.origin, moments.mean());
    return new NewtonStatistics(sums, lineValues, moments, gradient);
  }

  private double[] estimates(@Nullable Expansion from, double[] changes, double stepLength) {
    double[] estimates = new double[rows.count];
    for (int r = 0; from != null && r < estimates.length; r++) {
      double change = from.slopeAfter(r, changes[r]) - from.estimates[r];
      estimates[r] =
          loss.nextEstimate(
              from.estimates[r], from.estimates[r] + stepLength * change, rows.targets[r]);
    }
    return estimates;
  }

  private double gap(Expansion from, double[] changes, double[] z) {
    double gap = 0;
    for (int r = 0; r < z.length; r++) {
      double alpha = from.slopeAfter(r, changes[r]);
      if (Math.abs(changes[r]) <= loss.trustedChange()) {
        gap += rows.weight(r) * loss.gap(z[r], alpha, rows.targets[r]);
      } else if (Math.abs(alpha) + Math.abs(from.slopes[r]) < NEGLIGIBLE_SLOPE) {
        gap += rows.weight(r) * loss.gap(z[r], 0, rows.targets[r]);
      } else {
        return Double.POSITIVE_INFINITY;
      }
    }
    return gap;
  }

  private double[] sums(Expansion here) {
    double size = rows.intercept ? Math.abs(here.x[rows.features]) : 0;
    for (int j = 0; j < rows.features; j++) {
      size += Math.abs(here.x[j] * rows.origin[j]);
    }
    boolean canFitExactly = loss.isPiecewiseQuadratic();
    double[] sums = new double[Sum.values().length];
    for (int r = 0; r < rows.count; r++) {
      double z = here.z[r];
      double y = rows.targets[r];
      double weight = rows.weight(r);
      double value = weight * loss.value(z, y);
      double error = ROUNDING * (size + Math.abs(z) + (canFitExactly ? Math.abs(y) : 0));
      sums[Sum.LOSS.ordinal()] += value;
      sums[Sum.LOSS_ROUNDING.ordinal()] += weight * Math.abs(here.slopes[r]) * error;
      if (canFitExactly) {
        sums[Sum.GAP_ROUNDING.ordinal()] +=
            weight * loss.gap(z + error, loss.slope(z - error, y), y);
      }
    }

    return sums;
  }

  @Override
  public double[] base() {
    return requireNonNull(base).x;
  }

  @Override
  public State state() {
    return new State(point(base), point(latest));
  }

  private static @Nullable Point point(@Nullable Expansion at) {
    return at == null ? null : new Point(at.x, at.damping, at.estimates);
  }

  @Override
  public void resume(State state) {
    base = expansion(state.base());
    latest = expansion(state.latest());
  }

  private @Nullable Expansion expansion(@Nullable Point at) {
    return at == null ? null : new Expansion(at.x(), at.damping(), at.estimates());
  }
}
