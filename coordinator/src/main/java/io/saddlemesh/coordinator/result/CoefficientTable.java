package io.saddlemesh.coordinator.result;

import io.saddlemesh.common.Notes;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.Inference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The key {@code inference} of result.json: Wald tests and 95% intervals, estimate ±
 * quantile·error. The distribution is Student's t where a dispersion is estimated, and otherwise
 * the normal. Arrays go by variable, and a statistic that the model does not have is NaN.
 *
 * @param kind classical or robust
 * @param intercepts their places among the variables, from 0
 * @param refused why there are no standard errors
 * @param statistic z or t
 * @param ratio what e^estimate is called; empty, as the ratios are, if it means nothing
 * @param ratios NaN for an intercept, which is no ratio
 * @param notes how to read the table, as sentences
 */
public record CoefficientTable(
    String kind,
    List<Long> intercepts,
    Optional<String> refused,
    double[] standardErrors,
    String statistic,
    double[] statistics,
    double[] pValues,
    double[] lower,
    double[] upper,
    String ratio,
    double[] ratios,
    double[] ratioLower,
    double[] ratioUpper,
    long rowsUsed,
    long rowsDropped,
    double events,
    double deviance,
    double residualDf,
    double dispersion,
    double logLikelihood,
    double aic,
    List<String> notes) {
  /** The share of the distribution above a 95% interval. */
  private static final double TAIL = 0.025;

  static CoefficientTable of(Inference fit, double[] x, Layout.Data layout) {
    int columns = layout.features(x.length);
    int block = x.length / layout.design().blocks();
    return of(fit, x, layout.inference().orElse(""), j -> j % block == columns, notes(fit, layout));
  }

  static CoefficientTable of(
      Inference fit, double[] x, String kind, IntPredicate isIntercept, List<String> notes) {
    double[] errors = fit.standardErrors();
    int count = errors.length;
    boolean student = !Double.isNaN(fit.dispersion());
    ContinuousDistribution law =
        student ? TDistribution.of(fit.residualDf()) : NormalDistribution.of(0, 1);
    double quantile = law.inverseSurvivalProbability(TAIL);
    double[] statistics = each(count, j -> x[j] / errors[j]);
    double[] lower = each(count, j -> x[j] - quantile * errors[j]);
    double[] upper = each(count, j -> x[j] + quantile * errors[j]);

    UnaryOperator<double[]> asRatios =
        logs ->
            each(
                fit.ratio().isEmpty() ? 0 : count,
                j -> isIntercept.test(j) ? Double.NaN : StrictMath.exp(logs[j]));
    return new CoefficientTable(
        kind,
        IntStream.range(0, x.length).filter(isIntercept).asLongStream().boxed().toList(),
        Optional.of(fit.refusal()).filter(why -> !why.isEmpty()),
        errors,
        student ? "t" : "z",
        statistics,
        each(
            count,
            j ->
                Double.isNaN(statistics[j])
                    ? Double.NaN
                    : 2 * law.survivalProbability(Math.abs(statistics[j]))),
        lower,
        upper,
        fit.ratio(),
        asRatios.apply(x),
        asRatios.apply(lower),
        asRatios.apply(upper),
        fit.rowsUsed(),
        fit.rowsDropped(),
        fit.events(),
        fit.deviance(),
        fit.residualDf(),
        fit.dispersion(),
        fit.logLikelihood(),
        fit.aic(),
        count == 0 ? List.of() : notes);
  }

  private static double[] each(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }

  private static List<String> notes(Inference fit, Layout.Data layout) {
    List<String> notes = new ArrayList<>();
    boolean robust = layout.inference().equals(Optional.of("robust"));
    notes.add(
        (robust ? "Robust (sandwich, HC0)" : "Classical")
            + " standard errors, with Wald tests and intervals.");
    List<String> baselines = layout.baselines();
    if (!baselines.isEmpty()) {
      notes.add("Baselines: " + String.join(", ", baselines) + ".");
    }
    if (layout.loss().equals("cox")) {
      notes.add(
          "Each agent is a stratum. Ties follow Efron, and the likelihood is the partial one.");
    }
    if (robust && layout.design().weighted()) {
      notes.add(
          "A weighted row counts as one observation, as under sampling weights, not as several.");
    }
    if (layout.hasRidge()) {
      notes.add(
          (robust
                  ? "Under l2 the errors give the sampling spread of the shrunken estimates, and leave out their bias towards 0."
                  : "Under l2 the errors are posterior standard deviations, with the penalty as a normal prior.")
              + " The tests and intervals do not keep their usual level, and the degrees of freedom are effective ones.");
    }
    fit.notes().stream().filter(note -> !Notes.isWarning(note)).forEach(notes::add);
    return notes;
  }
}
