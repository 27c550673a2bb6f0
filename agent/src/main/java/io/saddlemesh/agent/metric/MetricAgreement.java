package io.saddlemesh.agent.metric;

import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Place;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives all agents the same metric W for ADMM. W is the agents' mean curvature, divided by
 * √(λ₂·λ_N) for the eigenvalues λ of the graph's Laplacian, and multiplied by a balancing factor.
 *
 * <p>The curvature is pooled again at doubling intervals, and {@link PenaltyBalancing} adjusts the
 * factor at growing intervals. Both happen a limited number of times, because ADMM's proof of
 * convergence needs W to be constant in the end.
 */
public final class MetricAgreement implements Reduction {
  private static final int MOST_REFRESHES = 8;
  private static final int FIRST_REFRESH = 4;

  /** The parts of a question and of an answer. Only the first answer has a guess. */
  private static final int CURVATURE = 0;

  private static final int SCALARS = 1;
  private static final int GUESS = 2;

  /** The method that works in the metric. */
  public interface Client {
    /** Where to measure the curvature. */
    double[] site();

    /** The rounds in which the method has taken a step. */
    long steps();

    /** The movement since {@link #adopt} was last called. */
    IterateChange movement();

    void adopt(Metric metric);
  }

  /** What the root tells and asks. A factor of 0 leaves the metric as it is. */
  private record Order(double factor, double fallback, boolean curvature, boolean movement) {
    static Order of(double[] values) {
      return new Order(values[0], values[1], values[2] != 0, values[3] != 0);
    }

    double[][] with(double[] pooled) {
      return new double[][] {pooled, {factor, fallback, curvature ? 1 : 0, movement ? 1 : 0}};
    }
  }

  private final LocalProblem problem;
  private final MetricKind kind;
  private final Place.GraphStats graph;
  private final Client client;
  private PenaltyBalancing balance = PenaltyBalancing.START;

  private double[] pooled = {};
  private double fallback;
  private double factor;
  private double leastFactor;
  private double kinkWidth = Double.POSITIVE_INFINITY;
  private @Nullable Metric natural;
  private @Nullable Metric metric;

  private int refreshes;
  private long refreshDue;

  public MetricAgreement(
      LocalProblem problem, MetricKind kind, Place.GraphStats graph, Client client) {
    this.problem = problem;
    this.kind = kind;
    this.graph = graph;
    this.client = client;
  }

  /** The metric in force; null until the first all-reduce is over. */
  public @Nullable Metric metric() {
    return metric;
  }

  /** The balancing factor in force. */
  public double factor() {
    return factor;
  }

  @Override
  public double[][] opening() {
    return new Order(0, 0, true, false).with(new double[0]);
  }

  /** The full metric of rows whose moments have been pooled in another way. */
  public static Metric ofRows(int dimension, Moments pooled) {
    CurvatureSum sum = new CurvatureSum(dimension, MetricKind.FULL, Double.POSITIVE_INFINITY);
    sum.addRows(pooled);
    return sum.toMetric(1);
  }

  @Override
  public double[][] answer(double[][] question) {
    Order order = Order.of(question[SCALARS]);
    if (order.factor() > 0) {
      client.adopt(build(question[CURVATURE], order.fallback(), order.factor()));
    }
    double[][] answer = {
      {}, (order.movement() ? client.movement() : IterateChange.NONE).figures(), {}
    };
    if (order.curvature()) {
      CurvatureSum own = new CurvatureSum(problem.dimension(), kind, kinkWidth);
      problem.addCurvature(client.site(), own);
      answer[CURVATURE] = own.packed();
    }
    if (metric == null) {
      answer[GUESS] = guess();
    }
    return answer;
  }

  /** The sizes of the slope, the value and the start, which give a scale to kinked terms. */
  private double[] guess() {
    if (problem instanceof ModelProblem) {
      return new double[3];
    }
    double[] x = client.site();
    double[] slope = new double[x.length];
    double value = Math.abs(problem.value(x));
    problem.subgradient(x, 1e-3 * value, slope);
    return new double[] {Vectors.norm(slope), value, Vectors.norm(x)};
  }

  private double fallback(double[] guess) {
    double slope = guess[0];
    double length = Math.max(guess[1] / slope, guess[2] / graph.agents());
    double curvature = slope / (length > 0 ? length : 1);
    return curvature > 0 && Double.isFinite(curvature) ? curvature : 1;
  }

  private Metric build(double[] newPooled, double newFallback, double newFactor) {
    fallback = newFallback;
    factor = newFactor;
    if (newPooled.length > 0 || natural == null) {
      pooled = newPooled;
      CurvatureSum sum = unpack(pooled);
      kinkWidth = sum.meanKinkDistance();
      leastFactor = sum.leastFactor();
      natural = sum.toMetric(fallback);
    }
    double spectrum = graph.agents() == 1 ? 1 : Math.sqrt(graph.lambda2() * graph.lambdaMax());
    metric = natural.scaled(factor / (graph.agents() * spectrum));
    return metric;
  }

  private CurvatureSum unpack(double[] packed) {
    return CurvatureSum.of(problem.dimension(), kind, packed);
  }

  @Override
  public double[][] merge(double[][] first, double[][] second) {
    double[] curvature = first[CURVATURE];
    if (curvature.length > 0) {
      CurvatureSum sum = unpack(curvature);
      sum.add(unpack(second[CURVATURE]));
      curvature = sum.packed();
    }
    return new double[][] {
      curvature,
      Vectors.plus(first[SCALARS], 1, second[SCALARS]),
      Vectors.plus(first[GUESS], 1, second[GUESS])
    };
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (metric == null) {
      refreshDue = FIRST_REFRESH;
      return new Order(1, fallback(total[GUESS]), false, false).with(total[CURVATURE]);
    }
    boolean asked = total.length > 0;
    long next = client.steps() + graph.height();
    double[] fresh = asked ? refresh(total[CURVATURE], next) : new double[0];
    double newFactor = fresh.length > 0 ? factor : 0;
    if (asked && Order.of(question[SCALARS]).movement()) {
      PenaltyBalancing.Move move = balance.move(factor, IterateChange.of(total[SCALARS]), next);
      balance = move.next();
      newFactor = Math.max(leastFactor, move.factor());
    }
    boolean running = client.steps() > 0;
    boolean curvature = running && refreshes < MOST_REFRESHES && next >= refreshDue;
    boolean movement = running && newFactor == 0 && balance.isDue(next);
    if (newFactor == 0 && !curvature && !movement) {
      return NOTHING;
    }
    return new Order(newFactor, fallback, curvature, movement).with(fresh);
  }

  /**
   * Returns the curvature only if it has changed. A constant curvature is never asked for again.
   */
  private double[] refresh(double[] curvature, long next) {
    if (curvature.length == 0) {
      return curvature;
    }
    boolean constant = Arrays.equals(curvature, pooled);
    refreshes = constant ? MOST_REFRESHES : refreshes + 1;
    refreshDue = 2 * next;
    return constant || !Vectors.isFinite(curvature) ? new double[0] : curvature;
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(pooled);
    out.putDouble(fallback);
    out.putDouble(factor);
    out.putInt(refreshes);
    out.putLong(refreshDue);
    out.putRecord(balance);
  }

  @Override
  public void restore(StateReader in) {
    pooled = in.getDoubles();
    fallback = in.getDouble();
    factor = in.getDouble();
    refreshes = in.getInt();
    refreshDue = in.getLong();
    balance = in.getRecord(PenaltyBalancing.class);
    if (pooled.length > 0) {
      build(pooled, fallback, factor);
    }
  }
}
