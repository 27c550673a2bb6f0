package io.saddlemesh.optim.newton;

import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;

/**
 * The weighted mean of a model's pooled rows. It is 0 for a model without an intercept, whose rows
 * cannot be centred.
 */
public final class RowMeans {
  public static final Query<Query.Nothing, Query.Vector> QUERY =
      Query.sum(
          "means",
          Query.Nothing.class,
          Query.Vector.class,
          (site, nothing) -> new Query.Vector(site.model().rowSums()));

  private RowMeans() {}

  public static double[] ask(Sites sites) {
    double[] total = sites.ask(QUERY, new Query.Nothing()).values();
    return sites.own().model().centre(total);
  }
}
