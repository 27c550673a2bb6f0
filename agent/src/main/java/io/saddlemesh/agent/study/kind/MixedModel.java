package io.saddlemesh.agent.study.kind;

import static java.util.stream.Collectors.joining;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.Inquiry;
import io.saddlemesh.agent.study.StudySite;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.formula.Formula;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.optim.mixed.RandomIntercept;
import io.saddlemesh.optim.sites.Query;
import io.saddlemesh.optim.sites.Sites;
import io.saddlemesh.protocol.plan.Plan;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.Inference;
import io.saddlemesh.protocol.result.ResultTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A model with a {@link RandomIntercept}. The same model without groups is fitted first. That gives
 * the start, and finds collinear columns and separable rows, which are just as fatal with groups.
 */
record MixedModel(Regression fixed, CanonicalFamily family) implements Analysis {
  /** The search for the variance settles so many digits of the estimates. */
  private static final int DIGITS = 6;

  /**
   * On the logit scale, such a spread leaves nine groups in ten with a risk under 20% or over 80%.
   */
  private static final double HUGE_LOGIT_SD = 10;

  private ModelRequest request() {
    return fixed.request();
  }

  private String group() {
    return request().formula().groups().stream().map(Expr::label).collect(joining(":"));
  }

  @Override
  public List<Expression> expressions() {
    return fixed.expressions();
  }

  @Override
  public String describe() {
    return fixed.describe();
  }

  @Override
  public List<Query<?, ?>> queries(Plan plan) {
    List<Query<?, ?>> queries = new ArrayList<>(fixed.queries(plan));
    queries.addAll(List.of(GroupedPart.CENSUS, GroupedPart.LIKELIHOOD, SharedIds.QUERY));
    return queries;
  }

  @Override
  public BitSet rows(DataFrame table) {
    return fixed.rows(table);
  }

  @Override
  public Part openAt(StudySite site) {
    return new GroupedPart(site, request(), family);
  }

  @Override
  public AnalysisResult run(Inquiry inquiry) {
    Sites sites = inquiry.sites();
    AnalysisResult plain = sites.once(AnalysisResult.class, () -> fixed.run(inquiry));
    AnalysisResult.Model start = plain.model();
    if (start == null) {
      return plain;
    }
    long rows = start.inference().rowsUsed();
    GroupedPart.Census census = sites.ask(GroupedPart.CENSUS, new Query.Nothing());
    requireGroups(sites, census.groups(), rows);
    int p = start.x().length;
    int first = p - census.columns().length;
    double[] centre = Vectors.times((double) first / rows, census.columns());
    boolean reml = family == CanonicalFamily.GAUSSIAN;
    RandomIntercept.Fit fit;
    try {
      fit =
          new RandomIntercept(sites, GroupedPart.LIKELIHOOD, reml, rows, census.groups(), centre)
              .fit(IntStream.range(0, p).mapToDouble(j -> start.x()[(j + first) % p]).toArray());
    } catch (RandomIntercept.NoMaximum e) {
      return inquiry.without(AnalysisResult.Ending.UNSOLVED, String.valueOf(e.getMessage()));
    }
    return answer(inquiry, start, fit, census.groups());
  }

  private void requireGroups(Sites sites, long groups, long rows) {
    if (request().formula().groups().stream().noneMatch(id -> id.label().equals(Expression.SITE))
        && SharedIds.exist(sites, groups)) {
      throw new BadInputException(
          ("some value of %1$s occurs at more than one site, and the likelihood of a group that spans sites is no sum over sites."
                  + " If the sites only use the same ids for different groups, write (1 | site:%1$s). If the groups are few, make factor(%1$s) a term")
              .formatted(group()));
    }
    if (groups < 2) {
      throw new BadInputException("a random intercept needs two groups or more, but there is one");
    }
    if (groups == rows && family == CanonicalFamily.GAUSSIAN) {
      throw new BadInputException(
          "each group has one row, so the variance between groups cannot be told from that within them");
    }
  }

  private AnalysisResult answer(
      Inquiry inquiry, AnalysisResult.Model start, RandomIntercept.Fit fit, long groups) {
    ModelColumns columns = ModelColumns.of(request().formula(), start.coding());
    Inference figures = figures(start.inference(), fit, groups);
    ModelPart.Totals totals =
        new ModelPart.Totals(figures.rowsUsed(), figures.rowsDropped(), 0, 0, 0, 0);
    RegressionTables tables =
        new RegressionTables(fixed, columns, fit.beta(), fit.covariance(), figures, totals);
    ResultTable summary =
        ResultTable.summary(
            ResultTable.Row.of("rows", (double) figures.rowsUsed()),
            ResultTable.Row.of("dropped", (double) figures.rowsDropped()),
            ResultTable.Row.of("sites", (double) start.sites()),
            ResultTable.Row.of("groups", (double) groups),
            ResultTable.Row.of("group_sd", fit.groupSd()),
            ResultTable.Row.of("residual_sd", fit.residualSd()),
            ResultTable.Row.of("deviance", figures.deviance()),
            ResultTable.Row.of("log_likelihood", figures.logLikelihood()),
            ResultTable.Row.of("aic", figures.aic()));
    List<String> warnings = new ArrayList<>(columns.warnings());
    if (fit.groupSd() == 0) {
      warnings.add(
          "the variance between groups is estimated as 0 (a singular fit), so the estimates are those of the model without groups");
    }
    if (family == CanonicalFamily.BINOMIAL && fit.groupSd() > HUGE_LOGIT_SD) {
      warnings.add(
          "the outcome hardly varies within groups, so Laplace's approximation is poor, and the estimates may be far off");
    }
    if (family == CanonicalFamily.BINOMIAL
        && groups == figures.rowsUsed()
        && request().formula().kind() == Formula.Kind.SINGLE
        && request().weights() == null) {
      warnings.add("each group has one trial, which says nothing of the variance between groups");
    }
    return inquiry.answer(
        List.of(tables.covarianceTable(), tables.terms(), summary),
        warnings,
        tables.model(start.coding(), DIGITS, start.sites()));
  }

  /** The figures of the fit. The plain model's give the constant that its criterion leaves out. */
  private Inference figures(Inference plain, RandomIntercept.Fit fit, long groups) {
    boolean reml = family == CanonicalFamily.GAUSSIAN;
    long n = plain.rowsUsed();
    double plainCriterion =
        reml ? n * (1 + Math.log(2 * Math.PI * plain.deviance() / n)) : plain.deviance();
    double deviance = fit.criterion() - plainCriterion - 2 * plain.logLikelihood();
    String spread =
        "The intercepts of the %s (%s) have a standard deviation of %s"
            .formatted(Text.count(groups, "group"), group(), Text.number(fit.groupSd(), 4));
    String method =
        reml
            ? ", and the residuals one of %s. The fit is by REML, whose criterion is the deviance."
                .formatted(Text.number(fit.residualSd(), 4))
            : ". The fit is by Laplace's approximation, and the deviance is -2 times its log-likelihood.";
    return new Inference(
        "",
        new double[0],
        plain.ratio(),
        n,
        plain.rowsDropped(),
        plain.events(),
        deviance,
        Double.NaN,
        Double.NaN,
        -deviance / 2,
        deviance + 2 * (fit.beta().length + (reml ? 2 : 1)),
        List.of(
            spread + method,
            "With few groups, tests of terms that vary between groups reject too often."));
  }
}
