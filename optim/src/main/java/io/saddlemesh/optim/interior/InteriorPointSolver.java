package io.saddlemesh.optim.interior;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.optim.conic.solver.Answer;
import io.saddlemesh.optim.conic.solver.InteriorPointSearch;
import io.saddlemesh.optim.conic.solver.Request;
import io.saddlemesh.optim.conic.solver.Residuals;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.rays.UnboundednessCheck;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.optim.sites.SolverProgress;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The interior-point method as a solver over all agents. It solves a programme, or terms, sets and
 * losses in conic form. Each request of the {@link InteriorPointSearch} becomes one all-reduce.
 *
 * <p>The search modifies the root's cones, so it cannot be replayed from the journal of {@link
 * Sites}. Its state is kept in the root's {@link ConicSolve} instead.
 */
public final class InteriorPointSolver {
  public static final String NAME = "interior-point";

  /**
   * How a solve has ended.
   *
   * @param feasible whether it has met a point that lies in all the sets
   * @param stalled whether it ran, and came to no conclusion
   * @param objective the value that is minimised, at the last iterate
   */
  public record Run(SolverResult result, boolean feasible, boolean stalled, double objective) {
    public static Run notTried(String reason) {
      return new Run(SolverResult.gaveUp(reason, new double[0]), false, false, Double.NaN);
    }
  }

  /** A request of the search. The first one of a solve discards any earlier solve. */
  record Asked(boolean first, Request request) {}

  /** The agents' answer, which is null if some agent's problem has no conic form. */
  record Sums(@Nullable Answer answer) {}

  /** What the root found in the latest answer, and the residuals at that point. */
  record Found(InteriorPointSearch.Finding finding, @Nullable Residuals residuals) {}

  /**
   * The state of the loop.
   *
   * @param cause why there is no minimum, if a ray has been verified beside the search
   * @param run null while the solve goes on
   */
  private record State(
      Asked request,
      UnboundednessCheck.Rays rays,
      Recession.@Nullable Cause cause,
      @Nullable Run run) {}

  private final Site.Workspace<ConicSolve> workspace;
  private final @Nullable Predicate<List<Residuals>> enough;
  private final Query<Asked, Sums> request;
  private final Query<Found, Query.Nothing> keep;
  private final Query<Query.Nothing, Query.Nothing> discard;

  /** The subject names the solve in the audit log, and tells it from others in the same run. */
  public InteriorPointSolver(String subject, Function<Site, ConicSolve> make) {
    this(subject, make, null);
  }

  /**
   * A solver for an auxiliary problem, whose iterates are neither shown nor traced.
   *
   * @param enough says from the iterations so far whether to end without a verdict
   */
  public InteriorPointSolver(
      String subject,
      Function<Site, ConicSolve> make,
      @Nullable Predicate<List<Residuals>> enough) {
    this.enough = enough;
    workspace = new Site.Workspace<>(subject, ConicSolve.class, make);
    request =
        Query.merged(subject, Asked.class, Sums.class, this::answer, (site, a, b) -> merge(a, b));
    keep =
        Query.notice(
            subject,
            Found.class,
            (site, found) -> site.open(workspace).keep(found.finding(), found.residuals()));
    discard = Query.notice(subject, Query.Nothing.class, (site, nothing) -> site.close(workspace));
  }

  /** The solver for each agent's {@link Site#problem}. */
  public static InteriorPointSolver ofProblems(double tolerance) {
    return new InteriorPointSolver(NAME, site -> ConicSolve.of(site.problem(), tolerance));
  }

  public List<Query<?, ?>> queries() {
    return List.of(request, keep, discard);
  }

  /** An agent's part of the latest solve; null if there is none, or it has been discarded. */
  public @Nullable ConicSolve solveAt(Site site) {
    return site.find(workspace);
  }

  private Sums answer(Site site, Asked asked) {
    if (asked.first()) {
      site.close(workspace);
    }
    ConicSolve own = site.open(workspace);
    if (!own.isComplete) {
      return new Sums(null);
    }
    Answer answer = own.local.answer(asked.request());
    site.countPass();
    boolean moves =
        asked.request() instanceof Request.Start || asked.request() instanceof Request.Advance;
    if (moves && enough == null) {
      site.moveTo(Arrays.copyOf(own.local.point(), site.estimate().length), Double.NaN);
    }
    return new Sums(answer);
  }

  private static Sums merge(Sums first, Sums second) {
    Answer one = first.answer();
    Answer other = second.answer();
    return new Sums(one == null || other == null ? null : one.plus(other));
  }

  /** Solves the parties' programmes. */
  public Run solve(Sites sites) {
    return run(sites, null);
  }

  /**
   * Solves the agents' problems. A loss can fall for ever towards a finite limit, which the search
   * does not detect, so each search direction is also checked as a ray. If the search gives up, the
   * agents discard its state.
   *
   * @param curvatures the typical curvature in each variable, which says what is minor in a ray
   */
  public Run solve(Sites sites, double[] curvatures) {
    Run run = run(sites, curvatures);
    if (run.result().hasGivenUp()) {
      sites.tell(discard, new Query.Nothing());
    }
    return run;
  }

  private Run run(Sites sites, double @Nullable [] curvatures) {
    Asked opening = new Asked(true, InteriorPointSearch.opening());
    State last =
        sites.iterate(
            new State(opening, UnboundednessCheck.Rays.NONE, null, null),
            state -> state.run() != null,
            state -> step(sites, state, curvatures));
    Run run = requireNonNull(last.run());
    if (curvatures == null
        || last.cause() != null
        || run.result().kind() != SolverResult.Kind.UNBOUNDED) {
      return run;
    }
    Recession.Cause cause = UnboundednessCheck.causeOf(sites, last.rays().directions().get(0));
    return new Run(SolverResult.unbounded(cause), true, false, run.objective());
  }

  private State step(Sites sites, State state, double @Nullable [] curvatures) {
    sites.explain(() -> "The interior-point iterations were still under way.");
    Pending<Optional<Recession.Cause>> ray = UnboundednessCheck.send(sites, state.rays());
    Answer total = sites.ask(request, state.request()).answer();
    Recession.Cause cause = ray.get().orElse(state.cause());
    UnboundednessCheck.Rays rays = UnboundednessCheck.Rays.NONE;
    if (total == null) {
      return new State(
          state.request(),
          rays,
          null,
          Run.notTried("a term or a loss of some agent has no conic form"));
    }
    ConicSolve own = sites.own().open(workspace);
    Request next = own.search.next(state.request().request(), total);
    Residuals last = report(sites, own);
    if (own.search.finding() != InteriorPointSearch.Finding.NOTHING) {
      sites.tell(
          keep, new Found(own.search.finding(), last == null ? null : last.withoutObjective()));
    }
    boolean feasible = own.search.hasFeasiblePoint();
    SolverResult found = own.search.result();
    if (found == null && enough != null && enough.test(own.kept().iterations())) {
      found = SolverResult.gaveUp("it was ended early", new double[0]);
    }
    SolverResult result = cause != null && feasible ? SolverResult.unbounded(cause) : found;
    if (found != null && found.kind() == SolverResult.Kind.UNBOUNDED) {
      rays = new UnboundednessCheck.Rays(List.of(own.search.ray()));
    } else if (curvatures != null && cause == null) {
      rays =
          UnboundednessCheck.along(
              List.of(own.local.direction()),
              j -> curvatures[j],
              state.request().first() ? curvatures.length : 0);
    }
    double objective = last == null ? Double.NaN : last.objective();
    return new State(
        next == null ? state.request() : new Asked(false, next),
        rays,
        cause,
        result == null ? null : new Run(result, feasible, result.hasGivenUp(), objective));
  }

  /** Tells the user of the latest iterate, and returns its residuals; null before the first. */
  private @Nullable Residuals report(Sites sites, ConicSolve own) {
    Residuals seen = own.search.residuals();
    if (seen != null) {
      own.add(seen);
    }
    List<Residuals> all = own.kept().iterations();
    if (all.isEmpty()) {
      return null;
    }
    Residuals last = all.get(all.size() - 1);
    if (enough != null) {
      return last;
    }
    SolverResult result = own.search.result();
    double gap =
        result != null && result.isOptimal() ? result.relativeGap() : own.search.relativeGap();
    sites.report(
        new SolverProgress(
            NAME,
            all.size() - 1,
            "",
            own.sign * last.objective(),
            last.primal(),
            last.dual(),
            gap));
    return last;
  }
}
