package io.saddlemesh.agent.method.program;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.method.program.InfeasibilitySolver.Certificate;
import io.saddlemesh.agent.solver.Verdicts;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.conic.solver.CostEstimate;
import io.saddlemesh.optim.conic.solver.Residuals;
import io.saddlemesh.optim.interior.ConicSolve;
import io.saddlemesh.optim.interior.InteriorPointSolver;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.program.ConicReformulation;
import io.saddlemesh.optim.program.ManufacturedProgram;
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
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves the parties' programmes by the interior-point method. If they may lack a feasible point
 * only through rounding, they are solved again with {@link RoundedLimits}. A further solve then
 * finds the digits of an optimum, or the cause of infeasibility.
 */
final class ProgramSolver {
  private static final String NO_POINT =
      "No point meets all parties' rows and bounds. Each party's solution file lists those of its own that the certificate rests on.";
  private static final String CONFLICT =
      "No point meets all parties' rows and bounds, since a lower limit is above an upper one. Each party's solution file names those of its own that conflict.";
  private static final String RAY =
      "There is a feasible point, from which the objective improves without limit. Each party's solution file lists its variables that move along that ray.";
  private static final String STALL =
      "The interior-point method could certify neither an optimum nor that there is none.";
  private static final String ROUNDED =
      "no point was found that meets the rows and bounds exactly as written, but one does if each limit may move by its rounding, which is at most "
          + Text.number(RoundedLimits.RELATIVE, 1)
          + " of its size; the answer is for those limits";

  /**
   * What the root has settled at the end: the total objective, and whether the verdict is on the
   * widened limits.
   */
  record Ending(double objective, boolean widened) {}

  record Total(double value) {}

  private final RootBroadcast<Ending> ending =
      new RootBroadcast<>("ending", "verdict", Ending.class, new Ending(Double.NaN, false));
  private final ProgramPart part;
  private final Sharing sharing;
  private final double tolerance;
  private final ConicReformulation form;
  private @Nullable ConicReformulation widenedForm;
  private final InteriorPointSolver original;
  private final InteriorPointSolver widened;
  private final InfeasibilitySolver infeasibility;
  private final DigitsSolver digits;
  private final Query<Query.Vector, Total> objective;
  private final Query<Query.Nothing, Total> margin;

  ProgramSolver(ProgramPart part, Sharing sharing, double tolerance, int agent) {
    this.part = part;
    this.sharing = sharing;
    this.tolerance = tolerance;
    form = formOf(part, sharing, sharing.goal() == Sharing.Goal.MAXIMISE);
    CostEstimate.requireAtAgent("this party", form.conic());
    original = new InteriorPointSolver("programme", site -> ConicSolve.of(form, agent, tolerance));
    infeasibility =
        new InfeasibilitySolver(part, sharing, form, this::certificateAt, tolerance, agent);
    digits = new DigitsSolver(this::optimum, sharing, tolerance, agent);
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
                new Total(
                    RoundedLimits.margin(
                        part.program(), form.infeasible(certificateAt(site), 1, null))));
  }

  private static ConicReformulation formOf(ProgramPart own, Sharing sharing, boolean maximises) {
    return new ConicReformulation(own, sharing.variables(), sharing.rows(), maximises);
  }

  private ConicReformulation widenedForm() {
    if (widenedForm == null) {
      widenedForm = formOf(RoundedLimits.widen(part), sharing, form.sign() < 0);
    }
    return widenedForm;
  }

  private double[] certificateAt(Site site) {
    return at(original, site).local().certificate();
  }

  List<Query<?, ?>> queries() {
    List<Query<?, ?>> queries = new ArrayList<>(List.of(objective, ending.notice(), margin));
    queries.addAll(original.queries());
    queries.addAll(infeasibility.queries());
    queries.addAll(digits.queries());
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
        sites.tell(ending.notice(), new Ending(Double.NaN, true));
        Verdict verdict =
            wider.isOptimal() ? converged(sites, wider) : without(Status.UNBOUNDED, RAY);
        return verdict.warning(List.of(ROUNDED));
      }
    }
    Certificate cause = run.feasible() ? null : infeasibility.solve(sites, infeasible);
    if (cause != null) {
      return without(Status.INFEASIBLE, cause == Certificate.BOUNDS ? CONFLICT : NO_POINT);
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
    ending.set(sites.own(), new Ending(total, isWidened(sites.own())));
    boolean tested = digits.solve(sites, result.x());
    return Verdicts.of(result, tolerance)
        .warning(tested ? List.of() : List.of(DigitsSolver.UNTESTED));
  }

  private ManufacturedProgram.Optimum optimum(Site site, double[] shared) {
    ConicSolve solve = at(answering(site), site);
    return new ManufacturedProgram.Optimum(
        isWidened(site) ? RoundedLimits.widen(part) : part,
        answeredForm(site),
        bestPoint(site, shared),
        solve.kept().multipliers(),
        solve.local().scales());
  }

  private boolean isWidened(Site site) {
    return ending.at(site).widened();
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
      ProgramSolution.Optimal own =
          answeredForm(site).optimal(bestPoint(site, verdict.x()), solve.kept().multipliers());
      return own.with(digits.of(site, own, verdict.digits()));
    }
    if (verdict.status() == Status.UNBOUNDED) {
      return answeredForm(site).unbounded(solve.kept().point());
    }
    return infeasibility.solution(site);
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
      return new ProgramTotals(total, new double[0], new byte[0], new byte[0], iterations);
    }
    ConicSolve.Kept best = solve.kept();
    ManufacturedProgram.SharedDigits shown = digits.ofShared(site, verdict.digits());
    return new ProgramTotals(
        ending.at(site).objective(),
        form.prices(best.multipliers()),
        shown.prices(),
        shown.variables(),
        List.copyOf(iterations.subList(0, best.iterationsToBest())));
  }
}
