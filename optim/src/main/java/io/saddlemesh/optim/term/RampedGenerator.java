package io.saddlemesh.optim.term;

import io.saddlemesh.api.function.InnerProblem;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.oracle.InnerOracle;
import io.saddlemesh.optim.problem.Curvature;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.solve.ProximalSolution;
import io.saddlemesh.optim.subproblem.PiecewiseQuadratic;
import java.util.Arrays;
import java.util.List;

/**
 * A {@link Generator} over one period for each variable, whose power moves by at most a ramp from
 * one period to the next. Its best schedule has no closed form; {@link RampSchedule} finds it.
 */
final class RampedGenerator extends OracleTerm implements PowerProducer {
  /** Fingerprints name the generator within, before its cost. */
  private static final ValueType<List<Double>> COST =
      Generator.POLYNOMIAL.hashedBy(
          (cost, out) -> {
            out.putString("Generator");
            Generator.POLYNOMIAL.hash(cost, out);
          });

  private static final Parameter<Double> RAMP =
      Parameter.required(
          "ramp", ValueType.NONNEGATIVE, "The most that the power moves in a period.");
  static final Kind<Term> KIND =
      Kind.of(
          "ramped-generator",
          "A generator over several periods, with a ramp limit.",
          (values, d) -> new RampedGenerator(Generator.of(values, d), values.get(RAMP)),
          Parameter.required("cost", COST, Generator.COST.description()),
          Generator.MIN,
          Generator.MAX,
          Generator.DEMAND,
          RAMP);

  /** The share of a unit's range that the ramps must cost it to be named as a cause. */
  private static final double BINDING = 1e-3;

  private final Generator unit;
  private final double ramp;
  private final double[] slope;

  RampedGenerator(Generator unit, double ramp) {
    super(
        "the ramped generator",
        new InnerOracle(new RampSchedule(unit, ramp)),
        unit.demand().length);
    this.unit = unit;
    this.ramp = ramp;
    slope = new double[unit.demand().length];
  }

  @Override
  public double addSubgradient(double[] x, double budget, double[] sum) {
    Arrays.fill(slope, 0);
    double epsilon = super.addSubgradient(x, budget, slope);
    Vectors.addTo(sum, 1, slope);
    return epsilon;
  }

  @Override
  public void addCurvature(Curvature sum) {
    unit.addCurvature(sum);
  }

  /** The dual of the best schedule, in which the multipliers ν of the ramps are variables. */
  @Override
  public boolean addTo(ConicProgram program) {
    int earlier = -1;
    for (int t = 0; t < slope.length; t++) {
      AffineRow margin = AffineRow.single(t, 1, unit.profit().b());
      margin = t > 0 ? margin.with(earlier, -1) : margin;
      if (t + 1 < slope.length) {
        earlier = program.addVariable(0);
        margin = margin.with(earlier, 1);
        program.addPiecewise(AffineRow.single(earlier, 1, 0), -ramp, ramp, 0);
      }
      unit.addProfit(program, t, margin);
    }
    program.addLinear(-1, unit.demand());
    return true;
  }

  /** Far out, costs no longer matter: the slope is the profit of the same unit without them. */
  @Override
  public Recession recession(double[] direction) {
    PiecewiseQuadratic limits =
        new PiecewiseQuadratic(0, 0, unit.profit().min(), unit.profit().max());
    InnerProblem free = new RampSchedule(new Generator(limits, 0, unit.demand()), ramp);
    double slope = new InnerOracle(free).peek(direction).value();
    Recession unramped = unit.recession(direction);
    boolean binds = slope < unramped.slope() - BINDING * (limits.max() - limits.min());
    return new Recession(
        Math.min(slope, unramped.slope()),
        unramped.size(),
        0,
        binds ? Recession.Cause.STEEP_DEMAND : unramped.cause());
  }

  /** The cuts' schedules are feasible, and so is their weighted mean. */
  @Override
  public void addPower(ProximalSolution solution, double[] power) {
    addSchedule(bundle.slope(solution.x()), power);
  }

  @Override
  public void addPower(double[] x, double[] power, double[] fall, double[] rise) {
    addSchedule(slope, power);
  }

  private void addSchedule(double[] surplus, double[] power) {
    for (int t = 0; t < power.length; t++) {
      power[t] +=
          Vectors.clamp(surplus[t] + unit.demand()[t], unit.profit().min(), unit.profit().max());
    }
  }

  @Override
  public Smoothness smoothness() {
    return unit.smoothness() == Smoothness.SMOOTH ? Smoothness.ORACLE : Smoothness.NONSMOOTH;
  }
}
