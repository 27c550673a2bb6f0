package io.saddlemesh.optim.composite;

import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.solve.ProximalSolution;
import io.saddlemesh.optim.term.PowerProducer;
import io.saddlemesh.optim.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Keeps the total power of an agent's generators, if it has any. */
final class DispatchOutputs implements Stateful.OfArrays {
  private static final double NUDGE = 1e-9;

  private final PowerProducer[] producers;
  private final double[] power;

  // These describe the latest subgradient: its point, its power, and that power's room to move.
  private final double[] prices;
  private final double[] subgradient;
  private final double[] offered;
  private final double[] fall;
  private final double[] rise;

  DispatchOutputs(List<Term> terms, int dimension) {
    List<PowerProducer> found = new ArrayList<>();
    for (Term term : terms) {
      if (term instanceof PowerProducer producer) {
        found.add(producer);
      }
    }
    producers = found.toArray(new PowerProducer[0]);
    int periods = found.isEmpty() ? 0 : dimension;
    power = new double[periods];
    prices = new double[periods];
    subgradient = new double[periods];
    offered = new double[periods];
    fall = new double[periods];
    rise = new double[periods];
  }

  void afterSolve(ProximalSolution solution) {
    Arrays.fill(power, 0);
    for (PowerProducer producer : producers) {
      producer.addPower(solution, power);
    }
  }

  void afterSubgradient(double[] x, double[] g) {

    Arrays.fill(offered, 0);
    Arrays.fill(fall, 0);
    Arrays.fill(rise, 0);
    for (PowerProducer producer : producers) {
      producer.addPower(x, offered, fall, rise);
    }
    System.arraycopy(offered, 0, power, 0, x.length);
    System.arraycopy(x, 0, prices, 0, x.length);
    System.arraycopy(g, 0, subgradient, 0, x.length);
  }

  Map<String, double[]> outputs() {
    return named(power.clone());
  }

  /**
   * The power behind the latest subgradient, with the units of linear cost moved to give the slope.
   * Where a set holds the price back, the difference is that set's doing, and the power stays.
   */
  Map<String, double[]> balanced(double[] slope, Region region) {
    double[] balanced = offered.clone();
    for (int t = 0; t < balanced.length; t++) {
      double change = Vectors.clamp(slope[t] - subgradient[t], -fall[t], rise[t]);
      if (change != 0 && canMove(t, change, region)) {
        balanced[t] += change;
      }
    }
    return named(balanced);
  }

  private boolean canMove(int period, double direction, Region region) {
    double nudge = Math.copySign(NUDGE * (1 + Math.abs(prices[period])), direction);
    double[] moved = prices.clone();
    moved[period] += nudge;
    region.project(moved);
    return (moved[period] - prices[period]) / nudge > 0.5;
  }

  private Map<String, double[]> named(double[] values) {
    return producers.length == 0 ? Map.of() : Map.of(PowerProducer.OUTPUT, values);
  }

  @Override
  public List<double[]> arrays() {
    return List.of(power, prices, subgradient, offered, fall, rise);
  }
}
