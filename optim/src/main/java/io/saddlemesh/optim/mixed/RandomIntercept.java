package io.saddlemesh.optim.mixed;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.optim.linalg.Cholesky;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.mixed.GroupedRows.Point;
import io.saddlemesh.optim.mixed.GroupedRows.Sums;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a model with a random intercept from the sums of {@link GroupedRows}, as lme4 does (Bates,
 * Mächler, Bolker and Walker, 2015). It minimises their f, or for the gaussian family half the REML
 * criterion. There τ is relative to the residual variance s², and with A the Hessian in β,
 *
 * <pre>½·[(n − p)·(1 + log 2πs²) + Σ log D + log det A],    s² = 2·misfit/(n − p).</pre>
 *
 * Newton's method finds β for each τ. The criterion may have several minima in τ, so its slope is
 * taken at t = log(1 + τ·H) = 0, 1, 2, ..., for the mean H of the groups. Each change of sign is
 * narrowed by the Illinois method (Dowell and Jarratt, 1971), and the lowest minimum is the fit.
 *
 * @param reml whether the family is gaussian
 * @param centre the mean of each column; 0 without an intercept
 */
public record RandomIntercept(
    Sites sites, Query<Point, Sums> query, boolean reml, long rows, long groups, double[] centre) {
  /** The last Newton step in β is 1e-5 standard errors at most, and this is its square. */
  private static final double DECREMENT = 1e-10;

  /** The curvature in t is about half the number of groups, so this settles t to seven digits. */
  private static final double SLOPE_PER_GROUP = 5e-8;

  /** A relative change that may be due to rounding in the sums. */
  private static final double ROUNDING = 1e-9;

  /** Beyond e^36, the 1 in 1 + τ·H is lost to rounding. */
  private static final int LARGEST_T = 36;

  /** A guard for both searches, which usually take fewer than ten trials. */
  private static final int MOST_TRIALS = 100;

  /**
   * The estimates, with the intercept last.
   *
   * @param residualSd NaN unless the family is gaussian
   * @param criterion twice the minimum
   */
  public record Fit(
      double[] beta, double[][] covariance, double groupSd, double residualSd, double criterion) {}

  /** Says why there is no fit. */
  public static final class NoMaximum extends RuntimeException {
    private static final long serialVersionUID = 1;

    NoMaximum(String reason) {
      super(reason);
    }
  }

  /** The best β for one τ, with the criterion and its derivative in τ. */
  private record Profile(double tau, double[] beta, double value, double slope, Sums sums) {}

  /** A Newton step in β from a point that has this value. */
  private record Step(
      double[] from, double value, double[] step, int trials, @Nullable Profile end) {}

  private record Scan(int t, Profile latest, @Nullable Profile best) {}

  /** The latest point of the Illinois method, and one at which the slope has the other sign. */
  private record Bracket(Profile latest, double otherT, double otherSlope, int trials) {}

  /** Fits the model, starting from the coefficients of the same model without groups. */
  public Fit fit(double[] start) {
    Profile zero = profile(0, recentred(start, 1));
    int last = start.length;
    double h = 2 * (zero.sums().gradient()[last] - zero.sums().misfitSlope()) / groups;
    if (reml && explained(zero.sums()) > (1 - ROUNDING) * h * groups) {
      throw new BadInputException(
          "the other terms already tell all groups apart, so nothing is left for the random intercept");
    }
    // The scan goes at least as far as τ = 1, where lme4 starts, in units of the mean weight.
    double reach = reml ? rows / (h * groups) : 1;
    Scan end =
        sites.iterate(
            new Scan(0, zero, isFalling(zero, h) ? null : zero),
            scan ->
                scan.t() == LARGEST_T
                    || (scan.latest().tau() >= reach && !isFalling(scan.latest(), h)),
            scan -> next(scan, h));
    if (isFalling(end.latest(), h)) {
      throw new NoMaximum(
          "the likelihood grows without end with the variance between groups; does the outcome vary within groups?");
    }
    return estimates(requireNonNull(end.best()));
  }

  private double slopeInT(Profile profile, double h) {
    return profile.slope() * (profile.tau() + 1 / h);
  }

  private boolean isFalling(Profile profile, double h) {
    return slopeInT(profile, h) < -SLOPE_PER_GROUP * groups;
  }

  private Scan next(Scan scan, double h) {
    Profile next = profile(Math.expm1(scan.t() + 1) / h, scan.latest().beta());
    Profile best = scan.best();
    if (isFalling(scan.latest(), h) && !isFalling(next, h)) {
      Profile minimum =
          sites
              .iterate(
                  new Bracket(next, scan.t(), slopeInT(scan.latest(), h), 0),
                  bracket -> Math.abs(slopeInT(bracket.latest(), h)) <= SLOPE_PER_GROUP * groups,
                  bracket -> narrowed(bracket, h))
              .latest();
      best = best == null || minimum.value() < best.value() ? minimum : best;
    }
    return new Scan(scan.t() + 1, next, best);
  }

  private Bracket narrowed(Bracket bracket, double h) {
    requireTrial(bracket.trials());
    double t = Math.log1p(bracket.latest().tau() * h);
    double slope = slopeInT(bracket.latest(), h);
    double root = t + (bracket.otherT() - t) * slope / (slope - bracket.otherSlope());
    Profile next = profile(Math.expm1(root) / h, bracket.latest().beta());
    return next.slope() * slope < 0
        ? new Bracket(next, t, slope, bracket.trials() + 1)
        : new Bracket(next, bracket.otherT(), bracket.otherSlope() / 2, bracket.trials() + 1);
  }

  private static void requireTrial(int trials) {
    if (trials == MOST_TRIALS) {
      throw new NoMaximum(
          "Newton's method found no maximum of the likelihood; the terms may predict the outcome perfectly within groups");
    }
  }

  private Profile profile(double tau, double[] start) {
    Step first = new Step(start, Double.POSITIVE_INFINITY, new double[start.length], 0, null);
    return requireNonNull(
        sites.iterate(first, step -> step.end() != null, step -> take(step, tau)).end());
  }

  private Step take(Step step, double tau) {
    requireTrial(step.trials());
    double[] beta = Vectors.plus(step.from(), 1, step.step());
    Sums sums = sites.ask(query, new Point(centre, beta, tau));
    int p = beta.length;
    Cholesky information = information(sums);
    double[] newton = Vectors.times(-1, information.solve(Arrays.copyOf(sums.gradient(), p)));
    double decrement = -Vectors.dot(newton, sums.gradient());
    double dispersion = 2 * sums.misfit() / (rows - p);
    if (!(decrement <= DECREMENT * (reml ? dispersion : 1)) || !Double.isFinite(sums.value())) {
      return sums.value() <= step.value() * (1 + ROUNDING)
          ? new Step(beta, sums.value(), newton, step.trials() + 1, null)
          : new Step(
              step.from(), step.value(), Vectors.times(0.5, step.step()), step.trials() + 1, null);
    }
    double value = sums.value();
    double slope = sums.gradient()[p];
    // The last step is not evaluated, but its effect on the slope is known to first order.
    double change = Vectors.dot(sums.hessian(), Moments.index(p, 0), newton, p);
    if (reml) {
      value -= sums.misfit() - information.logDeterminant() / 2;
      value += (rows - p) * (1 + Math.log(2 * Math.PI * dispersion)) / 2;
      slope -= sums.misfitSlope() + explained(sums) / 2;
      change = (sums.misfitSlope() + change) / dispersion;
    }
    Profile end = new Profile(tau, Vectors.plus(beta, 1, newton), value, slope + change, sums);
    return new Step(beta, sums.value(), newton, step.trials(), end);
  }

  private static Cholesky information(Sums sums) {
    return new Cholesky(Moments.square(sums.hessian(), sums.gradient().length - 1));
  }

  /** The trace of A⁻¹·between, which is the fall of log det A as τ grows. */
  private static double explained(Sums sums) {
    Cholesky information = information(sums);
    double[][] between = Moments.square(sums.between(), sums.gradient().length - 1);
    return IntStream.range(0, between.length)
        .mapToDouble(j -> information.solve(between[j])[j])
        .sum();
  }

  /**
   * The covariance is s²·A⁻¹ under REML. Otherwise it is the block for β of the inverse of the
   * whole Hessian, which allows for the error in τ unless that is 0.
   */
  private Fit estimates(Profile best) {
    int p = best.beta().length;
    Sums sums = best.sums();
    double dispersion = reml ? 2 * sums.misfit() / (rows - p) : 1;
    int size = reml || best.tau() == 0 ? p : p + 1;
    Cholesky hessian = new Cholesky(Moments.square(sums.hessian(), size));
    double[][] covariance = new double[p][];
    for (int j = 0; j < p; j++) {
      double[] contrast = new double[size];
      for (int k = 0; k < centre.length && j == centre.length; k++) {
        contrast[k] = -dispersion * centre[k];
      }
      contrast[j] = dispersion;
      covariance[j] = recentred(Arrays.copyOf(hessian.solve(contrast), p), -1);
    }
    return new Fit(
        recentred(best.beta(), -1),
        covariance,
        Math.sqrt(best.tau() * dispersion),
        reml ? Math.sqrt(dispersion) : Double.NaN,
        2 * best.value());
  }

  /** Turns coefficients into those of the centred columns, or with a sign of −1, back. */
  private double[] recentred(double[] beta, int sign) {
    double[] moved = beta.clone();
    if (beta.length > centre.length) {
      moved[centre.length] += sign * Vectors.dot(centre, beta);
    }
    return moved;
  }
}
