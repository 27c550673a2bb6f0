package io.saddlemesh.optim.model;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.Loss;
import io.saddlemesh.optim.model.penalty.FactoredMetric;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.problem.ProxStep;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A model's local solve, by coordinate ascent on one dual α for each row, kept from call to call.
 *
 * <p>Any α gives a point, the minimiser with each loss replaced by its tangent of slope α. The
 * rows' Fenchel gaps at that point add up to the duality gap, which is the certified ε. A row's
 * case weight multiplies its tangent, and is no part of its α.
 */
final class DualCoordinateAscent implements LocalLoss.Solver {
  /** Bounds one solve. The duals are kept, so the next solve goes on from there. */
  private static final int MOST_SWEEPS = 200;

  /** Rows are shuffled in runs of at most this length, of which there are at least FEWEST_RUNS. */
  private static final int LONGEST_RUN = 16;

  private static final int FEWEST_RUNS = 640;

  /** A few units in the last place. */
  private static final double ROUNDING = 1e-15;

  private final CentredRows rows;
  private final Loss loss;
  private final Penalty penalty;
  private final int features;
  private final double[] alpha;
  private double[] combined;
  private double[] coefficients;
  private long sweeps;
  private @Nullable FactoredMetric cached;

  DualCoordinateAscent(CentredRows rows, Loss loss, Penalty penalty) {
    this.rows = rows;
    this.loss = loss;
    this.penalty = penalty;
    features = rows.features;
    alpha = new double[rows.count];
    combined = new double[features + 1];
    coefficients = new double[features];
    penalty.project(coefficients);
  }

  @Override
  public long passes() {
    return sweeps;
  }

  @Override
  public ProxStep solve(Metric metric, double[] linear, double[] centre, double budget) {
    FactoredMetric factored = cached;
    if (factored == null || !factored.metric.equals(metric)) {
      factored = new FactoredMetric(metric, rows, penalty);
      cached = factored;
    }
    return new Solve(factored, linear, centre).toBudget(budget);
  }

  /** One call, in the coordinates w and level = b + meanᵀw. */
  private final class Solve {
    private final FactoredMetric factored;
    private final double[] linear;
    private final double interceptLinear;
    private final double[] centre;
    private final double centreLevel;
    private final double[] reducedLinear = new double[features];
    private double[] z = {};
    private double level;

    Solve(FactoredMetric factored, double[] linear, double[] centre) {
      this.factored = factored;
      this.linear = linear;
      this.centre = centre;
      interceptLinear = rows.intercept ? linear[features] : 0;
      centreLevel = rows.intercept ? centre[features] + Vectors.dot(factored.mean, centre) : 0;
    }

    ProxStep toBudget(double budget) {
      recoverPrimal();
      double gap;
      int done = 0;
      int[] moving = {};
      do {
        // Rows at the ends of their ranges seldom move, so every other pass is spent on the rest.
        boolean focused = moving.length > 0 && 2 * moving.length < rows.count && done % 2 == 1;
        int[] moved = sweep(focused ? repeated(moving) : shuffled());
        moving = focused ? moving : moved;
        recoverPrimal();
        gap = gap();
      } while (moving.length > 0
          && !(gap <= budget && Double.isFinite(gap))
          && ++done < MOST_SWEEPS);
      return step(gap);
    }

    /** Finds the point that belongs to the duals. */
    private void recoverPrimal() {
      double total = combined[features];
      for (int j = 0; j < features; j++) {
        reducedLinear[j] =
            linear[j]
                - factored.mean[j] * interceptLinear
                + combined[j]
                - factored.offset[j] * total;
      }
      coefficients = factored.quadratic.minimise(reducedLinear, centre, coefficients);
      level = centreLevel - (interceptLinear + total) * factored.inverseMass;
    }

    /**
     * Takes a step for each row in the order, and returns those that moved by more than rounding.
     */
    private int[] sweep(int[] order) {
      double[] w = coefficients.clone();

      double base = level - Vectors.dot(factored.offset, w);
      double size = Math.abs(level) + Math.abs(base);
      double dualChange = 0; // the true coefficients are w + dualChange·K·offset
      int moved = 0;
      for (int r : order) {
        double weight = rows.weight(r);
        double q = weight * factored.leverage[r];
        double part = rows.dot(r, w);
        double now = rows.details.withOffset(r, part + dualChange * factored.alongOffset[r] + base);
        double next = loss.implicitSlope(now + q * alpha[r], q, rows.targets[r], now);
        double change = weight * (next - alpha[r]);
        if (change != 0) {
          factored.quadratic.addInverseTimesRow(w, -change, rows, r);
          dualChange += change;
          base += change * (factored.alongOffset[r] - factored.offsetNorm - factored.inverseMass);
          if (Math.abs(factored.leverage[r] * change)
              > ROUNDING * (size + Math.abs(part) + Math.abs(q * next))) {
            order[moved++] = r;
          }
          alpha[r] = next;
        }
      }
      combined = rows.combine(rows.details.weighted(alpha));
      sweeps++;
      return Arrays.copyOf(order, moved);
    }

    private double gap() {
      z = new double[rows.count];
      double base = level - Vectors.dot(factored.offset, coefficients);
      double gap = 0;
      for (int r = 0; r < z.length; r++) {
        z[r] = rows.details.withOffset(r, rows.dot(r, coefficients) + base);
        gap += rows.weight(r) * loss.gap(z[r], alpha[r], rows.targets[r]);
      }
      return gap;
    }

    private ProxStep step(double gap) {
      double[] slope = rows.gradient(combined);
      double[] x = Arrays.copyOf(coefficients, slope.length);
      if (rows.intercept) {
        x[features] = level - Vectors.dot(factored.mean, coefficients);
      }
      addPenaltySlope(slope);
      double value = penalty.value(x);
      for (int r = 0; r < z.length; r++) {
        value += rows.weight(r) * loss.value(z[r], rows.targets[r]);
      }
      return new ProxStep(x, value, slope, gap);
    }

    /** Adds the subgradient of the penalty that makes the coefficients stationary. */
    private void addPenaltySlope(double[] slope) {
      if (!penalty.kinked()) {
        for (int j = 0; j < features; j++) {
          slope[j] += penalty.l2() * coefficients[j];
        }
        return;
      }
      double[] metricGradient = factored.quadratic.times(Vectors.minus(coefficients, centre));
      for (int j = 0; j < features; j++) {
        slope[j] += penalty.slopeNear(j, coefficients[j], -reducedLinear[j] - metricGradient[j]);
      }
    }
  }

  /** Some rows, drawn as often as there are rows in all. */
  private int[] repeated(int[] some) {
    int[] order = shuffled();
    for (int k = 0; k < order.length; k++) {
      order[k] = some[order[k] % some.length];
    }
    return order;
  }

  /**
   * The rows in an order that depends only on the number of the sweep. Many rows are shuffled in
   * short runs, which memory delivers faster.
   */
  private int[] shuffled() {
    int length = Math.min(LONGEST_RUN, 1 + rows.count / FEWEST_RUNS);
    SplittableRandom random = new SplittableRandom(sweeps);
    int[] runs = new int[(rows.count + length - 1) / length];
    for (int k = 0; k < runs.length; k++) {
      int other = random.nextInt(k + 1);
      runs[k] = runs[other];
      runs[other] = k;
    }
    int[] order = new int[rows.count];
    int filled = 0;
    for (int run : runs) {
      for (int r = run * length; r < Math.min(rows.count, (run + 1) * length); r++) {
        order[filled++] = r;
      }
    }
    return order;
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(alpha);
    out.putDoubles(combined);
    out.putDoubles(coefficients);
    out.putLong(sweeps);
  }

  @Override
  public void restore(StateReader in) {
    in.getDoubles(alpha);
    combined = in.getDoubles();
    coefficients = in.getDoubles();
    sweeps = in.getLong();
  }
}
