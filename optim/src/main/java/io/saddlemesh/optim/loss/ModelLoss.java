package io.saddlemesh.optim.loss;

import io.saddlemesh.optim.problem.Recession;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a model minimises: a {@link Loss} of each row's one prediction, or a {@link CoupledLoss}. No
 * default claims anything that could make a verdict wrong.
 */
public interface ModelLoss {
  /**
   * The targets that a loss takes.
   *
   * @param description ends the sentence "the loss takes ..."
   */
  record Targets(String description, DoublePredicate accepts) {
    public static final Targets REALS = new Targets("any number", y -> true);
    public static final Targets COUNTS =
        new Targets("counts, which cannot be negative", y -> y >= 0);

    /** Two labels, which the readers turn into ±1. */
    public static final Targets CLASSES = new Targets("two classes", y -> Math.abs(y) == 1);

    /** Two or more labels, which the readers number from 0. */
    public static final Targets CATEGORIES = new Targets("classes", y -> true);

    /** The times of events, or of censoring. */
    public static final Targets TIMES = new Targets("times, which cannot be negative", y -> y >= 0);
  }

  /** The column that {@code predict} writes for z. Under two classes it follows the label. */
  record Prediction(String column, DoubleUnaryOperator ofScore) {}

  /**
   * The sums over all rows that give a log-likelihood.
   *
   * @param weight the sum of the case weights
   * @param constant the sum of {@link GlmLoss#constant}
   */
  record Totals(double rows, double weight, double deviance, double constant) {}

  default Targets targets() {
    return Targets.REALS;
  }

  default boolean hasTwoClasses() {
    return targets().equals(Targets.CLASSES);
  }

  default Prediction prediction() {
    return new Prediction("prediction", z -> z);
  }

  /** Whether ℓ ≥ 0, so that the objective bounds its own gap. */
  default boolean isNonnegative() {
    return false;
  }

  /** Whether ℓ is a {@link KinkedLoss}, which Newton's method cannot minimise. */
  default boolean isKinked() {
    return false;
  }

  /** Whether ℓ is ½(z − y)² near the target, and linear wherever it is not that. */
  default boolean isPiecewiseQuadratic() {
    return false;
  }

  /** Whether a few Newton steps in the metric cover the intercept's distance from its optimum. */
  default boolean hasReliableCurvature() {
    return false;
  }

  /** Why a fit may have no minimum, if ℓ has an infimum that it never attains; else null. */
  default Recession.@Nullable Cause separationCause() {
    return null;
  }

  /** Whether the loss is a negative log-likelihood, as classical standard errors need. */
  default boolean hasLikelihood() {
    return false;
  }

  /** Whether that likelihood has a dispersion, which is estimated from Pearson's statistic. */
  default boolean hasDispersion() {
    return false;
  }

  /** The log-likelihood from which R's {@code AIC} starts. */
  default double logLikelihood(Totals totals) {
    return totals.constant() - totals.deviance() / 2;
  }

  /** What e^coefficient is called, such as "odds ratio"; empty if it means nothing. */
  default String ratio() {
    return "";
  }
}
