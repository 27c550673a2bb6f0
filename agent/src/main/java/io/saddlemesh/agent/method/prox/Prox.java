package io.saddlemesh.agent.method.prox;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.metric.MetricAgreement;
import io.saddlemesh.agent.termination.CutOracle;
import io.saddlemesh.agent.termination.Termination;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.agent.tree.TreeAllReduce;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.protocol.Evaluation;
import io.saddlemesh.protocol.Figures;
import io.saddlemesh.protocol.MethodSpec;
import io.saddlemesh.protocol.MetricKind;
import io.saddlemesh.protocol.Plan;
import io.saddlemesh.protocol.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The implicit ε-subgradient method in a curvature metric, which is relaxed ADMM on the edges.
 *
 * <p>A round is one exchange of x. Each agent then updates its {@link EdgeVariables}, and moves to
 * an ε-minimiser over X_i of f_i(x) + Σ_e [v_eᵀx + ½‖x − m_e‖²_W]. Until the first all-reduce on
 * the tree has brought W, the agents stay at their starts.
 */
public final class Prox implements Method, CutOracle {
  private static final int LARGEST_LIGHT = 16;

  private final LocalProblem problem;
  private final int dimension;
  private final MetricKind kind;
  private final ImplicitStep step;
  private final MetricAgreement agreement;
  private final Termination termination;
  private final TreeAllReduce allReduce;
  private double disagreement = Double.NaN;

  public Prox(Plan plan, LocalProblem problem, double[] start) {
    this.problem = problem;
    dimension = problem.dimension();
    kind = plan.method().metricFor(dimension);
    step =
        new ImplicitStep(
            problem,
            plan.method().values().find(MethodSpec.BUDGET),
            plan.place().neighbours().size(),
            start);
    agreement = new MetricAgreement(problem, kind, plan.place().graph(), step);
    termination = new Termination(plan, problem, this);
    boolean affordable = AndersonAcceleration.isAffordable(plan.place().graph(), dimension);
    Reduction acceleration =
        new AndersonAcceleration(
            step, plan.place().graph(), () -> affordable && !termination.isSecondOrder());
    allReduce =
        new TreeAllReduce(plan.place(), termination.reductionsAfter(agreement, acceleration));
  }

  @Override
  public int phases() {
    return 1;
  }

  @Override
  public double[] message(int neighbour) {
    return allReduce.message(neighbour, step.x());
  }

  @Override
  public List<Payload> contents(int neighbour) {
    return allReduce.contents(neighbour, List.of(Payload.clear("x", dimension)));
  }

  @Override
  public boolean fits(int neighbour, double[] message) {
    return allReduce.fits(neighbour, message, dimension);
  }

  @Override
  public int longestMessage() {
    return dimension + TreeAllReduce.longestLoad(dimension, kind == MetricKind.FULL);
  }

  @Override
  public void receive(double[][] messages) {
    disagreement = distanceTo(messages);
    step.hear(messages);
    allReduce.receive(messages, dimension);
    double[] leadingPoint = termination.takeLeadingPoint();
    if (leadingPoint.length > 0) {
      step.follow(leadingPoint);
    } else if (termination.verdict() == null) {
      step.solve(1 / agreement.factor());
    }
  }

  private double distanceTo(double[][] messages) {
    double[] x = step.x();
    double most = 0;
    for (double[] other : messages) {
      for (int j = 0; j < dimension; j++) {
        double distance = Math.abs(x[j] - other[j]);
        if (distance > most) {
          most = distance;
        }
      }
    }
    return most;
  }

  @Override
  public @Nullable ProxStep cut(double[] candidate) {
    return step.latest();
  }

  @Override
  public @Nullable Metric metric() {
    return agreement.metric();
  }

  @Override
  public double stiffness() {
    return agreement.factor();
  }

  @Override
  public double[] x() {
    return step.x();
  }

  @Override
  public double[] v() {
    return step.v();
  }

  @Override
  public boolean isFinite() {
    return Vectors.isFinite(step.x()) && Vectors.isFinite(step.v());
  }

  @Override
  public Figures figures() {
    ProxStep latest = step.latest();
    return new Figures(
        step.value(),
        disagreement,
        latest == null ? Double.NaN : 1 / agreement.factor(),
        Double.isFinite(step.budget()) ? step.budget() : Double.NaN,
        latest == null ? Double.NaN : latest.epsilon(),
        problem.work() + termination.work(),
        termination.gap());
  }

  @Override
  public @Nullable Verdict verdict() {
    return termination.verdict();
  }

  @Override
  public Evaluation evaluate(double[] x) {
    double[] nearest = x.clone();
    problem.project(nearest);
    double violation = Vectors.norm(Vectors.minus(x, nearest));
    return termination.complete(
        new Evaluation(
            problem.value(x),
            violation,
            problem.outputs(),
            step.stepEpsilon(),
            step.overruns(),
            ""));
  }

  @Override
  public boolean isLight() {
    return problem.isLight() && dimension <= LARGEST_LIGHT;
  }

  @Override
  public void save(StateWriter out) {
    problem.save(out);
    step.save(out);
    allReduce.save(out);
    out.putDouble(disagreement);
  }

  @Override
  public void restore(StateReader in) {
    problem.restore(in);
    step.restore(in);
    allReduce.restore(in);
    disagreement = in.getLastDouble();
    Metric metric = agreement.metric();
    if (metric != null) {
      step.resume(metric);
    }
  }
}
