package io.saddlemesh.agent.termination;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.tree.Reduction;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.rays.SeparationSearch;
import io.saddlemesh.optim.rays.UnboundednessCheck;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.optim.sites.SolverProgress;
import io.saddlemesh.protocol.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The stop rule of ADMM, {@code pd} and {@code npd}, which the root runs alongside the method's
 * rounds. Each all-reduce carries the method's own {@link CutOracle#reductions}, and one step of
 * each test: {@link FeasibilitySearch}, {@link GapCheck}, {@link SeparationSearch} and {@link
 * UnboundednessCheck}. With a tolerance of 0 there are no tests, and the loop runs until the round
 * limit.
 */
public final class Termination {
  /**
   * What an earlier solver has found out about the sets.
   *
   * @param feasible whether they have a point in common
   * @param illConditioned whether a point just outside them may be far from the optimum
   */
  public record Sets(boolean feasible, boolean illConditioned) {
    public static final Sets UNKNOWN = new Sets(false, false);
  }

  /** A question or an answer of a {@link Reduction}. */
  record Parts(double[][] arrays) {}

  /**
   * The state of the tests.
   *
   * @param rays those to try next
   * @param ray null until one has been verified
   * @param result null while there is none
   */
  private record Tests(
      FeasibilitySearch feasibility,
      GapCheck.State candidates,
      SeparationSearch separation,
      UnboundednessCheck.Rays rays,
      SolverResult.@Nullable Ray ray,
      Shortfall shortfall,
      @Nullable SolverResult result) {}

  /** The reductions' next questions, and the tests, which begin after the first all-reduce. */
  private record State(List<Parts> orders, @Nullable Tests tests) {}

  private final Plan plan;
  private final String solver;
  private final Function<Site, CutOracle> oracles;
  private final List<Query<Parts, Parts>> steering = new ArrayList<>();
  private final GapCheck gapCheck;

  /**
   * @param solver the method's name in reports
   * @param subjects a word for each of the method's reductions, for the audit log
   */
  public Termination(
      Plan plan, String solver, List<String> subjects, Function<Site, CutOracle> oracles) {
    this.plan = plan;
    this.solver = solver;
    this.oracles = oracles;
    gapCheck = new GapCheck(plan, oracles);
    for (String subject : subjects) {
      int k = steering.size();
      steering.add(steering(subject, site -> oracles.apply(site).reductions().get(k)));
    }
  }

  private static Query<Parts, Parts> steering(String subject, Function<Site, Reduction> own) {
    return Query.merged(
        subject,
        Parts.class,
        Parts.class,
        (site, order) ->
            order.arrays().length == 0 ? order : new Parts(own.apply(site).answer(order.arrays())),
        (site, first, second) ->
            first.arrays().length == 0
                ? first
                : new Parts(own.apply(site).merge(first.arrays(), second.arrays())));
  }

  public List<Query<?, ?>> queries() {
    List<Query<?, ?>> queries = new ArrayList<>(steering);
    if (plan.tolerance() > 0) {
      queries.addAll(
          List.of(
              FeasibilitySearch.QUERY,
              gapCheck.query,
              SeparationSearch.QUERY,
              UnboundednessCheck.QUERY));
    }
    return queries;
  }

  /** Runs until a test gives a result. */
  public SolverResult run(Sites sites, Sets known) {
    List<Parts> openings =
        oracles.apply(sites.own()).reductions().stream()
            .map(reduction -> new Parts(reduction.opening()))
            .toList();
    State last =
        sites.iterate(
            new State(openings, null),
            state -> state.tests() != null && state.tests().result() != null,
            state -> step(sites, state, known));
    return requireNonNull(requireNonNull(last.tests()).result());
  }

  private State step(Sites sites, State state, Sets known) {
    List<Pending<Parts>> totals = new ArrayList<>();
    for (int k = 0; k < steering.size(); k++) {
      totals.add(sites.send(steering.get(k), state.orders().get(k)));
    }
    Tests tests = state.tests();
    if (tests != null) {
      tests = test(sites, tests, known);
    } else {
      sites.report(SolverProgress.of(solver, 0, Double.NaN, Double.NaN));
      sites.explain(() -> Shortfall.of(Shortfall.Kind.START).explain(plan));
    }
    List<Reduction> reductions = oracles.apply(sites.own()).reductions();
    List<Parts> orders = new ArrayList<>();
    for (int k = 0; k < steering.size(); k++) {
      double[][] total = totals.get(k).get().arrays();
      orders.add(new Parts(reductions.get(k).decide(state.orders().get(k).arrays(), total)));
    }
    return new State(orders, tests == null && plan.tolerance() > 0 ? first(sites.own()) : tests);
  }

  private static Tests first(Site root) {
    return new Tests(
        FeasibilitySearch.start(root.problem()),
        GapCheck.State.START,
        SeparationSearch.NOT_STARTED,
        UnboundednessCheck.along(List.of(), j -> 1, root.problem().dimension()),
        null,
        Shortfall.of(Shortfall.Kind.START),
        null);
  }

  private Tests test(Sites sites, Tests tests, Sets known) {
    Site root = sites.own();
    Metric metric = oracles.apply(root).metric();
    Pending<FeasibilitySearch> projected =
        tests.feasibility().send(sites, plan.place().graph().agents());
    Pending<GapCheck.Cuts> cuts = gapCheck.send(sites, tests.candidates());
    Pending<SeparationSearch> separated = tests.separation().send(sites, metric);
    IntToDoubleFunction curvature = j -> metric == null ? 1 : metric.entry(j, j);
    Pending<Optional<SolverResult.Ray>> tried =
        UnboundednessCheck.find(sites, tests.rays(), curvature);
    sites.explain(() -> tests.shortfall().explain(plan));

    FeasibilitySearch feasibility = projected.get();
    boolean feasible = feasibility.hasFeasiblePoint() || known.feasible();
    GapCheck.Checked checked =
        gapCheck.after(
            root,
            tests.candidates(),
            cuts.get(),
            tests.separation(),
            feasible && !known.illConditioned());
    sites.report(SolverProgress.of(solver, 0, Double.NaN, checked.gap()));
    Shortfall shortfall = checked.shortfall() == null ? tests.shortfall() : checked.shortfall();
    SeparationSearch separation =
        shortfall.kind() == Shortfall.Kind.MINIMUM
            ? separated.get().started(root.problem().dimension())
            : separated.get();
    SolverResult.Ray ray = tried.get().orElse(tests.ray());

    SolverResult result = feasibility.infeasible();
    if (result == null) {
      result = ray != null && feasible ? SolverResult.unbounded(ray, "") : checked.optimum();
    }
    List<double[]> candidates = new ArrayList<>();
    boolean mayFall =
        !checked.state().modelsOnly() || SeparationSearch.rowsOf(root.problem()) != null;
    if (ray == null && mayFall) {
      candidates.addAll(checked.state().candidateRays());
      candidates.addAll(separation.candidateRays());
    }
    UnboundednessCheck.Rays rays = UnboundednessCheck.along(candidates, curvature, 0);
    return new Tests(feasibility, checked.state(), separation, rays, ray, shortfall, result);
  }
}
