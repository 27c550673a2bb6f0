package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.tree.PackedArrays;
import io.saddlemesh.agent.tree.Summation;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.LocalNewtonModel;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.NewtonSearch;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import io.saddlemesh.optim.model.sums.NewtonSums;
import io.saddlemesh.optim.model.sums.TrialPoint;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link NewtonSearch} on plain sums, with no other method beside it. A question is a trial
 * point, the origin of the {@link NewtonSums}, and how often that point has been asked about
 * before, since sums about an origin far from the pooled mean are taken again about that mean.
 *
 * <p>Where the bounds exclude 0, columns with an offset would put the start far out on the loss's
 * tail. An empty question then comes first, which asks for the sum of the rows.
 */
final class SummedNewtonSearch implements Summation {
  /**
   * One repeat finds the mean to rounding, and the next finds a constant column's value exactly.
   */
  private static final int MOST_REPEATS = 3;

  private final ModelProblem problem;
  private final VerdictBroadcast broadcast;
  private final LocalNewtonModel local;
  private final NewtonSearch search;

  /** This agent's statistics at the latest trial point, and its share of the objective there. */
  private double[][] measured = NOTHING;

  private double ownObjective;

  /** At the root: the certified point, or else the best so far, and the pooled objective there. */
  private double[] best;

  private double objective = Double.POSITIVE_INFINITY;

  /** At the root: the moments at the first trial point, and the latest point and step. */
  private double[][] firstMoments = NOTHING;

  private double[][] headings = NOTHING;
  private boolean over;

  SummedNewtonSearch(ModelProblem problem, double tolerance, VerdictBroadcast broadcast) {
    this.problem = problem;
    this.broadcast = broadcast;
    local = problem.localNewtonModel();
    search = problem.newtonSearch(tolerance);
    best = new double[problem.dimension()];
    problem.project(best);
  }

  boolean isOver() {
    return over;
  }

  double[] best() {
    return best;
  }

  double objective() {
    return objective;
  }

  List<double[]> headings() {
    return List.of(headings);
  }

  @Nullable Moments firstMoments() {
    return firstMoments.length == 0 ? null : Moments.of(firstMoments);
  }

  @Override
  public String subject() {
    return "newton";
  }

  private static double[][] question(TrialPoint trial, double[] origin, double repeats) {
    return new double[][] {PackedArrays.join(trial.parts()), origin, {repeats}};
  }

  @Override
  public double[][] opening() {
    return Vectors.l1Norm(best) > 0
        ? new double[][] {{}}
        : question(TrialPoint.opening(best), new double[0], 0);
  }

  @Override
  public double[][] answer(double[][] question) {
    if (question[0].length == 0) {
      return new double[][] {problem.rowSums()};
    }
    if (question[2][0] == 0) {
      TrialPoint trial = TrialPoint.of(PackedArrays.split(question[0]));
      measured = local.measure(trial).parts();
      ownObjective = problem.value(trial.x());
    }
    double[][] terms = NewtonSums.terms(NewtonStatistics.of(measured), question[1]);
    double[][] answer = Arrays.copyOf(terms, terms.length + 1);
    answer[terms.length] = new double[] {ownObjective};
    return answer;
  }

  @Override
  public double[][] decide(double[][] question, double[][] total) {
    if (question.length == 0) {
      return over ? NOTHING : opening();
    }
    if (question[0].length == 0) {
      return question(
          TrialPoint.opening(problem.startAbout(problem.centre(total[0]))), new double[0], 0);
    }
    TrialPoint trial = TrialPoint.of(PackedArrays.split(question[0]));
    NewtonStatistics statistics = NewtonSums.pooled(total, question[1]);
    Moments moments = statistics.moments();
    if (question[2][0] < MOST_REPEATS && NewtonSums.isOffCentre(moments, question[1])) {
      return question(trial, moments.mean(), question[2][0] + 1);
    }
    firstMoments = firstMoments.length == 0 ? moments.parts() : firstMoments;
    NewtonSearch.Proof proof = search.certify(trial, statistics);
    TrialPoint next = search.next(trial, statistics);
    int digits = proof.optimal() ? search.settledDigits(trial, next) : 0;
    double value = total[total.length - 1][0];
    if (digits > 0 || value < objective) {
      best = trial.x();
      objective = value;
    }
    if (digits > 0) {
      broadcast.converged(
          VerdictBroadcast.Finding.SMALL_GAP,
          trial.x(),
          proof.relativeGap(),
          proof.bound(),
          digits);
    } else {
      broadcast.progress(proof.relativeGap(), Shortfall.of(Shortfall.Kind.SECOND_ORDER));
    }
    if (digits > 0 || next == null) {
      over = true;
      headings = NOTHING;
      return NOTHING;
    }
    headings = new double[][] {next.x(), next.step()};
    return question(next, Vectors.isFinite(moments.mean()) ? moments.mean() : question[1], 0);
  }

  @Override
  public void save(StateWriter out) {
    Stream.of(measured, firstMoments, headings)
        .forEach(parts -> out.putDoubles(PackedArrays.join(parts)));
    out.putDouble(ownObjective);
    out.putDoubles(best);
    out.putDouble(objective);
    out.putBoolean(over);
    local.save(out);
    search.save(out);
  }

  @Override
  public void restore(StateReader in) {
    measured = PackedArrays.split(in.getDoubles());
    firstMoments = PackedArrays.split(in.getDoubles());
    headings = PackedArrays.split(in.getDoubles());
    ownObjective = in.getDouble();
    best = in.getDoubles();
    objective = in.getDouble();
    over = in.getBoolean();
    local.restore(in);
    search.restore(in);
  }
}
