package io.saddlemesh.optim.newton;

import io.saddlemesh.common.RecordState;
import io.saddlemesh.optim.model.ColumnBasis;
import io.saddlemesh.optim.model.penalty.Penalty;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Refits a model whose columns are nearly collinear. It finds a better conditioned {@link
 * ColumnBasis}, and runs {@link Newton} in that basis.
 */
public final class NearCollinearity {
  /** The centre of the products, and the basis of the rows. */
  record About(double[] centre, ColumnBasis basis) {}

  /** The basis in which an agent answers Newton's method. */
  private static final class Current implements RecordState<ColumnBasis> {
    private ColumnBasis basis = ColumnBasis.NONE;

    @Override
    public ColumnBasis state() {
      return basis;
    }

    @Override
    public void resume(ColumnBasis state) {
      basis = state;
    }
  }

  private static final Site.Workspace<Current> CURRENT =
      new Site.Workspace<>("basis", Current.class, site -> new Current());

  private static final Query<About, ColumnBasis.Products> PRODUCTS =
      Query.sum(
          "collinearity",
          About.class,
          ColumnBasis.Products.class,
          (site, about) -> site.model().in(about.basis()).products(about.centre()));

  private static final Query<ColumnBasis, Query.Nothing> CHANGE =
      Query.notice(
          "collinearity", ColumnBasis.class, (site, basis) -> site.open(CURRENT).resume(basis));

  public static final List<Query<?, ?>> QUERIES = List.of(PRODUCTS, CHANGE);

  private NearCollinearity() {}

  static ColumnBasis basisAt(Site site) {
    Current current = site.find(CURRENT);
    return current == null ? ColumnBasis.NONE : current.basis;
  }

  /**
   * Returns the basis for a smooth model. A model with a penalty or bounds gets none, because those
   * apply to single coefficients and a change of basis would mix them.
   */
  public static ColumnBasis basis(Sites sites) {
    Penalty penalty = sites.own().model().pooledPenalty();
    if (penalty.kinked() || penalty.l2() > 0) {
      return ColumnBasis.NONE;
    }
    double[] centre = RowMeans.ask(sites);
    ColumnBasis.Products given = sites.ask(PRODUCTS, new About(centre, ColumnBasis.NONE));
    ColumnBasis basis = ColumnBasis.of(centre, sites.own().model().spec().intercept(), given);
    if (!basis.isNone()) {
      basis =
          basis.withoutCollinear(given, sites.ask(PRODUCTS, new About(basis.newCentre(), basis)));
    }
    return basis.withoutOffsets(given);
  }

  /**
   * Returns Newton's optimum in the new basis, or empty if there is no basis or no optimum. The
   * result has no rigorous bound, because the transformed rows are rounded.
   */
  public static Optional<SolverResult> refit(Sites sites, double tolerance) {
    ColumnBasis basis = sites.once(ColumnBasis.class, () -> basis(sites));
    if (basis.isNone()) {
      return Optional.empty();
    }
    sites.tell(CHANGE, basis);
    SolverResult fit = Newton.fit(sites, tolerance, UnaryOperator.identity());
    sites.tell(CHANGE, ColumnBasis.NONE);
    return Optional.of(fit)
        .filter(SolverResult::isOptimal)
        .map(
            found ->
                SolverResult.optimal(
                    found.kind(),
                    basis.toGiven(found.x()),
                    found.relativeGap(),
                    Double.NaN,
                    found.digits()));
  }
}
