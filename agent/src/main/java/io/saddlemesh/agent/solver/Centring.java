package io.saddlemesh.agent.solver;

import io.saddlemesh.agent.termination.Candidate;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.ColumnShift;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Centres a model's columns whose mean is far larger than their spread, such as dates, for any
 * solver. Such a column differs from a constant only in its last digits, so a test of optimality
 * could mistake its effect for rounding error.
 *
 * <p>An {@link OffsetSearch} looks for these columns during the solver's first steps. If it finds
 * any, the solver starts again on centred rows. If such a column cannot be centred, an optimum is
 * accepted only with a rigorous bound on the gap.
 */
public final class Centring {
  /** The share of the tolerance that is left for the rise if the gap has used up all of it. */
  private static final double LEAST_ROOM = 1e-2;

  /** Residuals below this share of those at x = 0 are a perfect fit, whose F has no digits. */
  private static final double PERFECT = 1e-10;

  /** With x̃ the rounded point: F(x̃) − F(x), F(x̃), Σ|f_i(x̃)| and Σ|f_i(0)|. */
  record Rise(double rise, double value, double size, double sizeAtZero) {}

  private static final Query<Query.Vector, Query.Nothing> CENTRE =
      Query.notice("offsets", Query.Vector.class, (site, means) -> site.centreOn(means.values()));
  private static final Query<Query.Vector, Rise> RISE =
      Query.sum("uncentring", Query.Vector.class, Rise.class, (site, x) -> rise(site, x.values()));

  private final Plan plan;

  public Centring(Plan plan) {
    this.plan = plan;
  }

  private boolean applies() {
    return plan.tolerance() > 0 && plan.layout().data() != null;
  }

  /**
   * Whether the run may start again on centred rows. The paper's methods may not, because they must
   * run exactly as published.
   */
  private boolean mayCentre() {
    return applies() && plan.method().traits().implicit();
  }

  public List<Query<?, ?>> queries() {
    List<Query<?, ?>> queries = new ArrayList<>(applies() ? OffsetSearch.QUERIES : List.of());
    queries.addAll(mayCentre() ? List.of(CENTRE, RISE) : List.of());
    return queries;
  }

  /** Runs a solver. Its result is in the variables of the sites' rows, which may be centred. */
  public SolverResult solve(Sites sites, Supplier<SolverResult> solver) {
    if (!applies()) {
      return solver.get();
    }
    Pending<OffsetSearch.Found> search = sites.fork(() -> OffsetSearch.run(sites));
    boolean again = search.isDone() && search.get().hasCentre() && mayCentre();
    Pending<Optional<SolverResult>> attempt =
        sites.fork(() -> again ? Optional.empty() : Optional.of(solver.get()));
    OffsetSearch.Found offsets = search.get();
    if (again) {
      sites.tell(CENTRE, new Query.Vector(offsets.centre(plan.layout().dimension())));
      return solve(sites, solver);
    }
    if (offsets.hidden().isEmpty()) {
      return attempt.get().orElseThrow();
    }
    String advice =
        "The nonzero values of %s agree in their first six digits, so rounding can hide its effect. Fit an intercept, and subtract the same typical value from them at every site."
            .formatted(Inferences.column(offsets.hidden().getAsInt(), plan.layout()));
    sites.explain(() -> advice);
    SolverResult found = attempt.get().orElseThrow();
    boolean proved = found.kind() == SolverResult.Kind.SMALL_GAP && Double.isFinite(found.bound());
    return proved || found.kind() == SolverResult.Kind.INFEASIBLE
        ? found
        : SolverResult.gaveUp("Nothing could be certified. " + advice, found.x());
  }

  /**
   * Converts a result from the centred variables back to the given ones. The intercept may then be
   * huge, so that rounding it moves the certified point x to a point x̃. The agents add up F(x̃) −
   * F(x), and that increase is added to the bound. The result remains an optimum only if the gap
   * plus the increase is within the tolerance.
   */
  SolverResult uncentred(Sites sites, SolverResult found) {
    ColumnShift shift = sites.own().shift();
    if (shift.isNone() || found.x().length == 0) {
      return found;
    }
    double[] x = shift.uncentredClosely(found.x());
    if (!found.isOptimal()) {
      return SolverResult.gaveUp(found.reason(), x);
    }
    Rise total = sites.ask(RISE, new Query.Vector(found.x()));
    double rise = Math.max(0, total.rise());
    double least = LEAST_ROOM * plan.tolerance();
    double left = plan.tolerance() - found.relativeGap();
    double room = (left > least ? left : least) * Candidate.scale(total.value(), total.size());
    double perfect = sites.own().model().spec().loss().isKinked() ? PERFECT : PERFECT * PERFECT;
    double rounding = Vectors.ROUNDING * total.size();
    boolean small = rise <= room + rounding || total.size() <= perfect * total.sizeAtZero();
    if (small && Double.isFinite(rise)) {
      return SolverResult.optimal(
          found.kind(), x, found.relativeGap(), found.bound() + rise + rounding, found.digits());
    }
    return SolverResult.gaveUp(
        "The offset of %s makes the intercept so large that its rounding moves x off the optimum by more than the tolerance. Subtract the same typical value from that column at every site."
            .formatted(Inferences.column(shift.leadingColumn(x), plan.layout())),
        x);
  }

  private static Rise rise(Site site, double[] x) {
    ModelProblem model = site.model();
    double rounded = model.value(site.shift().centred(site.shift().uncentredClosely(x)));
    double atZero = model.value(new double[model.dimension()]);
    return new Rise(rounded - model.value(x), rounded, Math.abs(rounded), Math.abs(atZero));
  }
}
