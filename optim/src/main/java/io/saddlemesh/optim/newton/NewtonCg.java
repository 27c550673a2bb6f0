package io.saddlemesh.optim.newton;

import static io.saddlemesh.optim.newton.NewtonTolerances.BACKTRACK;
import static io.saddlemesh.optim.newton.NewtonTolerances.ENOUGH_DECREASE;
import static io.saddlemesh.optim.newton.NewtonTolerances.GUARD_DIGITS;
import static io.saddlemesh.optim.newton.NewtonTolerances.LEAST_CG_STEP_LENGTH;
import static io.saddlemesh.optim.newton.NewtonTolerances.MOST_CG_DIGITS;
import static io.saddlemesh.optim.newton.NewtonTolerances.MOST_FORCING;
import static io.saddlemesh.optim.newton.NewtonTolerances.MOST_SUMS;
import static java.util.Objects.requireNonNull;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.sums.HessianProducts;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.optim.sites.SolverProgress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A truncated Newton method that forms no matrix, for F(w, b) = Σ ℓ + λ/2·‖w‖². Each step solves
 * ∇²F·p = −∇F roughly, by conjugate gradients with the Hessian's diagonal about the columns' means
 * as the preconditioner, and backtracks until Armijo's condition holds (Nocedal and Wright,
 * Numerical Optimization, algorithm 7.1). Each gradient and each product takes one all-reduce.
 *
 * <p>The slopes α = ℓ′ + s·ℓ″, with s such that they add up to 0, are a dual point. It proves
 *
 * <pre>
 * F − F* ≤ Σ Fenchel gaps + ‖∇_w F − mean·∂F/∂b‖² / 2λ,</pre>
 *
 * where the mean of the rows is weighted by ℓ″. Without an intercept, s and the mean are 0.
 */
public final class NewtonCg {
  public static final String NAME = "newton-cg";

  /** A point at which to measure the loss. */
  record Trial(double[] x) {}

  /** The s of the dual point, or the total of the Fenchel gaps there. */
  record Scalar(double value) {}

  private static final Site.Workspace<HessianProducts> ROWS =
      new Site.Workspace<>(NAME, HessianProducts.class, site -> site.model().hessianProducts());

  private static final Query<Trial, HessianProducts.Local> MEASURE =
      Query.sum(NAME, Trial.class, HessianProducts.Local.class, NewtonCg::measure);
  private static final Query<Query.Vector, Query.Vector> MULTIPLY =
      Query.sum(
          NAME,
          Query.Vector.class,
          Query.Vector.class,
          (site, direction) -> new Query.Vector(site.open(ROWS).times(direction.values())));
  private static final Query<Scalar, Scalar> CERTIFY =
      Query.sum(
          NAME,
          Scalar.class,
          Scalar.class,
          (site, shift) -> new Scalar(site.open(ROWS).fenchelGap(shift.value())));

  public static final List<Query<?, ?>> QUERIES = List.of(MEASURE, MULTIPLY, CERTIFY);

  /**
   * The state of a fit.
   *
   * @param settled whether the gradient is small enough for the digits, or has stopped falling
   * @param firstResidual that of the first Newton system; 0 before it
   * @param sums the all-reduces so far
   * @param result null while the fit goes on
   */
  private record State(
      NewtonCgPoint at,
      boolean settled,
      double firstResidual,
      int iterations,
      int sums,
      @Nullable SolverResult result) {
    State end(SolverResult found) {
      return new State(at, settled, firstResidual, iterations, sums, found);
    }

    State giveUp(String reason) {
      return end(SolverResult.gaveUp(reason, at.x()));
    }
  }

  /**
   * The state of conjugate gradients. A residual r is measured as rᵀM⁻¹r, for the preconditioner M.
   *
   * @param size that measure; NaN once a direction has had no positive curvature
   */
  private record Cg(double[] step, double[] residual, double[] direction, double size, int sums) {}

  /** The state of a line search: the length to try next, or the point that it has accepted. */
  private record Line(double length, int sums, @Nullable NewtonCgPoint accepted) {}

  private final Sites sites;
  private final Penalty penalty;
  private final double tolerance;

  private NewtonCg(Sites sites, double tolerance) {
    this.sites = sites;
    this.tolerance = tolerance;
    penalty = sites.own().model().pooledPenalty();
  }

  private static HessianProducts.Local measure(Site site, Trial trial) {
    if (!(site.problem() instanceof ModelProblem model && model.suitsNewtonCg())) {
      return HessianProducts.Local.unsuitable(trial.x().length);
    }
    HessianProducts.Local own = site.open(ROWS).measure(trial.x());
    if (Double.isFinite(own.value())) {
      site.moveTo(trial.x(), own.value() + model.penaltyAt(trial.x()));
    }
    return own;
  }

  /** Fits the agents' model from 0. It gives up at once unless every agent's problem suits it. */
  public static SolverResult fit(Sites sites, double tolerance) {
    return sites.once(
        SolverResult.class,
        () -> {
          double[] zero = new double[sites.own().problem().dimension()];
          HessianProducts.Local total = sites.ask(MEASURE, new Trial(zero));
          if (total.unsuitable() > 0 || !Double.isFinite(total.value())) {
            return SolverResult.gaveUp(
                "it needs the loss of a generalised linear model with an l2 penalty and nothing else",
                zero);
          }
          NewtonCg solver = new NewtonCg(sites, tolerance);
          NewtonCgPoint at = NewtonCgPoint.of(zero, total, solver.penalty);
          State start = new State(at, at.gradientNorm() <= solver.wantedNorm(at), 0, 0, 1, null);
          return requireNonNull(
              sites.iterate(start, state -> state.result() != null, solver::step).result());
        });
  }

  private State step(State state) {
    NewtonCgPoint at = state.at();
    double allowed = tolerance * Math.abs(at.value());
    sites.report(SolverProgress.of(NAME, state.iterations(), at.value(), at.relative(at.gap())));
    sites.explain(() -> "The Newton-CG iterations were still under way.");
    int sums = state.sums();
    if (at.gap() <= allowed && state.settled()) {
      double gap = at.gap();
      if (at.hasIntercept()) {
        gap += sites.ask(CERTIFY, new Scalar(at.interceptStep())).value();
        sums++;
      }
      if (gap <= allowed) {
        sites.report(SolverProgress.of(NAME, state.iterations(), at.value(), at.relative(gap)));
        return state.end(
            SolverResult.optimal(
                SolverResult.Kind.SMALL_GAP, at.x(), at.relative(gap), gap, digits(at)));
      }
    }
    double[] residual = Vectors.times(-1, at.gradient());
    double[] direction = at.precondition(residual);
    double size = Vectors.dot(residual, direction);
    if (!(size > 0) || at.valueRounding() > allowed) {
      return state.giveUp("rounding hides the gap at this tolerance");
    }
    double first = state.firstResidual() == 0 ? size : state.firstResidual();
    // The second term keeps the last step from being solved more closely than the verdict needs.
    double forcing =
        Math.min(
            MOST_FORCING,
            Math.max(Math.pow(size / first, 0.25), wantedNorm(at) / at.gradientNorm() / 2));
    Cg solved =
        sites.iterate(
            new Cg(new double[residual.length], residual, direction, size, sums),
            cg -> !(cg.size() > forcing * forcing * size) || cg.sums() >= MOST_SUMS,
            cg -> conjugateStep(at, cg));
    if (Double.isNaN(solved.size())) {
      return state.giveUp("a direction had no positive curvature");
    }
    Line line =
        sites.iterate(
            new Line(1, solved.sums(), null),
            tried ->
                tried.accepted() != null
                    || tried.length() <= LEAST_CG_STEP_LENGTH
                    || tried.sums() >= MOST_SUMS,
            tried -> backtrack(at, solved.step(), tried));
    NewtonCgPoint next = line.accepted();
    if (next == null) {
      return state.giveUp(
          line.sums() >= MOST_SUMS
              ? "it could not certify a point in " + MOST_SUMS + " all-reduces"
              : "its line search found no lower objective");
    }
    // Slopes that have stopped falling are down to rounding, and will give no more digits.
    boolean settled =
        next.gradientNorm() <= wantedNorm(next) || next.gradientNorm() > at.gradientNorm() / 2;
    return new State(next, settled, first, state.iterations() + 1, line.sums(), null);
  }

  private Cg conjugateStep(NewtonCgPoint at, Cg cg) {
    double[] direction = cg.direction();
    double[] product = sites.ask(MULTIPLY, new Query.Vector(direction)).values();
    double[] curved = NewtonCgPoint.withPenalty(product, direction, penalty);
    double length = cg.size() / Vectors.dot(direction, curved);
    double[] residual = Vectors.plus(cg.residual(), -length, curved);
    double[] next = at.precondition(residual);
    double size = length > 0 && Double.isFinite(length) ? Vectors.dot(residual, next) : Double.NaN;
    Vectors.addTo(next, size / cg.size(), direction);
    return new Cg(Vectors.plus(cg.step(), length, direction), residual, next, size, cg.sums() + 1);
  }

  private Line backtrack(NewtonCgPoint at, double[] step, Line line) {
    double[] trial = Vectors.plus(at.x(), line.length(), step);
    HessianProducts.Local total = sites.ask(MEASURE, new Trial(trial));
    double allowed =
        at.value()
            + ENOUGH_DECREASE * line.length() * Vectors.dot(at.gradient(), step)
            + at.valueRounding();
    boolean lower = total.value() + penalty.value(trial) <= allowed;
    return new Line(
        BACKTRACK * line.length(),
        line.sums() + 1,
        lower ? NewtonCgPoint.of(trial, total, penalty) : null);
  }

  /**
   * The digits of w as a whole, from λ‖w − w*‖ ≤ ‖∇F‖. The gradient's rounding is left out, since
   * it amounts to a change of the data in their last place.
   */
  private int digits(NewtonCgPoint at) {
    double slope = at.gradientNorm() - at.rounding();
    double proved =
        slope <= 0
            ? MOST_CG_DIGITS
            : Math.log10(Math.sqrt(2 * penalty.l2() * penalty.value(at.x())) / slope);
    return (int) Math.max(1, Math.min(proved, wantedDigits()));
  }

  private double wantedDigits() {
    return Math.min(MOST_CG_DIGITS, Math.floor(-Math.log10(tolerance) / 2));
  }

  /** The norm of the gradient at which the gap is met, and w has its digits and guard digits. */
  private double wantedNorm(NewtonCgPoint at) {
    double share = Math.pow(10, -wantedDigits() - GUARD_DIGITS);
    double gap = Math.min(tolerance * Math.abs(at.value()), share * share * penalty.value(at.x()));
    return Math.sqrt(2 * penalty.l2() * gap);
  }
}
