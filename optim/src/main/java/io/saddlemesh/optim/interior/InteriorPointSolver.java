package io.saddlemesh.optim.interior;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.conic.solver.Conclusion;
import io.saddlemesh.optim.conic.solver.InteriorPointSearch;
import io.saddlemesh.optim.conic.solver.Residuals;
import io.saddlemesh.optim.conic.solver.TreeSum;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.rays.UnboundednessCheck;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.optim.sites.SolverProgress;
import io.saddlemesh.optim.sites.SolverResult;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@link InteriorPointSearch} over the agents, one request an all-reduce, on a programme
 * or on terms, sets and losses in conic form. The search changes the root's cones as it goes, so
 * its state is in the root's {@link ConicSolve} and not in the journal.
 */
public final class InteriorPointSolver {
  public static final String NAME = "interior-point";

  /**
   * How a solve has ended.
   *
   * @param feasible whether it has met a point that lies in all the sets
   * @param stalled whether it ran, and came to no conclusion
   * @param objective the total of the stated objectives at the last iterate
   */
  public record Run(SolverResult result, boolean feasible, boolean stalled, double objective) {
    public static Run notTried(String reason) {
      return new Run(SolverResult.gaveUp(reason, new double[0]), false, false, Double.NaN);
    }
  }

  /** A request of the search. The first one of a solve discards any earlier solve. */
  record Request(boolean first, double[][] parts) {}

  /** The search's sums, which are empty if some agent's problem has no conic form. */
  record Sums(double objective, double[][] parts) {}

  /** What the root found in the latest answer. */
  record Found(InteriorPointSearch.Finding finding) {}

  /**
   * The state of the loop.
   *
   * @param cause why there is no minimum, if a ray has been verified beside the search
   * @param run null while the solve goes on
   */
  private record State(
      Request request,
      UnboundednessCheck.Rays rays,
      Recession.@Nullable Cause cause,
      @Nullable Run run) {}

  private final Site.Workspace<ConicSolve> workspace;
  private final Query<Request, Sums> request;
  private final Query<Found, Query.Nothing> keep;
  private final Query<Query.Nothing, Query.Nothing> discard;

  /** The subject names the solve in the audit log, and tells it from others in the same run. */
  public InteriorPointSolver(String subject, Function<Site, ConicSolve> make) {
    workspace = new Site.Workspace<>(subject, ConicSolve.class, make);
    request =
        Query.merged(subject, Request.class, Sums.class, this::answer, (site, a, b) -> merge(a, b));
    keep =
        Query.notice(
            subject, Found.class, (site, found) -> site.open(workspace).keep(found.finding()));
    discard = Query.notice(subject, Query.Nothing.class, (site, nothing) -> site.close(workspace));
  }

  /** The solver for each agent's {@link Site#problem}. */
  public static InteriorPointSolver ofProblems(double tolerance) {
    return new InteriorPointSolver(
        NAME,
        site -> {
          LocalProblem problem = site.problem();
          int dimension = problem.dimension();
          ConicProgram program = new ConicProgram(dimension);
          boolean conic = problem.addTo(program);
          return new ConicSolve(
              conic ? program : new ConicProgram(dimension),
              conic,
              x -> problem.value(Arrays.copyOf(x, dimension)),
              x -> Double.NaN,
              tolerance,
              false);
        });
  }

  public List<Query<?, ?>> queries() {
    return List.of(request, keep, discard);
  }

  /** An agent's part of the latest solve; null if there is none, or it has been discarded. */
  public @Nullable ConicSolve solveAt(Site site) {
    return site.find(workspace);
  }

  private Sums answer(Site site, Request asked) {
    if (asked.first()) {
      site.close(workspace);
    }
    ConicSolve own = site.open(workspace);
    if (!own.isComplete) {
      return new Sums(0, new double[0][]);
    }
    double[][] sums = own.local.answer(asked.parts());
    site.countPass();
    if (own.local.hasStarted()) {
      site.moveTo(Arrays.copyOf(own.local.point(), site.estimate().length), Double.NaN);
    }
    return new Sums(own.statedObjective.applyAsDouble(own.local.point()), sums);
  }

  private static Sums merge(Sums first, Sums second) {
    boolean conic = first.parts().length > 0 && second.parts().length > 0;
    return new Sums(
        first.objective() + second.objective(),
        conic ? TreeSum.merge(first.parts(), second.parts()) : new double[0][]);
  }

  /** Solves the parties' programmes. */
  public Run solve(Sites sites) {
    return run(sites, null);
  }

  /**
   * Solves the agents' problems. The search cannot see that a loss only tends to its limit, so each
   * of its directions is also tried as a ray. If it gives up, the agents discard its state.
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
    Request opening = new Request(true, InteriorPointSearch.opening());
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
    Sums total = sites.ask(request, state.request());
    Recession.Cause cause = ray.get().orElse(state.cause());
    UnboundednessCheck.Rays rays = UnboundednessCheck.Rays.NONE;
    if (total.parts().length == 0) {
      return new State(
          state.request(),
          rays,
          null,
          Run.notTried("a term or a loss of some agent has no conic form"));
    }
    ConicSolve own = sites.own().open(workspace);
    Request next = new Request(false, own.search.next(state.request().parts(), total.parts()));
    report(sites, own, total.objective());
    if (own.search.finding() != InteriorPointSearch.Finding.NOTHING) {
      sites.tell(keep, new Found(own.search.finding()));
    }
    Conclusion conclusion = own.search.conclusion();
    boolean feasible = own.search.hasFeasiblePoint();
    SolverResult result =
        cause != null && feasible ? SolverResult.unbounded(cause) : resultOf(conclusion);
    if (conclusion instanceof Conclusion.Unbounded unbounded) {
      rays = new UnboundednessCheck.Rays(List.of(unbounded.ray()));
    } else if (curvatures != null && cause == null) {
      rays =
          UnboundednessCheck.along(
              List.of(own.local.direction()),
              j -> curvatures[j],
              state.request().first() ? curvatures.length : 0);
    }
    return new State(
        next,
        rays,
        cause,
        result == null ? null : new Run(result, feasible, result.hasGivenUp(), total.objective()));
  }

  private static void report(Sites sites, ConicSolve own, double objective) {
    Residuals seen = own.search.residuals();
    if (seen != null) {
      own.add(new ConicSolve.Iteration(objective, seen));
    }
    List<ConicSolve.Iteration> all = own.kept().iterations();
    if (!all.isEmpty()) {
      ConicSolve.Iteration last = all.get(all.size() - 1);
      Residuals residuals = last.residuals();
      sites.report(
          new SolverProgress(
              NAME,
              all.size() - 1,
              "",
              last.objective(),
              residuals.primal(),
              residuals.dual(),
              own.search.conclusion() instanceof Conclusion.Optimal optimal
                  ? optimal.relativeGap()
                  : own.search.relativeGap()));
    }
  }

  private static @Nullable SolverResult resultOf(@Nullable Conclusion conclusion) {
    if (conclusion instanceof Conclusion.Optimal optimal) {
      return SolverResult.optimal(
          SolverResult.Kind.KKT,
          optimal.x(),
          optimal.relativeGap(),
          optimal.bound(),
          optimal.digits());
    }
    if (conclusion instanceof Conclusion.Infeasible infeasible) {
      return SolverResult.infeasible(infeasible.distance());
    }
    if (conclusion instanceof Conclusion.Unbounded) {
      return SolverResult.unbounded(Recession.Cause.FALLING);
    }
    return conclusion == null
        ? null
        : SolverResult.gaveUp(
            "it could certify neither an optimum nor that there is none", new double[0]);
  }
}
