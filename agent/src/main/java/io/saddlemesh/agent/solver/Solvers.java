package io.saddlemesh.agent.solver;

import io.saddlemesh.agent.admm.AdmmSolver;
import io.saddlemesh.agent.metric.MetricAgreement;
import io.saddlemesh.agent.termination.Termination;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.interior.InteriorPointSolver;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.newton.NearCollinearity;
import io.saddlemesh.optim.newton.Newton;
import io.saddlemesh.optim.newton.NewtonCg;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.rays.SeparationSearch;
import io.saddlemesh.optim.rays.UnboundednessCheck;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Chooses the solver of the default method, {@code prox}. These are tried in order, and the first
 * that applies and does not give up gives the answer:
 *
 * <ol>
 *   <li>under the full metric, {@link Newton} for a smooth model, and then the {@link
 *       InteriorPointSolver};
 *   <li>under the diagonal metric, {@link NewtonCg} for a wide model with a penalty;
 *   <li>ADMM, which takes any problem, and is the only solver in a run of fixed length.
 * </ol>
 *
 * A masked run uses only Newton's method, because the other solvers send more than sums. See
 * docs/solvers.md.
 */
public final class Solvers {
  /** What a converged model is promised. With fewer digits, another solver has a try. */
  private static final int PROMISED_DIGITS = 6;

  /**
   * An interior-point iteration takes six times the tree's height in rounds. On a taller tree than
   * this, thirty of them would use up the default round limit.
   */
  private static final int TALLEST_INTERIOR_POINT_TREE = 500;

  /**
   * Below this, ADMM's rounds are cheap, and Newton-CG's sums could add up to the whole Hessian.
   */
  private static final int FEWEST_CG_VARIABLES = 2_000;

  /** A sum crosses the tree twice, so on a taller one ADMM takes far fewer exchanges. */
  private static final int TALLEST_CG_TREE = 10;

  private static final String ONLY_NEWTON =
      "Newton's method reached its limit before it could certify a point, so x is only its best"
          + " estimate, and a masked run has no other method. Try a penalty such as l2: 1, units"
          + " in which the columns are of like size, or a larger stop.tolerance.";

  /** A verdict, with the covariance of its estimates if it has standard errors. */
  public record Solved(Verdict verdict, double[][] covariance) {}

  private final Plan plan;
  private final boolean newtonAlone;
  private final Layout layout;
  private final double tolerance;
  private final Centring centring;
  private final InteriorPointSolver interior;
  private final AdmmSolver admm;

  public Solvers(Plan plan, InteriorPointSolver interior, AdmmSolver admm) {
    this(plan, interior, admm, plan.isMasked());
  }

  /**
   * Returns solvers that use only Newton's method, as a masked run does. The fit then needs nothing
   * but sums, whether or not the run is masked.
   */
  public static Solvers newtonAlone(Plan plan) {
    AdmmSolver unused = new AdmmSolver(plan, new double[plan.layout().dimension()]);
    return new Solvers(plan, InteriorPointSolver.ofProblems(plan.tolerance()), unused, true);
  }

  private Solvers(Plan plan, InteriorPointSolver interior, AdmmSolver admm, boolean newtonAlone) {
    this.plan = plan;
    this.newtonAlone = newtonAlone;
    this.interior = interior;
    this.admm = admm;
    layout = plan.layout();
    tolerance = plan.tolerance();
    centring = new Centring(plan);
  }

  /**
   * Returns the queries that an agent will answer under this plan. It refuses any other, so a root
   * cannot ask for a matrix under a lesser metric, or for an agent's x in a masked run.
   */
  public List<Query<?, ?>> queries() {
    List<Query<?, ?>> queries = new ArrayList<>(centring.queries());
    if (has(MetricKind.FULL)) {
      queries.addAll(Newton.QUERIES);
      queries.addAll(NearCollinearity.QUERIES);
      queries.addAll(SeparationSearch.QUERIES);
      queries.addAll(List.of(UnboundednessCheck.QUERY, Inferences.QUERY, Inferences.COUNTS));
    }
    if (isWide()) {
      queries.addAll(NewtonCg.QUERIES);
    }
    if (!newtonAlone) {
      queries.addAll(has(MetricKind.FULL) ? interior.queries() : List.of());
      queries.addAll(admm.queries());
    }
    return queries;
  }

  /** Solves the run's problem, and returns the verdict. */
  public Verdict run(Sites sites) {
    return fit(sites).verdict();
  }

  /** Solves the problem that the sites have now. */
  public Solved fit(Sites sites) {
    SolverResult found =
        sites.once(
            SolverResult.class,
            () ->
                SeparatingColumns.named(sites, layout, centring.solve(sites, () -> solve(sites))));
    Pending<SolverResult> result = sites.fork(() -> centring.uncentred(sites, found));
    if (!found.isOptimal() || !has(MetricKind.FULL) || !Inferences.areWanted(sites.own())) {
      return new Solved(Verdicts.of(result.get(), tolerance), new double[0][]);
    }
    Inferences.Found errors = Inferences.at(sites, found.x(), layout);
    Verdict verdict = Verdicts.of(result.get(), tolerance);
    return result.get().isOptimal()
        ? new Solved(verdict.with(errors.inference()), errors.covariance())
        : new Solved(verdict, new double[0][]);
  }

  private SolverResult solve(Sites sites) {
    if (has(MetricKind.FULL)) {
      return layout.data() == null ? interiorPointOrAdmm(sites) : model(sites);
    }
    if (isWide()) {
      SolverResult result = NewtonCg.fit(sites, tolerance);
      if (!result.hasGivenUp()) {
        return result;
      }
      sites.reportGivingUp(NewtonCg.NAME, result.reason());
    }
    return admm.solve(sites, Termination.Sets.UNKNOWN);
  }

  private SolverResult model(Sites sites) {
    SolverResult newton = Newton.fit(sites, tolerance, UnaryOperator.identity());
    if (newton.hasGivenUp() && newton.x().length == 0) {
      return interiorPointOrAdmm(sites);
    }
    if (!newton.hasGivenUp() && (!newton.isOptimal() || newton.digits() >= PROMISED_DIGITS)) {
      return newton;
    }
    Optional<SolverResult> refitted =
        NearCollinearity.refit(sites, tolerance).filter(fit -> fit.digits() >= PROMISED_DIGITS);
    if (refitted.isPresent()) {
      return refitted.get();
    }
    if (maySeparate(sites)) {
      // On separable rows the gradient vanishes far out, so a small gap proves no minimum.
      Metric hessian = MetricAgreement.ofRows(layout.dimension(), Newton.firstHessian(sites));
      SeparationSearch.Run run = SeparationSearch.run(sites, hessian);
      if (run.ray() != null) {
        return SolverResult.unbounded(run.ray(), "");
      }
      if (!run.search().hasRuledOut()) {
        sites.reportGivingUp(Newton.NAME, "it could not tell whether the rows are separable");
        return newtonAlone
            ? SolverResult.gaveUp(ONLY_NEWTON, newton.x())
            : admm.solve(sites, Termination.Sets.UNKNOWN);
      }
    }
    if (newton.isOptimal()) {
      return newtonAlone ? newton : refined(sites, newton);
    }
    sites.reportGivingUp(Newton.NAME, newton.reason());
    return newtonAlone ? SolverResult.gaveUp(ONLY_NEWTON, newton.x()) : interiorPointOrAdmm(sites);
  }

  /**
   * Tries the interior-point method after Newton's method has found an optimum with few digits, and
   * returns the result with more digits.
   */
  private SolverResult refined(Sites sites, SolverResult newton) {
    sites.reportGivingUp(Newton.NAME, "it settled only " + Text.count(newton.digits(), "digit"));
    SolverResult result = interiorPoint(sites).result();
    if (result.isOptimal() && result.digits() > newton.digits()) {
      return result;
    }
    sites.reportGivingUp(Newton.NAME, "");
    if (!result.hasGivenUp()) {
      sites.reportGivingUp(InteriorPointSolver.NAME, "it settled no more digits");
    }
    return newton;
  }

  private SolverResult interiorPointOrAdmm(Sites sites) {
    InteriorPointSolver.Run run = interiorPoint(sites);
    // A problem that stalls that method is so ill-conditioned that a point just outside the sets
    // may be far from the optimum.
    return run.result().hasGivenUp()
        ? admm.solve(sites, new Termination.Sets(run.feasible(), run.stalled()))
        : run.result();
  }

  private InteriorPointSolver.Run interiorPoint(Sites sites) {
    InteriorPointSolver.Run run;
    if (plan.place().graph().height() > TALLEST_INTERIOR_POINT_TREE) {
      run =
          InteriorPointSolver.Run.notTried(
              "the spanning tree is taller than " + TALLEST_INTERIOR_POINT_TREE);
    } else {
      boolean scaled = layout.data() != null && maySeparate(sites);
      run =
          interior.solve(
              sites,
              scaled
                  ? SeparationSearch.columnSquares(sites)
                  : Vectors.filled(layout.dimension(), 1));
    }
    if (run.result().hasGivenUp()) {
      sites.reportGivingUp(InteriorPointSolver.NAME, run.result().reason());
    }
    return run;
  }

  private static boolean maySeparate(Sites sites) {
    return SeparationSearch.rowsOf(sites.own().problem()) != null;
  }

  /** Whether the run has a tolerance and this metric. */
  private boolean has(MetricKind metric) {
    return tolerance > 0 && plan.method().metricFor(layout.dimension()) == metric;
  }

  private boolean isWide() {
    return has(MetricKind.DIAGONAL)
        && layout.dimension() > FEWEST_CG_VARIABLES
        && plan.place().graph().height() <= TALLEST_CG_TREE
        && layout.data() != null
        && (layout.data().hasRidge() || layout.data().hasLasso());
  }
}
