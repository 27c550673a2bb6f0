package io.saddlemesh.agent.objective;

import io.saddlemesh.agent.solve.Bend;

/**
 * A generator's profit at the price x, less the price of its demand: f(x) = max over p in [min,
 * max] of (x·p − ap² − bp − c) − x·demand. Each variable is a period of its own.
 *
 * <p>The slope is the power less the demand, so the prices that minimise the sum over all agents
 * make supply meet demand.
 */
record Generator(Bend profit, double fixedCost, double[] demand) implements Term {
  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += profit.value(x[j]) - fixedCost - x[j] * demand[j];
    }
    return sum;
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    for (int j = 0; j < x.length; j++) {
      sum[j] += profit.rightSlope(x[j]) - demand[j];
    }
    return 0;
  }
}
