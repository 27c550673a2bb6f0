package io.saddlemesh.agent.method.program;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.solver.Verdicts;
import io.saddlemesh.common.RecordState;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.conic.solver.CostEstimate;
import io.saddlemesh.optim.conic.solver.Residuals;
import io.saddlemesh.optim.interior.ConicSolve;
import io.saddlemesh.optim.interior.InteriorPointSolver;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.program.ConicReformulation;
import io.saddlemesh.optim.program.Elastic;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.ProgramSolution;
import io.saddlemesh.optim.program.RoundedLimits;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.layout.Sharing;
import io.saddlemesh.protocol.result.ProgramTotals;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves the parties' programmes by the interior-point method. If they may lack a feasible point
 * only through rounding, they are solved again with {@link RoundedLimits}. If they are infeasible,
 * a solve of their {@link Elastic} form finds the rows that are to blame.
 */
final class ProgramSolver {
  private static final String NO_POINT =
      "No point meets all parties' rows and bounds. Each party's solution file lists those of its own that the certificate rests on.";
  private static final String RAY =
      "There is a feasible point, from which the objective improves without limit. Each party's solution file lists its variables that move along that ray.";
  private static final String STALL =
      "The interior-point method could certify neither an optimum nor that there is none.";
  private static final String ROUNDED =
      "no point was found that meets the rows and bounds exactly as written, but one does if each limit may move by its rounding, which is at most "
          + Text.number(RoundedLimits.RELATIVE, 1)
          + " of its size; the answer is for those limits";

  /** Where a party finds its certificate of infeasibility. */
  enum Certificate {
    /** In the duals of the elastic form, at its optimum. */
    ELASTIC_DUALS,
    /** The elastic form is infeasible too, and has a certificate of bounds alone. */
    ELASTIC,
    /** The elastic form gave no certificate, so the programme's own stands. */
    ORIGINAL
  }

  /**
   * What the root has settled at the end: the total objective, or the certificate to use, and
   * whether the verdict is on the widened limits.
   */
  record Ending(double objective, Certificate certificate, boolean widened) {}

  record Total(double value) {}

  private static final class Settled implements RecordState<Ending> {
    private Ending ending = new Ending(Double.NaN, Certificate.ORIGINAL, false);

    @Override
    public Ending state() {
      return ending;
    }

    @Override
    public void resume(Ending state) {
      ending = state;
    }
  }

  private static final Site.Workspace<Settled> SETTLED =
      new Site.Workspace<>("ending", Settled.class, site -> new Settled());
  private static final Query<Ending, Query.Nothing> END =
      Query.notice("verdict", Ending.class, (site, told) -> site.open(SETTLED).resume(told));

  private final ProgramPart part;
  private final Sharing sharing;
  private final double tolerance;
  private final ConicReformulation form;
  private @Nullable ConicReformulation elasticForm;
  private @Nullable ConicReformulation widenedForm;
  private final InteriorPointSolver original;
  private final InteriorPointSolver widened;
  private final InteriorPointSolver elastic;
  private final Query<Query.Vector, Total> objective;
  private final Query<Query.Nothing, Total> margin;

  ProgramSolver(ProgramPart part, Sharing sharing, double tolerance, int agent) {
    this.part = part;
    this.sharing = sharing;
    this.tolerance = tolerance;
    form = formOf(part, sharing, sharing.goal() == Sharing.Goal.MAXIMISE);
    CostEstimate.requireAtAgent("this party", form.conic());
    original = new InteriorPointSolver("programme", site -> ConicSolve.of(form, agent, tolerance));
    elastic =
        new InteriorPointSolver(
            "elastic-programme", site -> ConicSolve.of(elasticForm(), agent, tolerance));
    objective =
        Query.sum(
            "programme",
            Query.Vector.class,
            Total.class,
            (site, shared) ->
                new Total(answeredForm(site).objective(bestPoint(site, shared.values()))));
    widened =
        new InteriorPointSolver(
            "widened-programme", site -> ConicSolve.of(widenedForm(), agent, tolerance));
    margin =
        Query.sum(
            "certificate",
            Query.Nothing.class,
            Total.class,
            (site, nothing) ->
                new Total(RoundedLimits.margin(part.program(), certificateAt(site))));
  }

  private static ConicReformulation formOf(ProgramPart own, Sharing sharing, boolean maximises) {
    return new ConicReformulation(own, sharing.variables(), sharing.rows(), maximises);
  }

  private ConicReformulation elasticForm() {
    elasticForm = elasticForm == null ? formOf(Elastic.of(part), sharing, false) : elasticForm;
    return elasticForm;
  }

  private ConicReformulation widenedForm() {
    if (widenedForm == null) {
      widenedForm = formOf(RoundedLimits.widen(part), sharing, form.sign() < 0);
    }
    return widenedForm;
  }

  private ProgramSolution.Infeasible certificateAt(Site site) {
    return form.infeasible(at(original, site).local().certificate());
  }

  List<Query<?, ?>> queries() {
    List<Query<?, ?>> queries = new ArrayList<>(List.of(objective, END, margin));
    queries.addAll(original.queries());
    queries.addAll(elastic.queries());
    queries.addAll(widened.queries());
    return queries;
  }

  Verdict run(Sites sites) {
    InteriorPointSolver.Run run = original.solve(sites);
    SolverResult result = run.result();
    if (result.isOptimal()) {
      return converged(sites, result);
    }
    if (result.kind() == SolverResult.Kind.UNBOUNDED) {
      return without(Status.UNBOUNDED, RAY);
    }
    boolean infeasible = result.kind() == SolverResult.Kind.INFEASIBLE;
    if (infeasible ? sites.ask(margin, new Query.Nothing()).value() <= 0 : !run.feasible()) {
      SolverResult wider = widened.solve(sites).result();
      if (wider.isOptimal() || wider.kind() == SolverResult.Kind.UNBOUNDED) {
        sites.tell(END, new Ending(Double.NaN, Certificate.ORIGINAL, true));
        Verdict verdict =
            wider.isOptimal() ? converged(sites, wider) : without(Status.UNBOUNDED, RAY);
        return verdict.warning(List.of(ROUNDED));
      }
    }
    if (infeasible) {
      sites.tell(END, new Ending(Double.NaN, certificate(elastic.solve(sites)), false));
      return without(Status.INFEASIBLE, NO_POINT);
    }
    String feasibility =
        run.feasible()
            ? "It found a point that meets all rows and bounds."
            : "It found no point that meets all rows and bounds.";
    return without(
        Status.STALLED, String.join(" ", STALL, feasibility, diagnosis(sites.own())).strip());
  }

  private Verdict converged(Sites sites, SolverResult result) {
    double total = sites.ask(objective, new Query.Vector(result.x())).value();
    // The total is for the coordinator, so the root keeps it to itself.
    sites
        .own()
        .open(SETTLED)
        .resume(new Ending(total, Certificate.ORIGINAL, isWidened(sites.own())));
    return Verdicts.of(result, tolerance);
  }

  private static boolean isWidened(Site site) {
    return site.open(SETTLED).state().widened();
  }

  /** The form that the verdict is about. */
  private ConicReformulation answeredForm(Site site) {
    return isWidened(site) ? widenedForm() : form;
  }

  private InteriorPointSolver answering(Site site) {
    return isWidened(site) ? widened : original;
  }

  /** Null if there is a verdict other than a stall, or no point. */
  @Nullable Uncertified uncertified(Site site, @Nullable Verdict verdict) {
    boolean open = verdict == null || verdict.status() == Status.STALLED;
    return open ? Uncertified.of(original.solveAt(site)) : null;
  }

  /** At the root: what was measured at the best point so far. */
  String diagnosis(Site site) {
    Uncertified best = uncertified(site, null);
    return best == null ? "" : best.describe();
  }

  private static Verdict without(Status status, String explanation) {
    return new Verdict(status, explanation, new double[0], Double.NaN, 0);
  }

  private static Certificate certificate(InteriorPointSolver.Run ofElastic) {
    SolverResult result = ofElastic.result();
    if (result.isOptimal() && ofElastic.objective() > result.bound()) {
      return Certificate.ELASTIC_DUALS;
    }
    return result.kind() == SolverResult.Kind.INFEASIBLE
        ? Certificate.ELASTIC
        : Certificate.ORIGINAL;
  }

  /** The party's best point, with the shared variables that all report. */
  private double[] bestPoint(Site site, double[] shared) {
    double[] point = at(answering(site), site).kept().point().clone();
    System.arraycopy(shared, 0, point, 0, shared.length);
    return point;
  }

  private static ConicSolve at(InteriorPointSolver solver, Site site) {
    return requireNonNull(solver.solveAt(site));
  }

  /** What stays with the party. */
  ProgramSolution solution(Site site, @Nullable Verdict verdict) {
    if (verdict == null || verdict.status() == Status.STALLED) {
      Uncertified best = uncertified(site, verdict);
      return best == null ? new ProgramSolution.Unsolved() : best.solution(form);
    }
    ConicSolve solve = at(answering(site), site);
    if (verdict.status() == Status.CONVERGED) {
      return answeredForm(site).optimal(bestPoint(site, verdict.x()), solve.kept().multipliers());
    }
    if (verdict.status() == Status.UNBOUNDED) {
      return answeredForm(site).unbounded(solve.kept().point());
    }
    return switch (site.open(SETTLED).state().certificate()) {
      case ELASTIC_DUALS -> elasticForm().infeasible(at(elastic, site).kept().multipliers());
      case ELASTIC -> elasticForm().infeasible(at(elastic, site).local().certificate());
      case ORIGINAL -> certificateAt(site);
    };
  }

  /** At the root: what the coordinator is told. */
  ProgramTotals totals(Site site, @Nullable Verdict verdict) {
    ConicSolve solve = answering(site).solveAt(site);
    List<ProgramTotals.Iteration> iterations = new ArrayList<>();
    for (Residuals each : solve == null ? List.<Residuals>of() : solve.kept().iterations()) {
      iterations.add(
          new ProgramTotals.Iteration(
              form.sign() * each.objective(), each.primal(), each.dual(), each.gap()));
    }
    if (solve == null || verdict == null || verdict.status() != Status.CONVERGED) {
      Uncertified best = uncertified(site, verdict);
      double total = best == null ? Double.NaN : form.sign() * best.minimand();
      return new ProgramTotals(total, new double[0], new byte[0], iterations);
    }
    ConicSolve.Kept best = solve.kept();
    double[] prices = form.prices(best.multipliers());
    return new ProgramTotals(
        site.open(SETTLED).state().objective(),
        prices,
        priceDigits(prices, best.direction(), verdict.digits()),
        List.copyOf(iterations.subList(0, best.iterationsToBest())));
  }

  /** A price gets the digits that the step which led to it left alone. */
  private byte[] priceDigits(double[] prices, double[] direction, int most) {
    double[] steps =
        form.prices(
            Arrays.copyOfRange(direction, form.conic().sharedVariables(), direction.length));
    byte[] digits = new byte[prices.length];
    for (int k = 0; k < prices.length; k++) {
      double change = prices[k] == 0 ? 0 : Math.abs(steps[k] / prices[k]);
      digits[k] = (byte) Vectors.clamp(-Math.log10(2 * change), 1, most);
    }
    return digits;
  }
}
