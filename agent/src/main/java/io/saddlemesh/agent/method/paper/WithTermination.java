package io.saddlemesh.agent.method.paper;

import io.saddlemesh.agent.admm.ReleasedCheckpoints;
import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.metric.IterateChange;
import io.saddlemesh.agent.metric.MetricAgreement;
import io.saddlemesh.agent.solver.Centring;
import io.saddlemesh.agent.solver.SeparatingColumns;
import io.saddlemesh.agent.solver.Verdicts;
import io.saddlemesh.agent.termination.CutOracle;
import io.saddlemesh.agent.termination.Termination;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.agent.tree.QueryRunner;
import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.agent.tree.TreeAllReduce;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One of the paper's methods under the stop rule, whose sums ride on the first exchange of a round.
 *
 * <p>For each check an agent solves its local problem near the candidate, tilted by its multiplier.
 * That yields a cut and leaves the method's own estimates alone. The metric of that solve is a
 * scalar, so that no more curvature than one number is shared.
 */
public final class WithTermination implements Method, CutOracle, MetricAgreement.Client {
  /** The checks thin out, and so cost a run at most a tenth more rounds. */
  private static final int REST_DIVISOR = 32;

  private final PaperMethod method;
  private final LocalProblem problem;
  private final double tolerance;
  private final MetricAgreement agreement;
  private final QueryRunner runner;
  private final TreeAllReduce allReduce;
  private int phase;

  public WithTermination(Plan plan, PaperMethod method, LocalProblem problem) {
    this.method = method;
    this.problem = problem;
    tolerance = plan.tolerance();
    agreement = new MetricAgreement(problem, MetricKind.SCALAR, plan.place().graph(), this);
    Termination termination =
        new Termination(plan, plan.method().name(), List.of("metric"), site -> this);
    Centring centring = new Centring(plan);
    List<Query<?, ?>> queries = new ArrayList<>(termination.queries());
    queries.addAll(centring.queries());
    runner =
        new QueryRunner(
            plan,
            new Site(problem, new double[0]),
            queries,
            sites ->
                Verdicts.of(
                    SeparatingColumns.named(
                        sites,
                        plan.layout(),
                        centring.solve(
                            sites, () -> termination.run(sites, Termination.Sets.UNKNOWN))),
                    plan.tolerance()));
    allReduce = new TreeAllReduce(plan.place(), runner, REST_DIVISOR);
  }

  @Override
  public int phases() {
    return method.phases();
  }

  private boolean carries() {
    return phase == 0;
  }

  @Override
  public double[] message(int neighbour) {
    double[] body = method.message(neighbour);
    return carries() ? allReduce.message(neighbour, body) : body;
  }

  @Override
  public List<Payload> contents(int neighbour) {
    List<Payload> contents = new ArrayList<>(method.contents(neighbour));
    if (carries()) {
      contents.addAll(allReduce.contents(neighbour));
    }
    return contents;
  }

  @Override
  public boolean fits(int neighbour, double[] message) {
    return carries()
        ? allReduce.fits(neighbour, message, 2 * problem.dimension())
        : method.fits(neighbour, message);
  }

  @Override
  public int longestMessage() {
    return method.longestMessage() + runner.longestLoad(problem.dimension(), false);
  }

  @Override
  public void receive(double[][] messages) {
    if (carries()) {
      int length = 2 * problem.dimension();
      double[][] bodies = new double[messages.length][];
      for (int n = 0; n < bodies.length; n++) {
        bodies[n] = messages[n].length == length ? messages[n] : Arrays.copyOf(messages[n], length);
      }
      method.receive(bodies);
      allReduce.receive(messages, length);
    } else {
      method.receive(messages);
    }
    phase = (phase + 1) % method.phases();
  }

  @Override
  public List<Reduction> reductions() {
    return List.of(agreement);
  }

  @Override
  public @Nullable ProxStep cut(double[] candidate) {
    Metric metric = agreement.metric();
    if (metric == null) {
      return null;
    }
    double[] centre = method.x();
    double budget = 0.1 * tolerance * Math.abs(problem.value(centre));
    return problem.prox(metric, method.multiplier(), centre, budget);
  }

  @Override
  public @Nullable Metric metric() {
    return agreement.metric();
  }

  @Override
  public double stiffness() {
    return 1;
  }

  /** No implicit step is ever taken, so the pool leaves its first metric alone. */
  @Override
  public long steps() {
    return 0;
  }

  @Override
  public double[] site() {
    return method.x();
  }

  @Override
  public IterateChange movement() {
    return IterateChange.NONE;
  }

  @Override
  public void adopt(Metric metric) {}

  @Override
  public double[] x() {
    return method.x();
  }

  @Override
  public double[] v() {
    return method.v();
  }

  @Override
  public boolean isFinite() {
    return method.isFinite();
  }

  @Override
  public RoundStatistics statistics() {
    RoundStatistics own = method.statistics();
    return new RoundStatistics(
        own.objective(),
        own.disagreement(),
        own.step(),
        own.epsilonAsked(),
        own.epsilon(),
        own.work(),
        runner.gap());
  }

  @Override
  public @Nullable Verdict verdict() {
    return runner.verdict();
  }

  @Override
  public Evaluation evaluate(double[] x) {
    Evaluation own = method.evaluate(x);
    return new Evaluation(
        own.objective(),
        own.violation(),
        own.outputs(),
        own.stepEpsilon(),
        own.overruns(),
        runner.diagnosis());
  }

  @Override
  public boolean isLight() {
    // Any exchange that carries the stop rule may end in a local solve, which is quick only in so
    // few variables.
    int largestLight = 16;
    return method.isLight() && (!carries() || problem.dimension() <= largestLight);
  }

  @Override
  public void save(StateWriter out) {
    method.save(out);
    out.putLong(ReleasedCheckpoints.FORMAT_THREE);
    List.of(agreement, runner, allReduce).forEach(part -> part.save(out));
  }

  @Override
  public void restore(StateReader in) {
    method.restore(in);
    if (in.skip(ReleasedCheckpoints.FORMAT_THREE)) {
      List.of(agreement, runner, allReduce).forEach(part -> part.restore(in));
    } else {
      ReleasedCheckpoints.readMetric(in, agreement);
    }
  }
}
