package io.saddlemesh.agent.method.plugin;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.problem.SmoothSplit;
import io.saddlemesh.protocol.plan.ExternalMethods;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gives a method the agent's problem, and keeps the account of ε for the trace. */
final class ProblemContext implements AgentContext, Stateful {
  private final LocalProblem problem;
  private final int agents;
  private final Schedule steps;
  private final Schedule budgets;
  private final Map<String, Object> parameters;

  /** Made at its first use, since it holds a second solver. */
  private @Nullable SmoothSplit split;

  /** Solvers cache by the metric's identity, so it is kept while the step stays the same. */
  private @Nullable Metric metric;

  private long round;
  private long overruns;
  private double stepEpsilon;

  /** The largest ε that a call of this round has achieved. */
  private double epsilon;

  private boolean overflowed;

  ProblemContext(Plan plan, LocalProblem problem, Map<String, Object> defaults) {
    this.problem = problem;
    agents = plan.place().graph().agents();
    steps = plan.method().values().get(MethodSpec.STEP);
    budgets = plan.method().values().get(MethodSpec.EPSILON);
    parameters = new HashMap<>(defaults);
    parameters.putAll(ExternalMethods.given(plan.method()));
  }

  void beginRound() {
    round++;
    epsilon = 0;
  }

  void endRound() {
    stepEpsilon += step() * epsilon;
  }

  /** Whether the method has passed a NaN or an infinity, which a projection could have hidden. */
  boolean hasOverflowed() {
    return overflowed;
  }

  @Override
  public int agents() {
    return agents;
  }

  @Override
  public long round() {
    return round;
  }

  @Override
  public double step() {
    return steps.at(Math.max(1, round));
  }

  private double budget() {
    return budgets.at(Math.max(1, round));
  }

  @Override
  public double number(String key) {
    return parameter(key, Double.class);
  }

  @Override
  public boolean flag(String key) {
    return parameter(key, Boolean.class);
  }

  @Override
  public String word(String key) {
    return parameter(key, String.class);
  }

  private <T> T parameter(String key, Class<T> type) {
    Object value = parameters.get(key);
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException(
          "parameters() declares no " + type.getSimpleName() + " '" + key + "'");
    }
    return type.cast(requireNonNull(value));
  }

  @Override
  public double value(double[] x) {
    return accepts(x) ? problem.value(x) : Double.NaN;
  }

  @Override
  public double[] subgradient(double[] x) {
    double[] g = undefined();
    if (accepts(x)) {
      achieved(problem.subgradient(x, budget(), g));
    }
    return g;
  }

  @Override
  public double[] project(double[] z) {
    if (!accepts(z)) {
      return undefined();
    }
    double[] x = z.clone();
    problem.project(x);
    return x;
  }

  @Override
  public double[] prox(double[] z, double step) {
    return prox(problem, z, step);
  }

  @Override
  public double[] smoothGradient(double[] x) {
    return accepts(x) ? split().gradient().apply(x) : undefined();
  }

  @Override
  public double[] nonsmoothProx(double[] z, double step) {
    return prox(split().rest(), z, step);
  }

  private double[] prox(LocalProblem part, double[] z, double step) {
    if (step <= 0) {
      throw new IllegalArgumentException("a proximal step must be positive, not " + step);
    }
    overflowed |= !Double.isFinite(step + 1 / step);
    if (!accepts(z)) {
      return undefined();
    }
    if (metric == null || metric.entry(0, 0) != 1 / step) {
      metric = Metric.scalar(z.length, 1 / step);
    }
    ProxStep solved = part.prox(metric, new double[z.length], z, budget());
    achieved(solved.epsilon());
    return solved.x().clone();
  }

  private SmoothSplit split() {
    if (split == null) {
      split = problem.split();
    }
    return split;
  }

  private boolean accepts(double[] x) {
    if (x.length != problem.dimension()) {
      throw new IllegalArgumentException(
          "a point has length " + x.length + ", but the dimension is " + problem.dimension());
    }
    overflowed |= !Vectors.isFinite(x);
    return !overflowed;
  }

  private double[] undefined() {
    return Vectors.filled(problem.dimension(), Double.NaN);
  }

  /** A budget of 0 asks for what rounding allows, so it has no overruns. */
  private void achieved(double error) {
    epsilon = Math.max(epsilon, error);
    overruns += budget() > 0 && error > budget() ? 1 : 0;
  }

  RoundStatistics statistics(double objective, double disagreement) {
    double none = Double.NaN;
    return round == 0
        ? new RoundStatistics(objective, none, none, none, none, problem.work(), none)
        : new RoundStatistics(
            objective, disagreement, step(), budget(), epsilon, problem.work(), none);
  }

  /**
   * Accounts for the run at the reported point, with the by-products at the agent's own estimate.
   */
  Evaluation evaluate(double[] point, double[] own) {
    double[] nearest = point.clone();
    problem.project(nearest);
    return new Evaluation(
        problem.value(point),
        Vectors.distance(point, nearest),
        outputs(own),
        stepEpsilon,
        overruns,
        "");
  }

  /**
   * Calls on the parts of a split leave the by-products of the whole behind, so it is asked once.
   */
  private Map<String, double[]> outputs(double[] x) {
    if (split == null || problem.outputs().isEmpty()) {
      return problem.outputs();
    }
    StateWriter before = new StateWriter();
    problem.save(before);
    problem.subgradient(x, 0, new double[x.length]);
    Map<String, double[]> outputs = new TreeMap<>();
    problem.outputs().forEach((name, values) -> outputs.put(name, values.clone()));
    problem.restore(new StateReader(before.toBytes()));
    return outputs;
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(round);
    out.putLong(overruns);
    out.putDouble(stepEpsilon);
    out.putDouble(epsilon);
    out.putBoolean(split != null);
    if (split != null) {
      split.rest().save(out);
    }
    problem.save(out);
  }

  @Override
  public void restore(StateReader in) {
    round = in.getLong();
    overruns = in.getLong();
    stepEpsilon = in.getDouble();
    epsilon = in.getDouble();
    if (in.getBoolean()) {
      split().rest().restore(in);
    }
    problem.restore(in);
  }
}
