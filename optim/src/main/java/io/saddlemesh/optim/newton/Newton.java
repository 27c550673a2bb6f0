package io.saddlemesh.optim.newton;

import static io.saddlemesh.optim.newton.NewtonTolerances.MOST_TRIALS;
import static java.util.Objects.requireNonNull;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import io.saddlemesh.optim.model.sums.TrialPoint;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.rays.UnboundednessCheck;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.optim.sites.SolverProgress;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A damped proximal Newton method (Lee, Sun and Saunders, 2014) on the pooled rows of a model with
 * a smooth loss L and a penalty P. Each trial point takes one all-reduce of Hessians:
 *
 * <pre>x⁺ = x + t·argmin_p [∇L(x)ᵀp + ½pᵀ∇²L(x)p + P(x + p)],   with t from a line search.</pre>
 *
 * It stops when the duality gap is within the tolerance and the next step would change no
 * coefficient in its seventh digit. The second test is needed because the gap alone gives the
 * coefficients only half as many digits as the objective. If the loss allows separation, each point
 * and each step is also checked as a direction along which there is no minimum.
 */
public final class Newton {
  public static final String NAME = "newton";

  public static final List<Query<?, ?>> QUERIES =
      List.of(PooledStatistics.PAIRWISE, PooledStatistics.SUMS, RowMeans.QUERY);

  private static final TrialPoint OPENING = TrialPoint.opening(new double[0]);

  /**
   * The state of a fit.
   *
   * @param trial the next point to measure
   * @param origin the pooled mean of the rows at the latest point
   * @param curvatures the Hessian's diagonal at the first point, which gives each variable a scale
   * @param result null while the fit goes on
   */
  private record State(
      NewtonIterate iterate,
      TrialPoint trial,
      double[] origin,
      double[] curvatures,
      @Nullable SolverResult result) {}

  private final Sites sites;
  private final ModelProblem model;
  private final Penalty penalty;
  private final double tolerance;

  private Newton(Sites sites, double tolerance, UnaryOperator<Penalty> change) {
    this.sites = sites;
    this.tolerance = tolerance;
    model = sites.own().model();
    penalty = change.apply(model.pooledPenalty());
  }

  /**
   * Fits the agents' model. It gives up at once unless every agent has a model with a smooth loss
   * and nothing else.
   *
   * @param change makes the penalty of this fit from that of the model
   */
  public static SolverResult fit(Sites sites, double tolerance, UnaryOperator<Penalty> change) {
    return sites.once(
        SolverResult.class,
        () ->
            requireNonNull(
                sites
                    .iterate(
                        sites.once(State.class, () -> open(sites, tolerance, change)),
                        state -> state.result() != null,
                        state -> new Newton(sites, tolerance, change).step(state))
                    .result()));
  }

  /** The Hessian of the loss at the point nearest to 0, for a model that suits this method. */
  public static Moments firstHessian(Sites sites) {
    return requireNonNull(PooledStatistics.at(sites, OPENING, new double[0])).moments();
  }

  private static State open(Sites sites, double tolerance, UnaryOperator<Penalty> change) {
    double[] none = {};
    NewtonStatistics first = PooledStatistics.at(sites, OPENING, none);
    if (first == null) {
      SolverResult result = SolverResult.gaveUp("the problem is not a smooth model alone", none);
      return new State(NewtonIterate.START, OPENING, none, none, result);
    }
    Newton newton = new Newton(sites, tolerance, change);
    TrialPoint trial = TrialPoint.opening(newton.model.origin());
    if (Vectors.l1Norm(trial.x()) > 0 && newton.model.spec().intercept()) {
      // Where the bounds exclude 0, columns with an offset put that point far out on a loss's tail.
      trial = TrialPoint.opening(newton.model.startAbout(RowMeans.ask(sites)));
      first = requireNonNull(PooledStatistics.at(sites, trial, none));
    }
    double[] curvatures = diagonal(first.moments(), trial.x().length);
    return newton.after(new State(NewtonIterate.START, trial, none, curvatures, null), first);
  }

  /** The diagonal of a Hessian about 0. The intercept, if there is one, comes last. */
  private static double[] diagonal(Moments hessian, int dimension) {
    double[] diagonal = Vectors.filled(dimension, hessian.mass());
    for (int j = 0; j < hessian.features(); j++) {
      diagonal[j] = hessian.entry(j, j) + hessian.mass() * Math.pow(hessian.mean()[j], 2);
    }
    return diagonal;
  }

  private State step(State state) {
    TrialPoint trial = state.trial();
    boolean maySeparate = model.separation().isPossible() && penalty.l1() == 0 && penalty.l2() == 0;
    Pending<Optional<SolverResult.Ray>> ray =
        UnboundednessCheck.find(
            sites,
            UnboundednessCheck.along(
                maySeparate ? List.of(trial.x(), trial.step()) : List.of(),
                j -> state.curvatures()[j],
                state.iterate().trials() == 1 ? trial.x().length : 0),
            j -> state.curvatures()[j]);
    sites.explain(() -> "The Newton iterations were still under way.");
    State next = after(state, requireNonNull(PooledStatistics.at(sites, trial, state.origin())));
    // All agents have the same bounds and no other set, so there is a feasible point.
    return ray.get().map(found -> end(next, SolverResult.unbounded(found, ""))).orElse(next);
  }

  private State after(State state, NewtonStatistics statistics) {
    TrialPoint trial = state.trial();
    NewtonIterate.Proof proof =
        state.iterate().certify(trial, statistics, model.spec().loss(), penalty, tolerance);
    NewtonIterate.Move move = state.iterate().move(trial, statistics, penalty);
    NewtonIterate iterate = proof.optimal() ? move.iterate().settling(trial) : move.iterate();
    boolean stuck = !move.isSound() || iterate.trials() >= MOST_TRIALS;
    double[] mean = statistics.moments().mean();
    double[] origin = Vectors.isFinite(mean) ? mean : state.origin();
    State next = new State(iterate, move.trial(), origin, state.curvatures(), null);
    boolean converged = proof.optimal() && (iterate.isSettled() || stuck);
    double objective = converged ? proof.value() : iterate.base().value();
    sites.report(SolverProgress.of(NAME, iterate.trials() - 1, objective, proof.relativeGap()));
    if (converged) {
      int digits = iterate.digits(trial.x(), state.curvatures());
      return end(
          next,
          SolverResult.optimal(
              SolverResult.Kind.SMALL_GAP, trial.x(), proof.relativeGap(), proof.bound(), digits));
    }
    String reason =
        move.isSound()
            ? "it could not certify a point in " + MOST_TRIALS + " trials"
            : "its line search found no lower objective";
    double[] best = iterate.base().x().length > 0 ? iterate.base().x() : trial.x();
    return stuck ? end(next, SolverResult.gaveUp(reason, best)) : next;
  }

  private static State end(State state, SolverResult result) {
    return new State(state.iterate(), state.trial(), state.origin(), state.curvatures(), result);
  }
}
