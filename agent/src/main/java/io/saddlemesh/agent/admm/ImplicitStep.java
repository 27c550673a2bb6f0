package io.saddlemesh.agent.admm;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.metric.IterateChange;
import io.saddlemesh.agent.metric.MetricAgreement;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.protocol.plan.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * The x-update of {@link Admm} at one agent. It holds the agent's estimate, solves the local
 * problem that gives the next one, and records the accuracy ε of those solves.
 */
final class ImplicitStep implements MetricAgreement.Client, Stateful {
  /** The budget of a local solve, as a share of the squared length of the step before. */
  private static final double BUDGET_SHARE = 0.3;

  private static final double ROUNDING = 1e-12;

  private final LocalProblem problem;
  private final @Nullable Schedule schedule;
  private final EdgeVariables edges;
  private final AndersonHistory history;
  private double[] x;
  private double[] v;
  private @Nullable Metric metric;

  /** The metric of the local solve: one W for each edge. */
  private @Nullable Metric proximalMetric;

  private @Nullable ProxStep latest;
  private boolean solved;
  private long steps;
  private double idleValue = Double.NaN;
  private double budget = Double.NaN;
  private double residual = Double.POSITIVE_INFINITY;
  private double stepEpsilon;
  private long overruns;

  ImplicitStep(LocalProblem problem, @Nullable Schedule schedule, int neighbours, double[] start) {
    this.problem = problem;
    this.schedule = schedule;
    edges = new EdgeVariables(neighbours, start.length);
    history = new AndersonHistory(edges);
    x = start.clone();
    problem.project(x);
    v = new double[start.length];
  }

  double[] x() {
    return x;
  }

  /**
   * Returns the mean of the edges' midpoints. The estimate fits this agent's own rows more closely
   * than the optimum will, so its curvature is less typical.
   */
  @Override
  public double[] site() {
    return solved ? edges.meanMidpoint() : x;
  }

  double[] v() {
    return v;
  }

  @Override
  public long steps() {
    return steps;
  }

  /** The latest local solve; null before the first. */
  @Nullable ProxStep latest() {
    return latest;
  }

  /** f_i at the estimate. */
  double value() {
    if (solved && latest != null) {
      return latest.value();
    }
    idleValue = Double.isNaN(idleValue) ? problem.value(x) : idleValue;
    return idleValue;
  }

  AndersonHistory history() {
    return history;
  }

  /** The metric, of which there is one by the first step. */
  Metric metric() {
    return requireNonNull(metric);
  }

  /** This agent's part of the squared fixed-point residual. */
  double residual() {
    return residual;
  }

  double budget() {
    return budget;
  }

  double stepEpsilon() {
    return stepEpsilon;
  }

  long overruns() {
    return overruns;
  }

  /** Takes in the neighbours' estimates, with which their messages begin. */
  void hear(double[][] messages) {
    if (solved) {
      edges.update(x, messages);
    } else {
      edges.begin(x, messages);
    }
  }

  /**
   * Solves the local problem, unless no metric has been agreed yet. The step's length is used only
   * in the running sum of step times ε.
   */
  void solve(double length) {
    if (proximalMetric == null) {
      return;
    }
    steps++;
    budget = schedule == null ? BUDGET_SHARE * residual : schedule.at(steps);
    double[] centre = edges.meanMidpoint();
    v = proximalMetric.times(edges.meanMultiplier());
    ProxStep step = problem.prox(proximalMetric, v, centre, budget);
    x = step.x();
    latest = step;
    solved = true;
    residual = edges.distance(metric(), x);
    history.note(residual);
    stepEpsilon += length * step.epsilon();
    overruns += overran() ? 1 : 0;
  }

  /** Whether the latest local solve missed its budget by more than rounding. */
  boolean overran() {
    if (latest == null) {
      return false;
    }
    double size = Math.abs(latest.value()) + Math.abs(Vectors.dot(latest.slope(), latest.x()));
    return latest.epsilon() > budget + ROUNDING * size;
  }

  @Override
  public IterateChange movement() {
    return edges.movement(metric(), overran());
  }

  @Override
  public void adopt(Metric next) {
    if (metric != null) {
      edges.convert(metric, next);
    }
    history.clear();
    resume(next);
  }

  /** Sets the metric in which the edges were saved. */
  void resume(Metric saved) {
    metric = saved;
    proximalMetric = saved.scaled(edges.count());
  }

  @Override
  public void save(StateWriter out) {
    edges.save(out);
    out.putRecord(history.saved());
    out.putDoubles(x);
    out.putDoubles(v);
    out.putBoolean(solved);
    out.putLong(steps);
    out.putDouble(budget);
    out.putDouble(residual);
    out.putDouble(stepEpsilon);
    out.putLong(overruns);
    if (latest != null) {
      out.putRecord(latest);
    }
  }

  @Override
  public void restore(StateReader in) {
    edges.restore(in);
    history.restore(in.getRecord(AndersonHistory.Saved.class));
    x = in.getDoubles();
    v = in.getDoubles();
    solved = in.getBoolean();
    steps = in.getLong();
    budget = in.getDouble();
    residual = in.getDouble();
    stepEpsilon = in.getDouble();
    overruns = in.getLong();
    if (steps > 0) {
      latest = in.getRecord(ProxStep.class);
    }
  }
}
