package io.saddlemesh.agent.method.masked;

import io.saddlemesh.agent.mask.PairwiseMasks;
import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.termination.SummedFit;
import io.saddlemesh.agent.tree.MaskedAllReduce;
import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.agent.tree.TreeAllReduce;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.MaskingRules;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The method of a masked run. An exchange of x, as in ADMM, would give away each agent's gradient,
 * so there are only masked sums, and all agents hold the same x.
 *
 * <p>All that it reports follows from totals. For its own objective an agent reports an equal share
 * of the pooled one, and for its work nothing.
 */
public final class MaskedNewton implements Method {
  private final int agents;
  private final Plan plan;
  private final ModelProblem given;
  private final double[] multiplier;
  private SummedFit fit;
  private MaskedAllReduce allReduce;

  /** What has been subtracted from the rows; empty unless a column has a large offset. */
  private double[] centre = {};

  public MaskedNewton(Plan plan, LocalProblem problem, PairwiseMasks masks) {
    if (!(problem instanceof ModelProblem model) || model.spec().loss().isKinked()) {
      throw new BadInputException(
          MaskingRules.refusal(
              "this agent's problem is not a model with a smooth loss and nothing else"));
    }
    agents = plan.place().graph().agents();
    this.plan = plan;
    given = model;
    fit = new SummedFit(plan, model);
    allReduce = new MaskedAllReduce(plan.place(), fit.summations(), masks);
    multiplier = new double[problem.dimension()];
  }

  @Override
  public int phases() {
    return allReduce.phases();
  }

  @Override
  public double[] message(int neighbour) {
    return allReduce.message(neighbour);
  }

  @Override
  public List<Payload> contents(int neighbour) {
    return allReduce.contents(neighbour);
  }

  @Override
  public boolean fits(int neighbour, double[] message) {
    return allReduce.fits(neighbour, message);
  }

  @Override
  public int longestMessage() {
    return MaskedAllReduce.longestMessage(TreeAllReduce.longestLoad(multiplier.length, true));
  }

  @Override
  public void receive(double[][] messages) {
    allReduce.receive(messages);
    startAbout(fit.centre());
  }

  /** Starts again on centred rows, unless the centre is empty. */
  private void startAbout(double[] found) {
    if (found.length > 0) {
      centre = found;
      fit = new SummedFit(plan, given.centredOn(centre));
      allReduce = allReduce.followedBy(fit.summations());
    }
  }

  @Override
  public double[] x() {
    return fit.x();
  }

  @Override
  public double[] v() {
    return multiplier;
  }

  /** A trial point that overflows is never the best, and Newton's method backtracks from it. */
  @Override
  public boolean isFinite() {
    return true;
  }

  @Override
  public RoundStatistics statistics() {
    return new RoundStatistics(
        fit.objective() / agents, 0, Double.NaN, Double.NaN, Double.NaN, 0, fit.gap());
  }

  @Override
  public @Nullable Verdict verdict() {
    return fit.verdict();
  }

  /** The objective is known at the agents' own x alone. */
  @Override
  public Evaluation evaluate(double[] x) {
    boolean same = Vectors.l1Norm(Vectors.minus(x, fit.x())) == 0;
    return new Evaluation(
        same ? fit.objective() / agents : Double.NaN, 0, Map.of(), 0, 0, fit.diagnosis());
  }

  @Override
  public boolean isLight() {
    return allReduce.isIdle();
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(centre);
    allReduce.save(out);
  }

  @Override
  public void restore(StateReader in) {
    startAbout(in.getDoubles());
    allReduce.restore(in);
  }
}
