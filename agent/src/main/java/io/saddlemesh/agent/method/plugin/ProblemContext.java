package io.saddlemesh.agent.method.plugin;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.method.paper.SubgradientOracle;
import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.Inbox;
import io.saddlemesh.api.method.Neighbour;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.problem.SmoothSplit;
import io.saddlemesh.protocol.plan.Arcs;
import io.saddlemesh.protocol.plan.ExternalMethods;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Gives a method the agent's problem, and keeps the account of ε for the trace. */
final class ProblemContext implements AgentContext, Stateful {
  private final Plan plan;
  private final String name;
  private final Neighbourhoods neighbours;
  private final LocalProblem problem;
  private final int agents;
  private final Schedule steps;
  private final Schedule budgets;
  private final Map<String, Object> parameters;

  /** Made at its first use, since it holds a second solver. */
  private @Nullable SmoothSplit split;

  /** Solvers cache by the metric's identity, so it is kept while the step stays the same. */
  private @Nullable Metric metric;

  /** This round's generator, which is made at its first use. */
  private @Nullable RandomGenerator random;

  private long round;
  private long oracleCalls;
  private long overruns;
  private double stepEpsilon;

  /** The largest ε that a call of this round has achieved. */
  private double epsilon;

  private boolean overflowed;

  ProblemContext(
      Plan plan,
      String name,
      Neighbourhoods neighbours,
      LocalProblem problem,
      Map<String, Object> defaults) {
    this.plan = plan;
    this.name = name;
    this.neighbours = neighbours;
    this.problem = problem;
    agents = plan.place().graph().agents();
    steps = plan.method().values().get(MethodSpec.STEP);
    budgets = plan.method().values().get(MethodSpec.EPSILON);
    parameters = new HashMap<>(defaults);
    parameters.putAll(ExternalMethods.given(plan.method()));
  }

  void beginRound() {
    round++;
    random = null;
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
  public String name() {
    return name;
  }

  @Override
  public List<Neighbour> inNeighbours() {
    return List.copyOf(neighbours.in(Math.max(1, round)).values());
  }

  @Override
  public List<Neighbour> outNeighbours() {
    return List.copyOf(neighbours.out(Math.max(1, round)).values());
  }

  @Override
  public double balancingWeight() {
    double weight = plan.place().arcs().balance();
    if (Double.isNaN(weight)) {
      throw new RunFailedException(
          "the left null vector is known only for a fixed graph, and for a directed one only up to %s agents"
              .formatted(Text.grouped(Arcs.MOST_BALANCED)));
    }
    return weight;
  }

  @Override
  public double[] pull(Inbox inbox, int vector) {
    double[] sum = inbox.own()[vector].clone();
    inbox.neighbours().forEach(sender -> Vectors.addTo(sum, 1, sender.vectors()[vector]));
    return Vectors.times(1.0 / (1 + inbox.neighbours().size()), sum);
  }

  @Override
  public double[] push(Inbox inbox, int vector) {
    double[] sum = Vectors.times(1.0 / (1 + outNeighbours().size()), inbox.own()[vector]);
    Map<String, Integer> outDegrees = new HashMap<>();
    inNeighbours().forEach(sender -> outDegrees.put(sender.name(), sender.outDegree()));
    for (Inbox.Received sender : inbox.neighbours()) {
      int receivers = requireNonNull(outDegrees.get(sender.name()));
      Vectors.addTo(sum, 1.0 / (1 + receivers), sender.vectors()[vector]);
    }
    return sum;
  }

  @Override
  public RandomGenerator random() {
    if (random == null) {
      random = new SplittableRandom(plan.randomSeed("method", round));
    }
    return random;
  }

  @Override
  public int rows() {
    return problem.rows();
  }

  /** Floyd's sampling algorithm (Bentley and Floyd, 1987), whose cost does not grow with n. */
  @Override
  public int[] batch(int size) {
    if (size < 1) {
      throw new IllegalArgumentException("a batch needs at least 1 row, not " + size);
    }
    Set<Integer> drawn = new TreeSet<>();
    for (int last = Math.max(0, rows() - size); last < rows(); last++) {
      if (!drawn.add(random().nextInt(last + 1))) {
        drawn.add(last);
      }
    }
    return drawn.stream().mapToInt(Integer::intValue).toArray();
  }

  @Override
  public double[] subgradient(double[] x, int[] batch) {
    if ((batch.length == 0 && rows() > 0)
        || Arrays.stream(batch).anyMatch(row -> row < 0 || row >= rows())) {
      throw new IllegalArgumentException(
          "a batch needs one or more row numbers, each at least 0 and below rows()");
    }
    if (batch.length == 0) {
      return subgradient(x);
    }
    double[] g = undefined();
    if (accepts(x)) {
      achieved(problem.subgradient(x, batch, budget(), g));
    }
    return g;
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
      achieved(new SubgradientOracle(plan, problem).ask(round, x, budget(), g));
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
    oracleCalls++;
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
    oracleCalls++;
    epsilon = Math.max(epsilon, error);
    overruns += budget() > 0 && error > budget() ? 1 : 0;
  }

  long oracleCalls() {
    return oracleCalls;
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
    problem.outputs().forEach((key, values) -> outputs.put(key, values.clone()));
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
