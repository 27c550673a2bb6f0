package io.saddlemesh.agent.admm;

import io.saddlemesh.agent.metric.MetricAgreement;
import io.saddlemesh.agent.termination.CutOracle;
import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.RoundStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One agent's part of over-relaxed ADMM on the edges of the graph. The proximal terms are measured
 * in a matrix W, the metric, which {@link MetricAgreement} derives from the agents' curvature.
 *
 * <p>A round is one exchange of x. Each agent then updates its {@link EdgeVariables}, and moves to
 * an ε-minimiser over X_i of f_i(x) + Σ_e [v_eᵀx + ½‖x − m_e‖²_W]. Until the first all-reduce has
 * brought W, the agents stay at their starts.
 */
public final class Admm implements CutOracle, Stateful {
  /** Where ADMM stands within the run. All agents go from one to the next in the same round. */
  enum Phase {
    WAITING,
    RUNNING,
    ENDED
  }

  private record Round(Phase phase, double disagreement) {}

  final ImplicitStep step;
  final MetricAgreement agreement;
  final AndersonAcceleration acceleration;
  Phase phase = Phase.WAITING;
  private double disagreement = Double.NaN;

  Admm(Plan plan, LocalProblem problem, double[] start) {
    Place place = plan.place();
    MetricKind kind = plan.method().metricFor(problem.dimension());
    step =
        new ImplicitStep(
            problem,
            plan.method().values().find(MethodSpec.BUDGET),
            place.neighbours().size(),
            start);
    agreement = new MetricAgreement(problem, kind, place.graph(), step);
    acceleration = new AndersonAcceleration(step, place.graph(), problem.dimension());
  }

  /** Whether the agents exchange x in the current round. */
  public boolean isRunning() {
    return phase == Phase.RUNNING;
  }

  /** Takes in the neighbours' estimates, with which their messages begin. */
  public void hear(double[][] messages) {
    double[] x = step.x();
    disagreement = 0;
    for (double[] other : messages) {
      for (int j = 0; j < x.length; j++) {
        double distance = Math.abs(x[j] - other[j]);
        if (distance > disagreement) {
          disagreement = distance;
        }
      }
    }
    step.hear(messages);
  }

  /** Solves the local problem, if there is a metric yet. */
  public void move() {
    step.solve(1 / agreement.factor());
  }

  public double[] x() {
    return step.x();
  }

  public double[] v() {
    return step.v();
  }

  /** The rounds in which the agent has solved its local problem. */
  public long steps() {
    return step.steps();
  }

  /** The sum over all rounds of the step times the ε achieved. */
  public double stepEpsilon() {
    return step.stepEpsilon();
  }

  public long overruns() {
    return step.overruns();
  }

  public RoundStatistics statistics(long work, double gap) {
    ProxStep latest = step.latest();
    return new RoundStatistics(
        step.value(),
        disagreement,
        latest == null ? Double.NaN : 1 / agreement.factor(),
        Double.isFinite(step.budget()) ? step.budget() : Double.NaN,
        latest == null ? Double.NaN : latest.epsilon(),
        work,
        gap);
  }

  @Override
  public List<Reduction> reductions() {
    return List.of(agreement, acceleration);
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
    out.putRecord(new Round(phase, disagreement));
    List.of(step, agreement, acceleration).forEach(part -> part.save(out));
  }

  @Override
  public void restore(StateReader in) {
    Round round = in.getRecord(Round.class);
    phase = round.phase();
    disagreement = round.disagreement();
    List.of(step, agreement, acceleration).forEach(part -> part.restore(in));
    resumeMetric();
  }

  /** Gives the step the metric in which its edges were saved. */
  void resumeMetric() {
    Metric metric = agreement.metric();
    if (metric != null) {
      step.resume(metric);
    }
  }
}
