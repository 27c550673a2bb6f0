package io.saddlemesh.optim.term;

import io.saddlemesh.api.function.Cut;
import io.saddlemesh.api.function.InnerProblem;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.subproblem.PiecewiseQuadratic;
import java.util.Arrays;

/**
 * The most profitable schedule p within a generator's limits and |p[t+1] − p[t]| ≤ ramp, by the
 * primal-dual iteration of Chambolle and Pock.
 *
 * <p>The state is p, then a multiplier ν[t] on each change of power. Any multipliers bound the
 * profit from above, by that of an unramped unit at the prices x[t] + ν[t] − ν[t−1], plus
 * ramp·‖ν‖₁.
 */
record RampSchedule(Generator unit, double ramp) implements InnerProblem {
  @Override
  public double[] start(int periods) {
    double[] state = new double[2 * periods];
    Arrays.fill(state, 0, periods, (unit.profit().min() + unit.profit().max()) / 2);
    return state;
  }

  @Override
  public void improve(double[] x, double[] state) {
    PiecewiseQuadratic profit = unit.profit();
    double tau = primalStep(x);
    double[] ahead = new double[x.length];
    for (int t = 0; t < x.length; t++) {
      double free =
          (state[t] + tau * (price(x, state, t) - profit.b())) / (1 + 2 * profit.a() * tau);
      double power = Vectors.clamp(free, profit.min(), profit.max());
      ahead[t] = 2 * power - state[t];
      state[t] = power;
    }
    // The squared norm of the difference operator is below 4.
    double sigma = 1 / (4 * tau);
    for (int t = 0; t + 1 < x.length; t++) {
      double multiplier = state[x.length + t] + sigma * (ahead[t + 1] - ahead[t]);
      state[x.length + t] = multiplier - Vectors.clamp(multiplier, -sigma * ramp, sigma * ramp);
    }
  }

  /** A typical change of power for each unit of price. */
  private double primalStep(double[] x) {
    PiecewiseQuadratic profit = unit.profit();
    double margin = 0;
    for (double price : x) {
      margin += Math.abs(price - profit.b()) / x.length;
    }
    double range = profit.max() - profit.min();
    double step =
        1 / Math.max(4 * profit.a(), margin / (2 * Vectors.clamp(ramp, range / 100, range)));
    return step > 0 && Double.isFinite(step) ? step : 1;
  }

  private static double price(double[] x, double[] state, int t) {
    return x[t] + state[x.length + t] - (t > 0 ? state[x.length + t - 1] : 0);
  }

  @Override
  public Cut certify(double[] x, double[] state) {
    PiecewiseQuadratic profit = unit.profit();
    double[] surplus = new double[x.length];
    double achieved = 0;
    double gap = 0;
    double size = 0;
    double before = state[0];
    for (int t = 0; t < x.length; t++) {
      double power = Vectors.clamp(state[t], before - ramp, before + ramp);
      surplus[t] = power - unit.demand()[t];
      achieved += x[t] * surplus[t] - (profit.a() * power + profit.b()) * power - unit.fixedCost();
      // The gap is summed from parts that are not negative, so that nothing cancels.
      double price = price(x, state, t);
      double best = profit.rightSlope(price);
      double multiplier = t > 0 ? state[x.length + t - 1] : 0;
      gap += (best - power) * (price - profit.b() - profit.a() * (best + power));
      gap += ramp * Math.abs(multiplier) - multiplier * (power - before);
      size += (Math.abs(x[t]) + Math.abs(multiplier)) * (Math.abs(power) + Math.abs(best));
      before = power;
    }
    gap = gap > Vectors.ROUNDING * size ? gap : 0;
    return new Cut(achieved + gap, surplus, gap, 1);
  }
}
