package io.saddlemesh.optim.conic.solver;

import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.conic.check.Tolerances;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says when a point that failed its check is checked again, and how.
 *
 * <p>A check rests on guesses at which entries tend to 0, and one wrong guess fails it. They go by
 * the way in which the entries move, which near the end is mostly rounding. By then the entries lie
 * far apart in size, so a threshold tells them apart. The check itself is as strict either way.
 *
 * <p>Without strict complementarity, a slack and its multiplier both fall like √μ, and rounding may
 * end the search before either can be taken for 0. The last resort is then the usual proof: a
 * feasible point, multipliers that cancel the gradient in every column, and a small duality gap. In
 * a large model the entries may also fade out with no gap between them, so that no threshold
 * serves. Rows and columns whose terms all but vanish are then compared with their scales.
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
