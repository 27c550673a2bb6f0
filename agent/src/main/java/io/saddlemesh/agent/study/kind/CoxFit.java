package io.saddlemesh.agent.study.kind;

import io.saddlemesh.agent.study.Inquiry;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.formula.Formula;
import io.saddlemesh.optim.linalg.Cholesky;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.model.FitStatistics;
import io.saddlemesh.optim.model.SweptMatrix;
import io.saddlemesh.optim.model.likelihood.CountingProcess.Derivatives;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.Inference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fits a Cox model by Newton's method on its {@link CoxSums}, from 0 and with backtracking:
 *
 * <pre>x⁺ = x + t·s,   s = −H⁻¹g.</pre>
 *
 * A small decrement −gᵀs proves nothing, since it also vanishes where the likelihood rises for ever
 * (Heinze and Schemper, 2001). So the whole step must also change the scores in a risk set by
 * amounts u, measured from their mean, with |u| ≤ ½. The probabilities p·(1 + u) are then positive
 * and solve the score equations, which is possible only if the likelihood has a maximum.
 */
final class CoxFit {
  /** A decrement, for weights of 1, after which the next point is exact to 1e-9 standard errors. */
  private static final double SMALL_DECREMENT = 1e-9;

  /** Small decrements in a row whose steps still move the scores. Near a maximum, one is rare. */
  private static final int MOST_FLAT_STEPS = 3;

  /** Twice the steps in which a monotone likelihood gets to a small decrement. */
  private static final int MOST_TRIALS = 60;

  /** The first step can be far too long for a rare level, so a failed step is cut by much. */
  private static final double BACKTRACK = 0.25;

  /** The share of a sum over a million rows that its rounding stays below. */
  private static final double ROUNDING = 1e-11;

  /** The digits that Newton's method settles in other models. */
  private static final int MOST_DIGITS = 7;

  /** A coefficient or a step is taken for 0 below this share of its scale. */
  private static final double NEGLIGIBLE = 0.01;

  private static final int SHOWN = 8;

  /**
   * The latest point that was accepted, with Newton's step from there.
   *
   * @param length the share of the step to try next
   */
  private record Iterate(
      double[] x, Derivatives at, double[] step, double length, int trials, int flatSteps) {
    static Iterate from(double[] x, Derivatives at, int trials, int flatSteps) {
      double[] step = Vectors.times(-1, factor(at).solve(at.gradient()));
      return new Iterate(x, at, step, 1, trials, flatSteps);
    }

    boolean isMaximum() {
      return flatSteps > 0 && at.moved() == 0;
    }

    boolean isFinal() {
      return isMaximum() || flatSteps == MOST_FLAT_STEPS || trials == MOST_TRIALS;
    }
  }

  private final Inquiry inquiry;
  private final Regression analysis;
  private final List<String> names;
  private final Sites sites;
  private final CoxSums.Events events;
  private final CoxSums sums;

  CoxFit(Inquiry inquiry, Regression analysis, List<String> names) {
    this.inquiry = inquiry;
    this.analysis = analysis;
    this.names = names;
    sites = inquiry.sites();
    events = sites.ask(CoxSums.EVENTS, new Query.Nothing());
    if (events.count() == 0) {
      throw new BadInputException("none of the rows used ends in an event");
    }
    ModelRequest request = analysis.request();
    sums =
        new CoxSums(
            request.poolsRiskSets() ? GridTimes.agree(inquiry, request) : null,
            Vectors.times(1.0 / events.count(), events.rows()));
  }

  /** Whether this is a Cox model that the loss {@code cox} of the solvers cannot express. */
  static boolean isNeededFor(ModelRequest request) {
    Formula formula = request.formula();
    return formula.kind() == Formula.Kind.SURVIVAL
        && (!formula.stratifiedBySite()
            || formula.strata().size() > 1
            || formula.response().size() > 2
            || !request.alsoNeeded().isEmpty());
  }

  /** Finds the maximum and has it reported, or says why there is none. */
  AnalysisResult run(
      ModelPart.Totals totals, Function<Regression.Estimate, AnalysisResult> report) {
    double[] zero = new double[names.size()];
    Derivatives first = sites.once(Derivatives.class, () -> sums.derivatives(sites, zero, zero));
    if (!isFinite(first)) {
      throw new BadInputException("a term or an offset is so large that the likelihood overflows");
    }
    List<String> collinear = dependencies(first).stream().map(this::dependency).toList();
    if (!collinear.isEmpty()) {
      throw new BadInputException(
          "the columns are collinear: "
              + String.join("; ", collinear.subList(0, Math.min(SHOWN, collinear.size())))
              + ". Leave out one column of each such group, or merge levels");
    }
    Iterate last = sites.iterate(Iterate.from(zero, first, 0, 0), Iterate::isFinal, this::next);
    return last.isMaximum()
        ? report.apply(estimate(last, totals, 2 * first.loss()))
        : inquiry.without(AnalysisResult.Ending.UNSOLVED, withoutMaximum(first, last));
  }

  private Iterate next(Iterate now) {
    double[] step = Vectors.times(now.length(), now.step());
    double[] x = Vectors.plus(now.x(), 1, step);
    Derivatives at = sums.derivatives(sites, x, step);
    double allowed = now.at().loss() + ROUNDING * (Math.abs(now.at().loss()) + events.weight());
    // Where rounding has wiped out the information, a step of 0 would pass for a maximum.
    if (!isFinite(at) || at.loss() > allowed || !dependencies(at).isEmpty()) {
      return new Iterate(
          now.x(),
          now.at(),
          now.step(),
          BACKTRACK * now.length(),
          now.trials() + 1,
          now.flatSteps());
    }
    double decrement = -Vectors.dot(now.at().gradient(), step);
    boolean flat =
        now.length() == 1 && decrement <= SMALL_DECREMENT * events.weight() / events.count();
    return Iterate.from(x, at, now.trials() + 1, flat ? now.flatSteps() + 1 : 0);
  }

  private static boolean isFinite(Derivatives at) {
    return Double.isFinite(at.loss()) && Vectors.isFinite(at.hessian());
  }

  private static Cholesky factor(Derivatives at) {
    return new Cholesky(Moments.square(at.hessian(), at.gradient().length));
  }

  /** The groups of columns in which the information is singular, but for its rounding. */
  private static List<int[]> dependencies(Derivatives at) {
    double[][] matrix = Moments.square(at.hessian(), at.gradient().length);
    for (int j = 0; j < matrix.length; j++) {
      matrix[j][j] -= ROUNDING * at.squares()[j];
    }
    return new SweptMatrix(matrix, IntStream.range(0, matrix.length).toArray()).dependencies();
  }

  private String dependency(int[] group) {
    List<String> others = Arrays.stream(group).skip(1).mapToObj(names::get).toList();
    return names.get(group[0])
        + (others.isEmpty()
            ? " does not vary within any risk set"
            : " is a linear function of " + Text.list(others, SHOWN));
  }

  /** Names the coefficients whose terms the last step still changes. */
  private String withoutMaximum(Derivatives first, Iterate last) {
    double[] changes = new double[names.size()];
    Arrays.setAll(changes, j -> Math.abs(last.step()[j]) * Math.sqrt(first.squares()[j]));
    double least = NEGLIGIBLE * Arrays.stream(changes).max().orElse(0);
    List<String> growing =
        IntStream.range(0, changes.length)
            .filter(j -> changes[j] >= least)
            .mapToObj(names::get)
            .toList();
    return "Newton's method found no maximum of the partial likelihood, and the estimates for "
        + Text.list(growing, SHOWN)
        + " may be infinite. That happens if a level has no events, or if a term puts the events in order; merge levels, or leave out the term.";
  }

  private Regression.Estimate estimate(Iterate last, ModelPart.Totals totals, double nullDeviance) {
    double[] x = last.x();
    Cholesky factor = factor(last.at());
    double[][] inverse = new double[x.length][];
    double change = 0;
    for (int j = 0; j < x.length; j++) {
      double[] unit = new double[x.length];
      unit[j] = 1;
      inverse[j] = factor.solve(unit);
      double size = Math.max(Math.abs(x[j]), NEGLIGIBLE * Math.sqrt(inverse[j][j]));
      change = Math.max(change, Math.abs(last.step()[j]) / size);
    }
    boolean robust = analysis.errors() == ModelSpec.Errors.ROBUST;
    List<String> warnings = new ArrayList<>();
    if (!robust && events.fractional() > 0) {
      warnings.add(
          "classical errors take a weight as a count of rows; for sampling or propensity weights, use `inference: robust`");
    }
    ModelRequest request = analysis.request();
    if (robust && request.alsoNeeded().isEmpty() && request.formula().response().size() > 2) {
      warnings.add(
          "the robust errors take all rows as independent; if a subject has several, give its id as `cluster`");
    }
    double loss = last.at().loss();
    Inference inference =
        new Inference(
            "",
            FitStatistics.errorsOf(inverse),
            CoupledLoss.COX.ratio(),
            totals.rows(),
            totals.dropped(),
            (double) events.count(),
            2 * loss,
            Double.NaN,
            Double.NaN,
            -loss,
            2 * (x.length + loss),
            List.of());
    return new Regression.Estimate(
        x,
        (int) Vectors.clamp(-Math.log10(2 * change), 1, MOST_DIGITS),
        inference,
        inverse,
        robust ? sums.sandwich(sites, x, inverse) : null,
        () -> nullDeviance,
        warnings);
  }
}
