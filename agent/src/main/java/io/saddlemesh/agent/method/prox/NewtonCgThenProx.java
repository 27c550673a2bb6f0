package io.saddlemesh.agent.method.prox;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.termination.NewtonCgFit;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.agent.tree.TreeAllReduce;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.Evaluation;
import io.saddlemesh.protocol.Figures;
import io.saddlemesh.protocol.Plan;
import io.saddlemesh.protocol.Verdict;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The default method on a wide model: a {@link NewtonCgFit}, during which only its sums are sent.
 * If that gives up, {@link Prox} begins from the agents' own starts.
 */
public final class NewtonCgThenProx implements Method {
  /** Opens a state that is saved during the fit. Any other is that of {@link Prox}. */
  private static final long DURING_THE_FIT = 0x7ff4_6e65_7774_6f6eL;

  private static final double[] NO_BODY = {};

  private final Plan plan;
  private final LocalProblem problem;
  private final double[] start;
  private final double[] multiplier;
  private final NewtonCgFit fit;
  private final TreeAllReduce allReduce;
  private @Nullable Prox prox;

  public NewtonCgThenProx(Plan plan, LocalProblem problem, double[] start) {
    this.plan = plan;
    this.problem = problem;
    this.start = start;
    multiplier = new double[start.length];
    fit = new NewtonCgFit(plan, problem, start);
    allReduce = new TreeAllReduce(plan.place(), fit.reductions());
  }

  @Override
  public int phases() {
    return 1;
  }

  @Override
  public double[] message(int neighbour) {
    return prox != null ? prox.message(neighbour) : allReduce.message(neighbour, NO_BODY);
  }

  @Override
  public List<Payload> contents(int neighbour) {
    return prox != null ? prox.contents(neighbour) : allReduce.contents(neighbour, List.of());
  }

  @Override
  public boolean fits(int neighbour, double[] message) {
    return prox != null ? prox.fits(neighbour, message) : allReduce.fits(neighbour, message, 0);
  }

  @Override
  public int longestMessage() {
    return start.length + TreeAllReduce.longestLoad(start.length, false);
  }

  @Override
  public void receive(double[][] messages) {
    if (prox != null) {
      prox.receive(messages);
      return;
    }
    allReduce.receive(messages, 0);
    if (fit.hasFailed()) {
      prox = new Prox(plan, problem, start);
    }
  }

  @Override
  public double[] x() {
    return prox != null ? prox.x() : fit.x();
  }

  @Override
  public double[] v() {
    return prox != null ? prox.v() : multiplier;
  }

  @Override
  public boolean isFinite() {
    return prox == null || prox.isFinite();
  }

  @Override
  public Figures figures() {
    return prox != null
        ? prox.figures()
        : new Figures(
            fit.objective(), 0, Double.NaN, Double.NaN, Double.NaN, problem.work(), fit.gap());
  }

  @Override
  public @Nullable Verdict verdict() {
    return prox != null ? prox.verdict() : fit.verdict();
  }

  @Override
  public Evaluation evaluate(double[] x) {
    if (prox != null) {
      return prox.evaluate(x);
    }
    double[] nearest = x.clone();
    problem.project(nearest);
    return new Evaluation(
        problem.value(x), Vectors.distance(x, nearest), Map.of(), 0, 0, fit.diagnosis());
  }

  @Override
  public boolean isLight() {
    return prox == null && allReduce.isIdle();
  }

  @Override
  public void save(StateWriter out) {
    if (prox != null) {
      prox.save(out);
      return;
    }
    out.putLong(DURING_THE_FIT);
    problem.save(out);
    allReduce.save(out);
  }

  @Override
  public void restore(StateReader in) {
    if (in.skip(DURING_THE_FIT)) {
      problem.restore(in);
      allReduce.restore(in);
    } else {
      prox = new Prox(plan, problem, start);
      prox.restore(in);
    }
  }
}
