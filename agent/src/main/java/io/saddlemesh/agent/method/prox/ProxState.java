package io.saddlemesh.agent.method.prox;

import io.saddlemesh.agent.metric.MetricAgreement;
import io.saddlemesh.agent.termination.CutOracle;
import io.saddlemesh.agent.termination.Termination;
import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.agent.tree.TreeAllReduce;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Plan;
import org.jspecify.annotations.Nullable;

/** All that {@link Prox} holds for a problem in one set of variables. */
final class ProxState implements CutOracle, Stateful {
  final LocalProblem problem;
  final ImplicitStep step;
  final MetricAgreement agreement;
  final Termination termination;
  final TreeAllReduce allReduce;

  ProxState(Plan plan, LocalProblem problem, double[] start) {
    this.problem = problem;
    MetricKind kind = plan.method().metricFor(problem.dimension());
    step =
        new ImplicitStep(
            problem,
            plan.method().values().find(MethodSpec.BUDGET),
            plan.place().neighbours().size(),
            start);
    agreement = new MetricAgreement(problem, kind, plan.place().graph(), step);
    termination = new Termination(plan, problem, this);
    boolean affordable =
        AndersonAcceleration.isAffordable(plan.place().graph(), problem.dimension());
    Reduction acceleration =
        new AndersonAcceleration(
            step, plan.place().graph(), () -> affordable && !termination.isSecondOrder());
    allReduce =
        new TreeAllReduce(plan.place(), termination.reductionsAfter(agreement, acceleration));
  }

  /** Ends a round. */
  void receive(double[][] messages) {
    step.hear(messages);
    allReduce.receive(messages, problem.dimension());
    double[] leadingPoint = termination.takeLeadingPoint();
    if (leadingPoint.length > 0) {
      step.follow(leadingPoint);
    } else if (termination.verdict() == null) {
      step.solve(1 / agreement.factor());
    }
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
  public void save(StateWriter out) {
    problem.save(out);
    step.save(out);
    allReduce.save(out);
  }

  @Override
  public void restore(StateReader in) {
    problem.restore(in);
    step.restore(in);
    allReduce.restore(in);
    Metric metric = agreement.metric();
    if (metric != null) {
      step.resume(metric);
    }
  }
}
