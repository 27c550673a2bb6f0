package io.saddlemesh.agent.solver;

import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.model.ColumnBasis;
import io.saddlemesh.optim.model.FitStatistics;
import io.saddlemesh.optim.model.FitStatistics.Figure;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.sums.InferenceSums;
import io.saddlemesh.optim.newton.NearCollinearity;
import io.saddlemesh.optim.newton.RowMeans;
import io.saddlemesh.optim.sites.Pending;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.Inference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Computes a fitted model's standard errors from sums over the agents. Its result has the fit's
 * statistics, or the reason why they cannot be given.
 */
final class Inferences {
  private static final int SHOWN = 8;

  /** An optimum, and the centre from which features are measured, in a basis of the rows. */
  record At(double[] x, double[] centre, ColumnBasis basis) {}

  /** The standard errors, and the whole matrix from which they come. */
  record Found(Inference inference, double[][] covariance) {}

  static final Query<At, InferenceSums> QUERY =
      Query.sum(
          "inference",
          At.class,
          InferenceSums.class,
          (site, at) -> site.model().in(at.basis()).inferenceSums(at.x(), at.centre()));

  static final Query<Query.Nothing, Query.Vector> COUNTS =
      Query.sum(
          "inference",
          Query.Nothing.class,
          Query.Vector.class,
          (site, nothing) -> new Query.Vector(site.model().nonzeroCounts()));

  private Inferences() {}

  static boolean areWanted(Site root) {
    return root.problem() instanceof ModelProblem model && model.spec().inference() != null;
  }

  /** The standard errors at an optimum, which is in the variables of the sites' rows. */
  static Found at(Sites sites, double[] x, Layout layout) {
    return sites.once(
        Found.class,
        () -> {
          ModelProblem model = sites.own().model();
          Pending<List<String>> lone = sites.fork(() -> loneRows(sites, layout));
          double[] centre = RowMeans.ask(sites);
          InferenceSums total = sites.ask(QUERY, new At(x, centre, ColumnBasis.NONE));
          FitStatistics fit = model.statistics(x, centre, total);
          ColumnBasis basis =
              fit.isIllConditioned() ? NearCollinearity.basis(sites) : ColumnBasis.NONE;
          if (!basis.isNone()) {
            total = sites.ask(QUERY, new At(basis.toNew(x), basis.newCentre(), basis));
            fit = model.statistics(x, basis, total);
          }
          List<String> notes = notes(fit, total, lone.get(), model.spec(), layout);
          return new Found(of(fit, model.spec(), layout, notes), fit.covariance());
        });
  }

  /**
   * Under robust errors, the levels that one row has, and the columns that are 0 in all but one.
   */
  private static List<String> loneRows(Sites sites, Layout layout) {
    Layout.Data data = layout.data();
    if (data == null || sites.own().model().spec().inference() != ModelSpec.Errors.ROBUST) {
      return List.of();
    }
    double[] counts = sites.ask(COUNTS, new Query.Nothing()).values();
    List<String> lone = new ArrayList<>();
    for (ModelColumn column : ModelColumn.of(layout, data)) {
      double others = counts[counts.length - 1];
      for (int j = column.first(); j < Math.min(column.end(), counts.length - 1); j++) {
        others -= counts[j];
        if (counts[j] == 1) {
          lone.add(column.features().get(j - column.first()));
        }
      }
      if (others == 1) {
        column.baseline().ifPresent(lone::add);
      }
    }
    return lone;
  }

  private static List<String> notes(
      FitStatistics fit, InferenceSums total, List<String> lone, ModelSpec model, Layout layout) {
    if (fit.obstacle() != FitStatistics.Obstacle.NONE) {
      return List.of();
    }
    String remedy =
        ", so the robust errors and p-values that involve them are too small; merge rare levels, or use `inference: classical`";
    if (!lone.isEmpty()) {
      return List.of(
          Notes.warning(
              "some estimates rest on a single row ("
                  + Text.list(lone, SHOWN)
                  + "), whose residual shows no variation"
                  + remedy));
    }
    if (!fit.culprits().isEmpty()) {
      int[] variables = fit.culprits().stream().flatMapToInt(Arrays::stream).distinct().toArray();
      return List.of(
          Notes.warning(
              "some estimates ("
                  + names(variables, 0, layout)
                  + ") rest on rows that are fitted exactly"
                  + remedy));
    }
    boolean assumesCounts = !total.isRobust() && !model.loss().hasDispersion();
    return assumesCounts && total.get(InferenceSums.Figure.FRACTIONAL) > 0
        ? List.of(
            "Some weights are not whole numbers, but classical errors take a weight as a count of rows. For sampling or propensity weights, use `inference: robust`.")
        : List.of();
  }

  private static Inference of(
      FitStatistics fit, ModelSpec model, Layout layout, List<String> notes) {
    return new Inference(
        refusal(fit, model, layout),
        fit.errors(),
        model.loss().ratio(),
        (long) fit.get(Figure.ROWS),
        (long) fit.get(Figure.DROPPED),
        fit.get(Figure.EVENTS),
        fit.get(Figure.DEVIANCE),
        fit.get(Figure.RESIDUAL_DF),
        fit.get(Figure.DISPERSION),
        fit.get(Figure.LOG_LIKELIHOOD),
        fit.get(Figure.AIC),
        notes);
  }

  private static String refusal(FitStatistics fit, ModelSpec model, Layout layout) {
    return switch (fit.obstacle()) {
      case NONE -> "";
      case ACTIVE_BOUND ->
          "a bound is active at "
              + names(fit.culprits().get(0), 0, layout)
              + ", where an estimate is not normally distributed; widen `lower` and `upper`, or leave the column out";
      case COLLINEAR -> {
        List<String> groups =
            fit.culprits().stream().map(group -> dependency(group, model, layout)).toList();
        yield "the columns are collinear"
            + (model.loss().hasLikelihood()
                ? ": "
                : " among the rows at which the loss is curved: ")
            + String.join("; ", groups.subList(0, Math.min(SHOWN, groups.size())))
            + (groups.size() > SHOWN ? "; and " + (groups.size() - SHOWN) + " more" : "")
            + ". Leave out one column of each such group with `ignore`, or merge levels";
      }
      case TOO_FEW_ROWS ->
          "there are no more rows than variables, so no residual degree of freedom is left";
      case PERFECT_FIT ->
          "the fit is perfect but for rounding; look for a column that is computed from the target";
      case IMPRECISE ->
          "the coefficients are not close enough to the optimum; lower `stop.tolerance`, or subtract a typical value from columns with a large offset";
    };
  }

  private static String dependency(int[] group, ModelSpec model, Layout layout) {
    String name = layout.name(group[0]);
    boolean strata = model.loss() == CoupledLoss.COX;
    if (group.length == 1) {
      return name
          + (strata
              ? " does not vary within any agent's risk sets"
              : model.intercept() ? " is constant" : " is always 0");
    }
    return name
        + " is a linear "
        + (strata || model.intercept() ? "function" : "combination")
        + " of "
        + names(group, 1, layout);
  }

  /** A column's name. Under the multinomial loss it is that of its variable in the first class. */
  static String column(int column, Layout layout) {
    return layout.names().isEmpty() ? "column " + layout.name(column) : layout.name(column);
  }

  private static String names(int[] variables, int from, Layout layout) {
    return Text.list(Arrays.stream(variables).skip(from).mapToObj(layout::name).toList(), SHOWN);
  }
}
