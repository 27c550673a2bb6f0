package io.saddlemesh.agent.study.kind;

import io.saddlemesh.common.Notes;
import io.saddlemesh.data.frame.Outcome;
import io.saddlemesh.formula.Formula;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.optim.linalg.Cholesky;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.FitStatistics;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.Inference;
import io.saddlemesh.protocol.result.ResultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns a fit into what R reports of it. The arguments are in the solvers' order, and the results
 * in R's, which has the intercept first.
 */
record RegressionTables(
    Regression analysis,
    ModelColumns columns,
    double[] x,
    double[][] covariance,
    Inference fit,
    ModelPart.Totals totals) {
  private int width() {
    return columns.names().size() + (analysis.request().formula().intercept() ? 1 : 0);
  }

  /** The place among the solvers' variables of each of R's. */
  private int[] order() {
    int width = width();
    int shift = columns.names().size();
    return IntStream.range(0, x.length).map(j -> j - j % width + (j + shift) % width).toArray();
  }

  private static double[] pick(double[] values, int[] places) {
    return Arrays.stream(places).mapToDouble(j -> values[j]).toArray();
  }

  private List<String> names() {
    List<String> variables = analysis.request().variables(columns);
    return Arrays.stream(order()).mapToObj(variables::get).toList();
  }

  ResultTable covarianceTable() {
    int[] order = order();
    List<String> names = names();
    return new ResultTable(
        "covariance",
        Stream.concat(Stream.of("variable"), names.stream()).toList(),
        IntStream.range(0, x.length)
            .mapToObj(j -> ResultTable.Row.of(names.get(j), pick(covariance[order[j]], order)))
            .toList());
  }

  /** Wald's test that a term's coefficients b are all 0, in every class: bᵀV⁻¹b against χ². */
  ResultTable terms() {
    int width = width();
    int[] termOf = columns.termOf();
    List<ResultTable.Row> rows = new ArrayList<>();
    for (Formula.Term term : analysis.request().formula().terms()) {
      int[] own =
          IntStream.range(0, x.length)
              .filter(j -> j % width < termOf.length && termOf[j % width] == rows.size())
              .toArray();
      double[] b = pick(x, own);
      double[][] block =
          Arrays.stream(own).mapToObj(j -> pick(covariance[j], own)).toArray(double[][]::new);
      double chisq = Vectors.dot(b, new Cholesky(block).solve(b));
      rows.add(
          ResultTable.Row.of(
              term.label(), own.length, chisq, Anova.chiSquareTail(chisq, own.length)));
    }
    return new ResultTable(ResultTable.TERMS, List.of("term", "df", "chisq", "p"), rows);
  }

  /** The figures for the rows as they were given, and not as the solvers had them. */
  private Inference inference() {
    List<String> notes = new ArrayList<>();
    notes.add(
        (analysis.errors() == ModelSpec.Errors.ROBUST ? "Robust (sandwich, HC0)" : "Classical")
            + " standard errors, with Wald tests and intervals.");
    // The solvers' notes are on classical errors, which they give for a sandwich of the study's
    // own.
    fit.notes().stream()
        .filter(note -> !Notes.isWarning(note) && analysis.errors() == ModelSpec.Errors.CLASSICAL)
        .map(Regression::forFormulas)
        .forEach(notes::add);
    List<String> classes = columns.classes();
    if (analysis.request().outcome() == Outcome.BINOMIAL
        && classes.size() > 1
        && !classes.equals(List.of("FALSE", "TRUE"))) {
      notes.add(
          "The event is %s, as against %s."
              .formatted(String.join(" or ", classes.subList(1, classes.size())), classes.get(0)));
    }
    boolean split = totals.saturated() > 0;
    return new Inference(
        "",
        pick(FitStatistics.errorsOf(covariance), order()),
        fit.ratio(),
        totals.rows(),
        totals.dropped(),
        fit.events(),
        fit.deviance() - totals.saturated(),
        split ? totals.rows() - x.length : fit.residualDf(),
        fit.dispersion(),
        fit.logLikelihood() + totals.choices(),
        fit.aic() - 2 * totals.choices(),
        notes);
  }

  /** The clusters are 0 if there are none, and the null deviance is the solvers'. */
  ResultTable summary(long sites, long clusters, double nullDeviance) {
    Inference figures = inference();
    return ResultTable.summary(
        ResultTable.Row.of("rows", (double) figures.rowsUsed()),
        ResultTable.Row.of("dropped", (double) figures.rowsDropped()),
        ResultTable.Row.of("sites", (double) sites),
        ResultTable.Row.of("clusters", clusters > 0 ? (double) clusters : Double.NaN),
        ResultTable.Row.of("events", figures.events()),
        ResultTable.Row.of("deviance", figures.deviance()),
        ResultTable.Row.of("null_deviance", nullDeviance - totals.saturated()),
        ResultTable.Row.of("residual_df", figures.residualDf()),
        ResultTable.Row.of("dispersion", figures.dispersion()),
        ResultTable.Row.of("log_likelihood", figures.logLikelihood()),
        ResultTable.Row.of("aic", figures.aic()));
  }

  AnalysisResult.Model model(FormulaCoding coding, int digits, long sites) {
    ModelRequest request = analysis.request();
    return new AnalysisResult.Model(
        request.formula().text(),
        request.family(),
        coding,
        request.classes(columns),
        names(),
        pick(x, order()),
        digits,
        ModelSpec.INFERENCE.type().text(analysis.errors()),
        inference(),
        sites);
  }
}
