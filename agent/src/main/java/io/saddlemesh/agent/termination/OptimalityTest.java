package io.saddlemesh.agent.termination;

import io.saddlemesh.agent.termination.AggregateCut.Sum;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.protocol.result.Caveats;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether the agents' cuts show a candidate to be optimal. It is, if either
 *
 * <ul>
 *   <li>the {@link GapBound} or the {@link PenalisedGap} is within tolerance·|F|, or
 *   <li>the estimated gap is, and the slopes meet a strict {@link Stationarity}.
 * </ul>
 *
 * Unless every agent has a model and nothing else, the candidate must also pass {@link Consensus}
 * and a loose test of stationarity. The reason is that a variable can affect F too little for its
 * error to show in the gap. Under a subgradient method, whose steps never come to rest at a kink, a
 * bounded gap and a feasible x̄ suffice.
 *
 * @param implicit whether the cuts are the method's own steps; else they agree only to √tolerance
 */
record OptimalityTest(double tolerance, boolean implicit, boolean hasModel) {
  /** How much better than the tolerance slopes must cancel, so that gentle slopes still show. */
  private static final double TERM_MARGIN = 1e-2;

  /** The same for a model, whose raw and correlated columns make far flatter valleys. */
  private static final double MODEL_MARGIN = 1e-4;

  /** From six digits on, a verdict vouches for each coordinate, which no gap can do. */
  private static final int MOST_DIGITS = 5;

  /**
   * What the test found.
   *
   * @param shortfall null if the candidate is optimal, on the grounds given
   * @param gap relative to the size of F
   * @param bound NaN unless it is rigorous
   * @param digits of x, if it is optimal
   */
  record Outcome(
      @Nullable Shortfall shortfall,
      SolverResult.Kind grounds,
      double gap,
      double bound,
      int digits) {}

  /** For a candidate that is optimal without any test. */
  Outcome exact() {
    return new Outcome(null, SolverResult.Kind.SMALL_GAP, 0, 0, usualDigits());
  }

  /** Tests a candidate. {@code model} is null unless every agent has a model and nothing else. */
  Outcome of(Candidate at, RoundingLevels rounding, @Nullable ModelSpec model) {
    double allowed = tolerance * at.scale();
    double bound = GapBound.of(at);
    double known =
        model == null ? bound : Math.min(bound, PenalisedGap.of(at, rounding, model, tolerance));
    double estimate = Stationarity.estimatedGap(at, rounding);
    double gap = Math.min(known, estimate) == 0 ? 0 : Math.min(known, estimate) / at.scale();
    // A kinked loss is never negative, so one that is 0 but for rounding is least.
    boolean exactFit =
        model != null && model.loss().isKinked() && at.get(Sum.VALUE) <= rounding.value();
    boolean proved =
        exactFit || (known <= allowed && (model != null || at.get(Sum.ERROR_SIZE) <= allowed));
    boolean estimated =
        estimate <= allowed
            || (Consensus.isDownToRounding(at, rounding) && estimate <= allowed + rounding.value());
    double agreement = implicit ? tolerance : Math.sqrt(tolerance);
    Shortfall off = model == null ? new Consensus(agreement).shortfall(at, rounding) : null;
    boolean gapSuffices = proved && (model != null || !implicit);
    if (gapSuffices && off != null && off.kind() != Shortfall.Kind.FEASIBILITY) {
      off = null;
    }
    if (off == null && !gapSuffices) {
      off =
          (proved ? new Stationarity(Math.sqrt(agreement), 0) : strictStationarity())
              .shortfall(at, rounding);
    }
    if (off == null && !((proved || estimated) && Double.isFinite(at.scale()))) {
      off = new Shortfall(Shortfall.Kind.GAP, gap, -1);
    }
    return new Outcome(
        off,
        proved ? SolverResult.Kind.SMALL_GAP : SolverResult.Kind.STATIONARY,
        gap,
        Double.isFinite(bound) ? bound : Double.NaN,
        model != null && model.l2() > 0 && Double.isFinite(known)
            ? ridgeDigits(at, model, known)
            : usualDigits());
  }

  /**
   * Returns the digits of the coefficients w that the gap proves, from l2/2·‖w − w*‖² ≤ gap. They
   * can be few where only the penalty makes the optimum unique, as with an intercept and all levels
   * of a factor.
   */
  private int ridgeDigits(Candidate at, ModelSpec model, double gap) {
    double squares = Vectors.dot(at.x(), 0, at.x(), at.last() + (model.intercept() ? 0 : 1));
    double proved = gap == 0 ? usualDigits() : Math.log10(model.l2() / 2 * squares / gap) / 2;
    return (int) Vectors.clamp(proved, Caveats.LEAST_DIGITS, usualDigits());
  }

  private Stationarity strictStationarity() {
    return hasModel
        ? new Stationarity(tolerance * MODEL_MARGIN, 0)
        : new Stationarity(tolerance * TERM_MARGIN, tolerance);
  }

  /**
   * Returns half the tolerance's digits, because near a smooth minimum the error in x is the square
   * root of the gap.
   */
  private int usualDigits() {
    return (int) Vectors.clamp(-Math.log10(tolerance) / 2, Caveats.LEAST_DIGITS, MOST_DIGITS);
  }
}
