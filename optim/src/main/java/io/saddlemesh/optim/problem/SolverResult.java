package io.saddlemesh.optim.problem;

import io.saddlemesh.common.Text;
import org.jspecify.annotations.Nullable;

/**
 * What a solver has found out.
 *
 * @param x the optimum; or the best point of a solver that gave up; or empty
 * @param bound a bound on F(x) − F* that is rigorous up to rounding; NaN if there is none
 * @param digits the significant digits of an optimum for which there are grounds
 * @param reason a sentence on why there is no optimum, or a clause on why the solver gave up
 * @param ray null unless the result is unbounded
 */
public record SolverResult(
    Kind kind,
    double[] x,
    double relativeGap,
    double bound,
    int digits,
    String reason,
    @Nullable Ray ray) {
  /**
   * A direction along which the objective has no minimum.
   *
   * @param terms the size of each variable's part in it, on a common scale; empty if not known
   */
  public record Ray(Recession.Cause cause, double[] terms) {}

  /** The ways in which a solver ends. The first three are the grounds for an optimum. */
  public enum Kind {
    /** The agents agree, and their subgradients cancel. */
    STATIONARY,
    /** The duality gap is small. */
    SMALL_GAP,
    /** The optimality conditions hold in every row and column. */
    KKT,
    UNBOUNDED,
    INFEASIBLE,
    GAVE_UP
  }

  public static SolverResult optimal(
      Kind grounds, double[] x, double relativeGap, double bound, int digits) {
    return new SolverResult(grounds, x, relativeGap, bound, digits, "", null);
  }

  public static SolverResult unbounded(Recession.Cause cause) {
    return unbounded(new Ray(cause, new double[0]), "");
  }

  /** The result of a ray, with a further sentence on it, which may be empty. */
  public static SolverResult unbounded(Ray ray, String more) {
    String reason = (ray.cause().explanation() + " " + more).strip();
    return new SolverResult(Kind.UNBOUNDED, new double[0], Double.NaN, Double.NaN, 0, reason, ray);
  }

  /** Every point is at least so far from some agent's set; the distance may be unknown. */
  public static SolverResult infeasible(double distance) {
    String how =
        Double.isFinite(distance)
            ? ": every point is at least " + Text.number(distance, 3) + " away from one of them."
            : ".";
    return without(
        Kind.INFEASIBLE, new double[0], "The agents' sets have no point in common" + how);
  }

  public static SolverResult gaveUp(String reason, double[] best) {
    return without(Kind.GAVE_UP, best, reason);
  }

  private static SolverResult without(Kind kind, double[] x, String reason) {
    return new SolverResult(kind, x, Double.NaN, Double.NaN, 0, reason, null);
  }

  public boolean isOptimal() {
    return kind == Kind.STATIONARY || kind == Kind.SMALL_GAP || kind == Kind.KKT;
  }

  public boolean hasGivenUp() {
    return kind == Kind.GAVE_UP;
  }
}
