package io.saddlemesh.optim.lasso;

import io.saddlemesh.optim.lasso.FoldedRows.Centre;
import io.saddlemesh.optim.lasso.FoldedRows.Expansion;
import io.saddlemesh.optim.lasso.FoldedRows.HeldOut;
import io.saddlemesh.optim.lasso.FoldedRows.Predictor;
import io.saddlemesh.optim.lasso.FoldedRows.Spread;
import io.saddlemesh.optim.lasso.FoldedRows.Trial;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import java.util.List;
import java.util.function.Function;

/** The sums that a {@link LassoPath} asks for. */
public record LassoQueries(
    Query<Centre, Spread> spread,
    Query<Trial, Expansion> expansion,
    Query<Predictor, HeldOut> heldOut) {

  /** The queries for agents whose rows this function finds. */
  public static LassoQueries of(Function<Site, FoldedRows> rows) {
    return new LassoQueries(
        Query.sum("lasso", Centre.class, Spread.class, (site, at) -> rows.apply(site).spread(at)),
        Query.sum(
            "lasso", Trial.class, Expansion.class, (site, at) -> rows.apply(site).expansion(at)),
        Query.sum(
            "out-of-fold",
            Predictor.class,
            HeldOut.class,
            (site, fit) -> rows.apply(site).deviance(fit)));
  }

  public List<Query<?, ?>> all() {
    return List.of(spread, expansion, heldOut);
  }
}
