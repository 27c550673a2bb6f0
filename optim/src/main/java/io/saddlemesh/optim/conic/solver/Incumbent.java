package io.saddlemesh.optim.conic.solver;

import static io.saddlemesh.optim.conic.check.Tolerances.ACCEPTABLE_ERROR;
import static io.saddlemesh.optim.conic.check.Tolerances.ANGLE_ALLOWANCE;
import static io.saddlemesh.optim.conic.check.Tolerances.CENTRING_GAP;
import static io.saddlemesh.optim.conic.check.Tolerances.FEASIBILITY;
import static io.saddlemesh.optim.conic.check.Tolerances.PATIENCE;
import static io.saddlemesh.optim.conic.check.Tolerances.SETTLED_STEP;
import static io.saddlemesh.optim.conic.check.Tolerances.SHORT_PATIENCE;
import static io.saddlemesh.optim.conic.check.Tolerances.TARGET_ERROR;

import io.saddlemesh.optim.conic.check.BackwardError;
import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.SolverResult;

/**
 * The best point so far whose {@link KktCheck} is acceptable, which means
 *
 * <pre>
 * violation ≤ FEASIBILITY,    error ≤ ACCEPTABLE_ERROR,     gap ≤ tolerance·|F| + the gap's rounding.
 * </pre>
 *
 * In an ill-conditioned problem, x can be far off although its backward error is small. So the
 * search goes on until x has stopped moving too, and the result claims only the digits that the
 * last step did not change.
 */
final class Incumbent {
  /**
   * The digits of a point that has passed only the test of its duality gap, as under ADMM. The
   * check reports exactly the largest acceptable error for such a point.
   */
  private static final int DIGITS_BY_GAP = 3;

  private final double tolerance;
  private double[] x = {};
  private double error = Double.POSITIVE_INFINITY;
  private double change = Double.POSITIVE_INFINITY;
  private double relativeGap;
  private double bound;
  private int waited;
  private boolean centring;
  private double lastAngle;
  private boolean isNew;

  Incumbent(double tolerance) {
    this.tolerance = tolerance;
  }

  boolean exists() {
    return Double.isFinite(error);
  }

  /** Whether the latest point offered took the place of the one before. */
  boolean isNew() {
    return isNew;
  }

  /**
   * Whether the next step should only centre. Off the central path the angles shrink like √μ, and
   * on it like μ.
   */
  boolean wantsCentring() {
    return centring;
  }

  private static double errorOf(KktCheck.Result kkt) {
    return Math.max(kkt.error(), kkt.angle() / ANGLE_ALLOWANCE);
  }

  private static double rounding(KktCheck.Result kkt) {
    return 2 * BackwardError.ROUNDING * kkt.gapSize();
  }

  /**
   * Whether a check meets the limits above. The gap is allowed its rounding only if the point is
   * near its expected size, since the rounding at a huge point could hide any gap.
   */
  boolean isAcceptable(KktCheck.Result kkt, boolean near) {
    return !kkt.drifts()
        && kkt.violation() <= FEASIBILITY
        && errorOf(kkt) <= ACCEPTABLE_ERROR
        && kkt.gap() <= tolerance * Math.abs(kkt.objective()) + (near ? rounding(kkt) : 0);
  }

  /** Whether the point's error is as small as a violation has to be, and x has stopped moving. */
  boolean isSettled() {
    return error <= FEASIBILITY && change <= SETTLED_STEP;
  }

  /**
   * Takes in the latest check, and says whether the search can end.
   *
   * @param move the largest relative change of a coordinate that a whole step would have made
   */
  boolean offer(KktCheck.Result kkt, boolean near, double move) {
    boolean better =
        isAcceptable(kkt, near)
            && (errorOf(kkt) < error
                || (errorOf(kkt) <= TARGET_ERROR && move < change)
                || (error == ACCEPTABLE_ERROR && kkt.relativeGap() < relativeGap));
    waited = better && (errorOf(kkt) < error / 5 || move < change / 5) ? 0 : waited + 1;
    isNew = better;
    if (better) {
      x = kkt.x();
      error = errorOf(kkt);
      change = move;
      relativeGap = kkt.relativeGap();
      bound = 2 * kkt.gap() + rounding(kkt) + BackwardError.ROUNDING * Math.abs(kkt.objective());
    } else if (waited == 1) {
      // The step away from a point says more about its error than the step that led to it.
      change = Math.min(change, move);
    }
    boolean helps = !centring || kkt.angle() < lastAngle / 2;
    centring =
        helps
            && kkt.angle() > ANGLE_ALLOWANCE * Math.max(kkt.gap() / kkt.gapSize(), TARGET_ERROR)
            && kkt.gap() <= CENTRING_GAP * kkt.gapSize();
    lastAngle = kkt.angle();
    // A loss that is still flattening out has no minimum. The search ends now, because farther out
    // its slope would be lost in rounding, and the point would pass for an optimum.
    boolean noMinimum = kkt.drifts() && kkt.error() <= 10 * TARGET_ERROR;
    return noMinimum
        || (exists()
            && ((error <= TARGET_ERROR && isSettled())
                || waited >= (isSettled() ? SHORT_PATIENCE : PATIENCE)));
  }

  /**
   * Whether a search that does not wait for x to settle can end: the point has passed the full
   * check, or it has passed a weaker one and the next iterate was no better.
   */
  boolean isGoodEnough() {
    return error < ACCEPTABLE_ERROR || (exists() && !isNew);
  }

  /** Counts an iteration that offered no point, and says whether the search can end. */
  boolean waitsNoLonger() {
    return exists() && (isSettled() || ++waited >= PATIENCE);
  }

  SolverResult result() {
    int most = error <= 10 * TARGET_ERROR ? 7 : error < ACCEPTABLE_ERROR ? 6 : DIGITS_BY_GAP;
    int digits = (int) Vectors.clamp(-Math.log10(2 * change), 1, most);
    return SolverResult.optimal(SolverResult.Kind.KKT, x, relativeGap, bound, digits);
  }

  /** What a checkpoint holds. */
  record State(
      double[] x,
      double error,
      double change,
      double relativeGap,
      double bound,
      int waited,
      boolean centring,
      double lastAngle) {}

  State state() {
    return new State(x, error, change, relativeGap, bound, waited, centring, lastAngle);
  }

  void restore(State state) {
    x = state.x;
    error = state.error;
    change = state.change;
    relativeGap = state.relativeGap;
    bound = state.bound;
    waited = state.waited;
    centring = state.centring;
    lastAngle = state.lastAngle;
  }
}
