package io.saddlemesh.optim.lasso;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.optim.lasso.FoldedRows.HeldOut;
import io.saddlemesh.optim.lasso.FoldedRows.Predictor;
import io.saddlemesh.optim.lasso.LassoFit.Iterate;
import io.saddlemesh.optim.lasso.LassoFit.Training;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Sites;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cross-validates the lasso as cv.glmnet does (Friedman, Hastie and Tibshirani, 2010). A {@link
 * LassoFit} to all rows, and one without each fold, go from the largest penalty to the smallest,
 * and share their all-reduces. With d the mean deviance of a fold under the fit without it, and v
 * the fold's share of the weight, each penalty has
 *
 * <pre>deviance = Σ v·d,    standard error² = Σ v·(d − deviance)² / (folds − 1).</pre>
 *
 * The constants that choose the penalties are glmnet's.
 *
 * @param folds their labels
 */
public record LassoPath(Sites sites, LassoQueries queries, Model model, List<String> folds) {
  /** The most penalties of a path, which lie evenly on a log scale if they are chosen. */
  public static final int LONGEST = 100;

  /** The ratio of the last chosen penalty to the first, and that with fewer rows than columns. */
  private static final double RANGE = 1e-4;

  private static final double WIDE_RANGE = 1e-2;

  /** A chosen path of this length ends once it explains nearly all deviance, or gains little. */
  private static final int SHORTEST = 5;

  private static final double MOST_EXPLAINED = 0.999;
  private static final double LEAST_GAIN = 1e-5;

  /** Out-of-fold deviances within this ratio differ only by the error of their fits. */
  private static final double TIE = 1 - 1e-9;

  /** The Hessians of all fits share one message, which holds 12 million values. */
  private static final int MOST_ENTRIES = 8_000_000;

  /** What is fitted. The penalties fall, and are chosen if there are none. */
  public record Model(
      CanonicalFamily family, long rows, int features, boolean intercept, double[] penalties) {}

  /**
   * One penalty, with the fit to all rows.
   *
   * @param coefficients those of the columns as they were given, and then the intercept
   * @param explained the share of the null deviance that this fit explains
   */
  public record Step(
      double lambda, double deviance, double error, double[] coefficients, double explained) {}

  /**
   * The steps of a path.
   *
   * @param sds the standard deviation of each column in all rows; infinite for a constant one
   * @param best the place of the step with the least deviance
   * @param foldFits the fits without each fold at that step
   * @param cut why the path ends before its time; otherwise empty
   */
  public record Result(
      double[] sds, List<Step> steps, int best, List<Predictor> foldFits, String cut) {
    Result cutBecause(String why) {
      return new Result(sds, steps, best, foldFits, why);
    }

    Result with(Step step, List<Predictor> fits) {
      List<Step> longer = Stream.concat(steps.stream(), Stream.of(step)).toList();
      return steps.isEmpty() || step.deviance() < TIE * steps.get(best).deviance()
          ? new Result(sds, longer, steps.size(), fits, "")
          : new Result(sds, longer, best, foldFits, "");
    }
  }

  private record State(List<Iterate> fits, Result result) {}

  /** The training sets, of which that of all rows is the first. */
  private record Trainings(List<Training> all) {}

  /** Does something for each fit in the same all-reduces. */
  private <T> List<T> together(IntFunction<T> part) {
    List<Pending<T>> parts =
        IntStream.rangeClosed(0, folds.size())
            .mapToObj(k -> sites.fork(() -> part.apply(k)))
            .toList();
    return parts.stream().map(Pending::get).toList();
  }

  private Training training(int k) {
    return Training.of(sites, queries, model, k == 0 ? null : folds.get(k - 1));
  }

  /** Goes along the path. */
  public Result run() {
    int widest = (int) Math.sqrt(2.0 * MOST_ENTRIES / (folds.size() + 1));
    List<LassoFit> fits =
        sites.once(Trainings.class, () -> new Trainings(together(this::training))).all().stream()
            .map(training -> new LassoFit(sites, queries, training, widest))
            .toList();
    double[] factors = fits.get(0).training().factors();
    double[] sds = Arrays.stream(factors, 0, model.features()).map(factor -> 1 / factor).toArray();
    Result none = new Result(sds, List.of(), 0, List.of(), "");
    State start =
        sites.once(State.class, () -> new State(together(k -> fits.get(k).empty()), none));
    FoldedRows.Expansion empty = start.fits().get(0).base().mean();
    double[] penalties = model.penalties().length > 0 ? model.penalties() : chosen(empty);
    return sites
        .iterate(
            start,
            state -> isFinished(state.result(), penalties.length),
            state -> next(state, fits, penalties[state.result().steps().size()], empty.loss()))
        .result();
  }

  /** The first penalty is the least at which every coefficient is 0. */
  private double[] chosen(FoldedRows.Expansion empty) {
    double first =
        Arrays.stream(empty.gradient(), 0, model.features()).map(Math::abs).max().orElse(0);
    if (first == 0) {
      throw new BadInputException("no column varies with the outcome, so every coefficient is 0");
    }
    double range = model.rows() < model.features() ? WIDE_RANGE : RANGE;
    return IntStream.range(0, LONGEST)
        .mapToDouble(k -> first * StrictMath.pow(range, k / (LONGEST - 1.0)))
        .toArray();
  }

  private boolean isFinished(Result result, int length) {
    int count = result.steps().size();
    if (count == length || !result.cut().isEmpty()) {
      return true;
    }
    if (model.penalties().length > 0 || count < SHORTEST) {
      return false;
    }
    double explained = result.steps().get(count - 1).explained();
    double gain = explained - result.steps().get(count - 2).explained();
    double relativeGain =
        switch (model.family()) {
          case GAUSSIAN -> gain / explained;
          case BINOMIAL -> gain;
          case POISSON -> (1 - result.steps().get(count - SHORTEST).explained() / explained) / 10;
        };
    return explained > MOST_EXPLAINED || relativeGain < LEAST_GAIN;
  }

  private State next(State state, List<LassoFit> fits, double lambda, double nullLoss) {
    Result before = state.result();
    List<Iterate> solved = together(k -> fits.get(k).solve(state.fits().get(k).base(), lambda));
    for (Iterate fit : solved) {
      if (!fit.solved()) {
        return new State(solved, before.cutBecause(fit.failure()));
      }
    }
    List<Predictor> predictors =
        IntStream.range(0, fits.size())
            .mapToObj(k -> fits.get(k).training().predictor(solved.get(k).target()))
            .toList();
    List<Predictor> foldFits = predictors.subList(1, predictors.size());
    List<Pending<HeldOut>> asked =
        foldFits.stream().map(fit -> sites.send(queries.heldOut(), fit)).toList();
    double explained = 1 - solved.get(0).base().lossAt(solved.get(0).target()) / nullLoss;
    Step step =
        step(lambda, asked.stream().map(Pending::get).toList(), predictors.get(0), explained);
    return new State(solved, before.with(step, foldFits));
  }

  private static Step step(double lambda, List<HeldOut> folds, Predictor whole, double explained) {
    double weight = folds.stream().mapToDouble(HeldOut::weight).sum();
    double mean = folds.stream().mapToDouble(HeldOut::deviance).sum() / weight;
    double squares =
        folds.stream()
            .mapToDouble(
                fold -> fold.weight() * Math.pow(fold.deviance() / fold.weight() - mean, 2))
            .sum();
    double[] coefficients = whole.coefficients().clone();
    coefficients[coefficients.length - 1] -= Vectors.dot(whole.centre(), coefficients);
    double error = Math.sqrt(squares / weight / (folds.size() - 1));
    return new Step(lambda, mean, error, coefficients, explained);
  }
}
