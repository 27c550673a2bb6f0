package io.saddlemesh.agent.method.prox;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.agent.tree.TreeAllReduce;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.ColumnShift;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The implicit ε-subgradient method in a curvature metric, which is relaxed ADMM on the edges.
 *
 * <p>A round is one exchange of x. Each agent then updates its {@link EdgeVariables}, and moves to
 * an ε-minimiser over X_i of f_i(x) + Σ_e [v_eᵀx + ½‖x − m_e‖²_W]. Until the first all-reduce on
 * the tree has brought W, the agents stay at their starts.
 *
 * <p>If the stop rule finds a column with a large offset, the agents start again on centred rows.
 * Their messages are then in the centred variables, and all that they report in the given ones.
 */
public final class Prox implements Method {
  private static final int LARGEST_LIGHT = 16;

  private final Plan plan;
  private final double[] start;
  private final int dimension;
  private final MetricKind kind;

  /** The state on the problem as given. It stays as it is once the agents have started again. */
  private final ProxState given;

  private ProxState state;
  private ColumnShift shift = ColumnShift.NONE;
  private double disagreement = Double.NaN;

  public Prox(Plan plan, LocalProblem problem, double[] start) {
    this.plan = plan;
    this.start = start.clone();
    dimension = problem.dimension();
    kind = plan.method().metricFor(dimension);
    given = new ProxState(plan, problem, start);
    state = given;
  }

  @Override
  public int phases() {
    return 1;
  }

  @Override
  public double[] message(int neighbour) {
    return state.allReduce.message(neighbour, state.step.x());
  }

  @Override
  public List<Payload> contents(int neighbour) {
    return state.allReduce.contents(neighbour, List.of(Payload.clear("x", dimension)));
  }

  @Override
  public boolean fits(int neighbour, double[] message) {
    return state.allReduce.fits(neighbour, message, dimension);
  }

  @Override
  public int longestMessage() {
    return dimension + TreeAllReduce.longestLoad(dimension, kind == MetricKind.FULL);
  }

  @Override
  public void receive(double[][] messages) {
    disagreement = distanceTo(messages);
    state.receive(messages);
    centreIfAgreed();
  }

  private void centreIfAgreed() {
    double[] centre = state.termination.centre();
    if (centre.length > 0) {
      ModelProblem centred = ((ModelProblem) given.problem).centredOn(centre);
      shift = centred.shift();
      state = new ProxState(plan, centred, shift.centred(start));
    }
  }

  private double distanceTo(double[][] messages) {
    double[] x = state.step.x();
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
  public double[] x() {
    Verdict verdict = shift.isNone() ? null : verdict();
    return verdict != null && verdict.x().length > 0
        ? verdict.x()
        : shift.uncentred(state.step.x());
  }

  @Override
  public double[] v() {
    return shift.uncentredSlope(state.step.v());
  }

  @Override
  public boolean isFinite() {
    return Vectors.isFinite(state.step.x()) && Vectors.isFinite(state.step.v());
  }

  @Override
  public RoundStatistics statistics() {
    ProxStep latest = state.step.latest();
    return new RoundStatistics(
        state.step.value(),
        disagreement,
        latest == null ? Double.NaN : 1 / state.agreement.factor(),
        Double.isFinite(state.step.budget()) ? state.step.budget() : Double.NaN,
        latest == null ? Double.NaN : latest.epsilon(),
        (shift.isNone() ? 0 : given.problem.work())
            + state.problem.work()
            + state.termination.work(),
        state.termination.gap());
  }

  @Override
  public @Nullable Verdict verdict() {
    return state.termination.verdict();
  }

  @Override
  public Evaluation evaluate(double[] x) {
    double[] nearest = x.clone();
    state.problem.project(nearest);
    double violation = Vectors.norm(Vectors.minus(x, nearest));
    return state.termination.complete(
        new Evaluation(
            state.problem.value(shift.centred(x)),
            violation,
            state.problem.outputs(),
            state.step.stepEpsilon(),
            state.step.overruns(),
            ""));
  }

  @Override
  public boolean isLight() {
    return state.problem.isLight() && dimension <= LARGEST_LIGHT;
  }

  @Override
  public void save(StateWriter out) {
    given.save(out);
    if (!shift.isNone()) {
      state.save(out);
    }
    out.putDouble(disagreement);
  }

  @Override
  public void restore(StateReader in) {
    given.restore(in);
    centreIfAgreed();
    if (!shift.isNone()) {
      state.restore(in);
    }
    disagreement = in.getLastDouble();
  }
}
