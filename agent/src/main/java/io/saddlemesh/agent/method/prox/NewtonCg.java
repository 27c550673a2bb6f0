package io.saddlemesh.agent.method.prox;

import io.saddlemesh.agent.method.AllReduceMethod;
import io.saddlemesh.agent.termination.NewtonCgFit;
import io.saddlemesh.agent.tree.TreeAllReduce;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.ColumnShift;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Evaluation;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.protocol.result.Verdict;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A {@link NewtonCgFit}, during which only its sums are sent. If it finds a column with a large
 * offset, the agents start again on centred rows, and report in the given variables.
 */
final class NewtonCg extends AllReduceMethod {

  private final Plan plan;
  private final double[] start;
  private final double[] multiplier;

  private LocalProblem problem;
  private NewtonCgFit fit;
  private TreeAllReduce allReduce;
  private double[] centre = {};
  private ColumnShift shift = ColumnShift.NONE;
  private long workBeforeCentring;

  NewtonCg(Plan plan, LocalProblem problem, double[] start) {
    this.plan = plan;
    this.start = start;
    this.problem = problem;
    multiplier = new double[start.length];
    fit = new NewtonCgFit(plan, problem, start);
    allReduce = new TreeAllReduce(plan.place(), fit.reductions());
  }

  private void startAgainAbout(double[] means) {
    if (means.length > 0) {
      ModelProblem centred = ((ModelProblem) problem).centredOn(means);
      centre = means;
      workBeforeCentring = problem.work();
      shift = centred.shift();
      problem = centred;
      fit = new NewtonCgFit(plan, centred, shift.centred(start));
      allReduce = new TreeAllReduce(plan.place(), fit.reductions());
    }
  }

  boolean hasFailed() {
    return fit.hasFailed();
  }

  @Override
  protected TreeAllReduce allReduce() {
    return allReduce;
  }

  /** It leaves room for the x that {@link Prox} sends, if that takes over. */
  @Override
  public int longestMessage() {
    return problem.dimension() + TreeAllReduce.longestLoad(problem.dimension(), false);
  }

  @Override
  public void receive(double[][] messages) {
    super.receive(messages);
    startAgainAbout(fit.centre());
  }

  @Override
  public double[] x() {
    Verdict verdict = verdict();
    return verdict != null ? verdict.x() : shift.uncentred(fit.x());
  }

  @Override
  public double[] v() {
    return multiplier;
  }

  @Override
  public boolean isFinite() {
    return true;
  }

  @Override
  public RoundStatistics statistics() {
    long work = workBeforeCentring + problem.work();
    return new RoundStatistics(
        fit.objective(), 0, Double.NaN, Double.NaN, Double.NaN, work, fit.gap());
  }

  @Override
  public @Nullable Verdict verdict() {
    return fit.verdict();
  }

  @Override
  public Evaluation evaluate(double[] x) {
    double[] nearest = x.clone();
    problem.project(nearest);
    return new Evaluation(
        problem.value(shift.centred(x)),
        Vectors.distance(x, nearest),
        Map.of(),
        0,
        0,
        fit.diagnosis());
  }

  @Override
  public boolean isLight() {
    return allReduce.isIdle();
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(centre);
    out.putLong(workBeforeCentring);
    problem.save(out);
    allReduce.save(out);
  }

  @Override
  public void restore(StateReader in) {
    startAgainAbout(in.getDoubles());
    workBeforeCentring = in.getLong();
    problem.restore(in);
    allReduce.restore(in);
  }
}
