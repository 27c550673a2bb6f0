package io.saddlemesh.agent.solver;

import io.saddlemesh.common.Text;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.model.FitStatistics;
import io.saddlemesh.optim.model.FitStatistics.Figure;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.sums.InferenceSums;
import io.saddlemesh.optim.newton.RowMeans;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Site;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.Inference;
import java.util.Arrays;
import java.util.List;

/**
 * Pools the sums that standard errors need, and puts the fit's statistics, or the obstacle to them,
 * into the protocol's record.
 */
final class Inferences {
  private static final int SHOWN = 8;

  /** An optimum, and the centre from which features are measured. */
  record At(double[] x, double[] centre) {}

  /** The standard errors, and the whole matrix from which they come. */
  record Found(Inference inference, double[][] covariance) {}

  static final Query<At, InferenceSums> QUERY =
      Query.sum(
          "inference",
          At.class,
          InferenceSums.class,
          (site, at) -> site.model().inferenceSums(at.x(), at.centre()));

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
          double[] centre = RowMeans.ask(sites);
          InferenceSums total = sites.ask(QUERY, new At(x, centre));
          FitStatistics fit = model.statistics(x, centre, total);
          return new Found(of(fit, model.spec(), layout), fit.covariance());
        });
  }

  private static Inference of(FitStatistics fit, ModelSpec model, Layout layout) {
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
        List.of());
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
