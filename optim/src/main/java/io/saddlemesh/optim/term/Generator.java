package io.saddlemesh.optim.term;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.config.Values;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.solve.ProximalSolution;
import io.saddlemesh.optim.subproblem.PiecewiseQuadratic;
import io.saddlemesh.optim.subproblem.ProximalSubproblem;
import java.util.List;

/**
 * A generator's profit at the price x, less the price of its demand: f(x) = max over p in [min,
 * max] of (x·p − ap² − bp − c) − x·demand. Each variable is a period of its own.
 *
 * <p>The slope is the power less the demand, so the prices that minimise the sum over all agents
 * make supply meet demand.
 */
record Generator(PiecewiseQuadratic profit, double fixedCost, double[] demand)
    implements PowerProducer {
  static final ValueType<List<Double>> POLYNOMIAL =
      ValueType.of(
              Generator::cost,
              "'type': 'array', 'items': {'type': 'number'}, 'minItems': 3, 'maxItems': 3")
          .hashedBy((cost, out) -> cost.forEach(out::putDouble));
  static final Parameter<List<Double>> COST =
      Parameter.required("cost", POLYNOMIAL, "[a, b, c], for the cost a p² + b p + c.");
  static final Parameter<Double> MIN =
      Parameter.optional("min", ValueType.NUMBER, 0.0, "The least power.");
  static final Parameter<Double> MAX =
      Parameter.required("max", ValueType.NUMBER, "The greatest power.");
  static final Parameter<Coordinates> DEMAND =
      Parameter.optional(
          "demand", ValueType.VECTOR, Coordinates.all(0), "The demand in each period.");
  static final Kind<Term> KIND =
      Kind.of(
          "generator",
          "A generator's profit at the price x, less x · demand.",
          Generator::of,
          COST,
          MIN,
          MAX,
          DEMAND);

  private static List<Double> cost(ConfigValue value) {
    double[] cost = value.vector().values();
    if (cost.length != 3) {
      throw value.error("expected [a, b, c], for the cost a*p^2 + b*p + c");
    }
    return List.of(cost[0], cost[1], cost[2]);
  }

  static Generator of(Values values, int d) {
    List<Double> cost = values.get(COST);
    double min = values.get(MIN);
    double max = values.get(MAX);
    if (cost.get(0) < 0) {
      throw new BadInputException(
          "the generator's cost is not convex: its first coefficient, of p², is negative");
    }
    if (min > max) {
      throw new BadInputException(
          "the generator's min "
              + Text.number(min, 9)
              + " is above its max "
              + Text.number(max, 9));
    }
    PiecewiseQuadratic profit = new PiecewiseQuadratic(cost.get(0), cost.get(1), min, max);
    return new Generator(profit, cost.get(2), values.get(DEMAND).expand(d));
  }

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

  @Override
  public void describe(ProximalSubproblem program) {
    program.addSeparable(profit);
    program.addLinear(-1, demand);
  }

  @Override
  public boolean addTo(ConicProgram program) {
    for (int j = 0; j < demand.length; j++) {
      addProfit(program, j, AffineRow.single(j, 1, profit.b()));
    }
    program.addLinear(-1, demand);
    return true;
  }

  /** Adds the profit of one period, given the margin of its price over b. */
  void addProfit(ConicProgram program, int period, AffineRow margin) {
    program.addPiecewise(margin, profit.min(), profit.max(), 2 * profit.a(), OUTPUT, period);
  }

  @Override
  public Recession recession(double[] direction) {
    double slope = 0;
    double size = 0;
    double trend = 0;
    for (int j = 0; j < direction.length; j++) {
      double power = direction[j] > 0 ? profit.max() : profit.min();
      slope += direction[j] * (power - demand[j]);
      size += Math.abs(direction[j]) * (Math.abs(power) + Math.abs(demand[j]));
      trend += direction[j];
    }
    return new Recession(
        slope, size, 0, trend < 0 ? Recession.Cause.EXCESS_SUPPLY : Recession.Cause.EXCESS_DEMAND);
  }

  @Override
  public void addCurvature(Curvature sum) {
    if (profit.firstKnot() < profit.lastKnot()) {
      sum.addIdentity(1 / (2 * profit.a()));
    }
  }

  @Override
  public void addPower(ProximalSolution solution, double[] power) {
    for (int j = 0; j < power.length; j++) {
      power[j] += solution.slopeOf(profit, j);
    }
  }

  @Override
  public void addPower(double[] x, double[] power, double[] fall, double[] rise) {
    for (int j = 0; j < power.length; j++) {
      double own = profit.rightSlope(x[j]);
      power[j] += own;
      if (profit.a() == 0) {
        fall[j] += own - profit.min();
        rise[j] += profit.max() - own;
      }
    }
  }

  @Override
  public Smoothness smoothness() {
    return profit.a() > 0 || profit.min() == profit.max()
        ? Smoothness.SMOOTH
        : Smoothness.NONSMOOTH;
  }
}
