package io.saddlemesh.optim.newton;

import static io.saddlemesh.optim.newton.NewtonTolerances.BACKTRACK;
import static io.saddlemesh.optim.newton.NewtonTolerances.DAMPING_FALL;
import static io.saddlemesh.optim.newton.NewtonTolerances.DAMPING_RISE;
import static io.saddlemesh.optim.newton.NewtonTolerances.ENOUGH_DECREASE;
import static io.saddlemesh.optim.newton.NewtonTolerances.GUARD_DIGITS;
import static io.saddlemesh.optim.newton.NewtonTolerances.LASSO_FORCING;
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
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A truncated Newton method that forms no matrix, for F(w, b) = Σ ℓ + l1·‖w‖₁ + λ/2·‖w‖². Each step
 * solves ∇²F·p = −∇F roughly, by conjugate gradients with the Hessian's diagonal about the columns'
 * means as the preconditioner, and backtracks until Armijo's condition holds (Nocedal and Wright,
 * Numerical Optimization, algorithm 7.1). Each gradient and each product takes one all-reduce.
 *
 * <p>Under l1 the system is that of a {@link WorkingSet}. Coefficients that its solution takes
 * across 0 are fixed there, and conjugate gradients go on once more. Each trial step is projected.
 *
 * <p>The slopes α = ℓ′ + s·ℓ″, with s such that they add up to 0, are a dual point. It proves
 *
 * <pre>
 * F − F* ≤ Σ Fenchel gaps + ‖g + l1·∂‖w‖₁‖² / 2λ,      g = ∇_w Σℓ + λw − mean·∂F/∂b,</pre>
 *
 * where the mean of the rows is weighted by ℓ″. Without an intercept, s and the mean are 0. Under
 * l1 the slopes c·α with c = min(1, l1/‖g‖∞) are a dual point too, even if λ is 0, and prove
 *
 * <pre>F − F* ≤ Σ Fenchel gaps + l1·‖w‖₁ + c·gᵀw + (1 − c)²·λ/2·‖w‖².</pre>
 */
public final class NewtonCg {
  public static final String NAME = "newton-cg";

  /** A point at which to measure the loss. */
  record Trial(double[] x) {}

  /** The s of the dual point, or the total of the Fenchel gaps there. */
  record Scalar(double value) {}

  /** The s and the c of the scaled dual point. */
  record Dual(double shift, double scale) {}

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
  private static final Query<Dual, Scalar> CERTIFY =
      Query.sum(
          NAME,
          Dual.class,
          Scalar.class,
          (site, dual) -> new Scalar(site.open(ROWS).fenchelGap(dual.shift(), dual.scale())));

  public static final List<Query<?, ?>> QUERIES = List.of(MEASURE, MULTIPLY, CERTIFY);

  /**
   * The state of a fit.
   *
   * @param settled whether the gradient is small enough for the digits, or has stopped falling
   * @param tuning under l1, the damping. Otherwise the residual of the first Newton system, which
   *     sets how closely later ones are solved; 0 before it
   * @param sums the all-reduces so far
   * @param result null while the fit goes on
   */
  private record State(
      NewtonCgPoint at,
      boolean settled,
      double tuning,
      int iterations,
      int sums,
      @Nullable SolverResult result) {
    State end(SolverResult found) {
      return new State(at, settled, tuning, iterations, sums, found);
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
  private record Cg(double[] step, double[] residual, double[] direction, double size, int sums) {
    static Cg from(WorkingSet set, double[] step, double[] residual, int sums) {
      double[] direction = set.precondition(residual);
      return new Cg(step, residual, direction, Vectors.dot(residual, direction), sums);
    }
  }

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
                "it needs the loss of a generalised linear model with an l1 or l2 penalty and nothing else",
                zero);
          }
          NewtonCg solver = new NewtonCg(sites, tolerance);
          NewtonCgPoint at = NewtonCgPoint.of(zero, total, solver.penalty);
          State start = new State(at, solver.isSettled(at), solver.isLasso() ? 1 : 0, 0, 1, null);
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
      if (at.isScaled(penalty)) {
        Dual dual = new Dual(at.hasIntercept() ? at.interceptStep() : 0, at.dualScale(penalty));
        gap += sites.ask(CERTIFY, dual).value();
        sums++;
      } else if (at.hasIntercept()) {
        gap += sites.ask(CERTIFY, new Dual(at.interceptStep(), 1)).value();
        sums++;
      }
      if (gap <= allowed) {
        sites.report(SolverProgress.of(NAME, state.iterations(), at.value(), at.relative(gap)));
        return state.end(
            SolverResult.optimal(
                SolverResult.Kind.SMALL_GAP, at.x(), at.relative(gap), gap, digits(at)));
      }
    }
    WorkingSet set = WorkingSet.of(at, penalty, isLasso() ? state.tuning() : 0);
    double[] gradient = set.gradient();
    Cg start = Cg.from(set, new double[gradient.length], Vectors.times(-1, gradient), sums);
    if (!(start.size() > 0) || at.valueRounding() > allowed) {
      return state.giveUp("rounding hides the gap at this tolerance");
    }
    double first = state.tuning() == 0 ? start.size() : state.tuning();
    double forcing = isLasso() ? LASSO_FORCING : forcing(at, start.size() / first);
    Cg solved = solve(set, start, forcing * forcing * start.size());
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
            tried -> backtrack(set, solved.step(), tried));
    NewtonCgPoint next = line.accepted();
    if (next == null) {
      return state.giveUp(
          line.sums() >= MOST_SUMS
              ? "it could not certify a point in " + MOST_SUMS + " all-reduces"
              : "its line search found no lower objective");
    }
    // Slopes that have stopped falling are down to rounding, and will give no more digits.
    boolean settled = isSettled(next) || next.gradientNorm() > at.gradientNorm() / 2;
    boolean whole = line.sums() == solved.sums() + 1;
    double damping = whole ? set.damping() / DAMPING_FALL : set.damping() * DAMPING_RISE;
    return new State(
        next, settled, isLasso() ? damping : first, state.iterations() + 1, line.sums(), null);
  }

  private boolean isLasso() {
    return penalty.l1() > 0;
  }

  /**
   * Returns the forcing term: the fraction of its residual at which conjugate gradients may stop.
   * It depends on {@code left}, the fraction of the first Newton system's residual that remains.
   */
  private double forcing(NewtonCgPoint at, double left) {
    // The second term keeps the last step from being solved more closely than the verdict needs.
    return Math.min(
        MOST_FORCING, Math.max(Math.pow(left, 0.25), wantedNorm(at) / at.gradientNorm() / 2));
  }

  /** A direction of descent that leaves a residual of at most the given size. */
  private Cg solve(WorkingSet set, Cg start, double size) {
    Cg free = conjugateGradients(set, start, size);
    double[] cut = set.projected(free.step());
    if (Double.isNaN(free.size()) || Arrays.equals(cut, free.step())) {
      return free;
    }
    double[] residual = Vectors.minus(free.residual(), times(set, Vectors.minus(cut, free.step())));
    WorkingSet fewer = set.withoutCrossing(free.step());
    Cg fixed = conjugateGradients(fewer, Cg.from(fewer, cut, residual, free.sums() + 1), size);
    return Vectors.dot(start.residual(), fixed.step()) > 0
        ? fixed
        : new Cg(free.step(), free.residual(), free.direction(), free.size(), fixed.sums());
  }

  private Cg conjugateGradients(WorkingSet set, Cg start, double size) {
    return sites.iterate(
        start, cg -> !(cg.size() > size) || cg.sums() >= MOST_SUMS, cg -> conjugateStep(set, cg));
  }

  private double[] times(WorkingSet set, double[] direction) {
    return set.curved(sites.ask(MULTIPLY, new Query.Vector(direction)).values(), direction);
  }

  private Cg conjugateStep(WorkingSet set, Cg cg) {
    double[] direction = cg.direction();
    double[] curved = times(set, direction);
    double length = cg.size() / Vectors.dot(direction, curved);
    double[] residual = Vectors.plus(cg.residual(), -length, curved);
    double[] next = set.precondition(residual);
    double size = length > 0 && Double.isFinite(length) ? Vectors.dot(residual, next) : Double.NaN;
    Vectors.addTo(next, size / cg.size(), direction);
    return new Cg(Vectors.plus(cg.step(), length, direction), residual, next, size, cg.sums() + 1);
  }

  private Line backtrack(WorkingSet set, double[] step, Line line) {
    NewtonCgPoint at = set.at();
    double[] taken = set.projected(Vectors.times(line.length(), step));
    double[] trial = Vectors.plus(at.x(), 1, taken);
    HessianProducts.Local total = sites.ask(MEASURE, new Trial(trial));
    double slope = Math.min(0, Vectors.dot(set.gradient(), taken));
    double allowed = at.value() + ENOUGH_DECREASE * slope + at.valueRounding();
    boolean lower = total.value() + penalty.value(trial) <= allowed;
    return new Line(
        BACKTRACK * line.length(),
        line.sums() + 1,
        lower ? NewtonCgPoint.of(trial, total, penalty) : null);
  }

  /**
   * The digits of w as a whole, from λ‖w − w*‖ ≤ ‖∇F‖. The gradient's rounding is left out, since
   * it amounts to a change of the data in their last place. The scaled dual point proves none, but
   * its gap is small only if the optimality conditions hold to about the tolerance.
   */
  private int digits(NewtonCgPoint at) {
    double slope = at.gradientNorm() - at.rounding();
    double proved =
        slope <= 0 || at.isScaled(penalty)
            ? MOST_CG_DIGITS
            : Math.log10(Math.sqrt(2 * penalty.l2() * ridge(at)) / slope);
    return (int) Math.max(1, Math.min(proved, wantedDigits()));
  }

  /** The l2 term of F. */
  private double ridge(NewtonCgPoint at) {
    return penalty.l2() / 2 * Vectors.dot(at.x(), 0, at.x(), penalty.features());
  }

  private boolean isSettled(NewtonCgPoint at) {
    return at.isScaled(penalty) || at.gradientNorm() <= wantedNorm(at);
  }

  private double wantedDigits() {
    return Math.min(MOST_CG_DIGITS, Math.floor(-Math.log10(tolerance) / 2));
  }

  /** The norm of the gradient at which the gap is met, and w has its digits and guard digits. */
  private double wantedNorm(NewtonCgPoint at) {
    double share = Math.pow(10, -wantedDigits() - GUARD_DIGITS);
    double gap = Math.min(tolerance * Math.abs(at.value()), share * share * ridge(at));
    return Math.sqrt(2 * penalty.l2() * gap);
  }
}
