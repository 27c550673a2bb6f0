package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.conic.check.Tolerances;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses further checks for an iterate that has failed its first one.
 *
 * <p>A check first guesses which variables and multipliers tend to 0, sets them to 0, and then
 * tests the result. One wrong guess fails it. The first guess goes by the direction in which each
 * entry moves, but in the last iterations that direction is mostly rounding. The entries then
 * differ greatly in size, so the further checks guess by a threshold instead. The test itself is
 * just as strict.
 *
 * <p>Two weaker tests follow. Without strict complementarity, a slack and its multiplier both fall
 * like √μ, and neither may get small enough to be taken for 0. Such a point is tested only for
 * feasibility, stationarity and a small duality gap. In a large model, no threshold may separate
 * the vanishing entries from the others. A row or column whose terms are all tiny is then compared
 * with its estimated scale.
 */
final class Rechecks {
  /** At this share of its first value, μ puts a vanishing entry below the lowest threshold. */
  private static final double SPENT_MU = 1e-14;

  /** From just above rounding to what an estimated scale may be off by. */
  private static final double[] THRESHOLDS = {1e-13, 1e-11, 1e-9};

  private static final List<TakenStep.Proof> PROOFS = List.of(TakenStep.Proof.values());

  /** The entries of a certificate grow like 1/τ, and the others not at all. */
  private static final double[] POWERS_OF_TAU = {-0.25, -0.5, -0.75};

  private Rechecks() {}

  /**
   * The next way to check for an optimum, after so many rechecks; null if there is none. Only
   * programmes may: on a curved set, a threshold can pass a point whose digits have not settled.
   */
  static @Nullable TakenStep ofOptimum(
      TakenStep step, int done, Residuals residuals, double shareOfMu, boolean mayRecheck) {
    boolean spent =
        Math.max(residuals.primal(), residuals.dual()) <= Tolerances.SPENT && shareOfMu <= SPENT_MU;
    if (!spent || !mayRecheck || done > 2 * THRESHOLDS.length) {
      return null;
    }
    TakenStep.Proof proof = PROOFS.get(done / THRESHOLDS.length);
    return step.with(THRESHOLDS[done % THRESHOLDS.length], proof);
  }

  /** The same for a certificate. */
  static @Nullable TakenStep ofCertificate(TakenStep step, int done, double tau) {
    return tau < Tolerances.SPENT && done < POWERS_OF_TAU.length
        ? step.with(StrictMath.pow(tau, POWERS_OF_TAU[done]), step.proof())
        : null;
  }
}
