package io.saddlemesh.agent.study.kind;

import io.saddlemesh.common.Text;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.optim.lasso.Calibration;
import io.saddlemesh.optim.lasso.LassoPath;
import io.saddlemesh.optim.lasso.LassoPath.Step;
import io.saddlemesh.optim.loss.CanonicalFamily;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.Inference;
import io.saddlemesh.protocol.result.ResultTable;
import io.saddlemesh.protocol.result.ResultTable.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns the path of a lasso into its tables, and into the model at the least deviance. */
record LassoTables(
    Lasso lasso, ModelColumns columns, LassoPath.Result path, ModelPart.Totals totals, long sites) {
  /** Calibration is shown by deciles of the prediction, unless they have fewer rows than this. */
  private static final int DECILES = 10;

  private static final int ROWS_PER_BIN = 10;

  /** The digits of the coefficients that the fits' stop rule settles. */
  private static final int DIGITS = 6;

  private Step best() {
    return path.steps().get(path.best());
  }

  /** The place among a step's coefficients of each variable in R's order. */
  private IntStream order() {
    int p = columns.names().size();
    return IntStream.concat(
        lasso.request().formula().intercept() ? IntStream.of(p) : IntStream.empty(),
        IntStream.range(0, p));
  }

  private String name(int j) {
    return j < columns.names().size() ? columns.names().get(j) : ModelColumns.INTERCEPT;
  }

  private double nonzero(Step step) {
    return (double)
        Arrays.stream(step.coefficients(), 0, columns.names().size()).filter(b -> b != 0).count();
  }

  List<ResultTable> all(Calibration calibration) {
    return List.of(summary(calibration), validation(), coefficients(), deciles(calibration));
  }

  private ResultTable summary(Calibration calibration) {
    boolean binomial = lasso.family() == CanonicalFamily.BINOMIAL;
    Step sparser =
        path.steps().stream()
            .filter(step -> step.deviance() <= best().deviance() + best().error())
            .findFirst()
            .orElse(best());
    return ResultTable.summary(
        Row.of("rows", (double) totals.rows()),
        Row.of("dropped", (double) totals.dropped()),
        Row.of("sites", (double) sites),
        Row.of("folds", path.foldFits().size()),
        Row.of("lambda", best().lambda()),
        Row.of("lambda_1se", sparser.lambda()),
        Row.of("nonzero", nonzero(best())),
        Row.of("validation_deviance", best().deviance()),
        Row.of("auc", binomial ? calibration.auc() : Double.NaN),
        Row.of("brier", binomial ? calibration.brier() : Double.NaN));
  }

  private ResultTable validation() {
    return new ResultTable(
        "validation",
        List.of("lambda", "deviance", "standard_error", "nonzero"),
        path.steps().stream()
            .map(
                step ->
                    Row.of(Text.exact(step.lambda()), step.deviance(), step.error(), nonzero(step)))
            .toList());
  }

  /** A row for each variable that is not always 0, with its estimate at each penalty. */
  private ResultTable coefficients() {
    List<Row> rows = new ArrayList<>();
    for (int j : order().toArray()) {
      double[] estimates = path.steps().stream().mapToDouble(at -> at.coefficients()[j]).toArray();
      if (Arrays.stream(estimates).anyMatch(estimate -> estimate != 0)) {
        DoubleStream sd = DoubleStream.of(j < path.sds().length ? path.sds()[j] : Double.NaN);
        rows.add(Row.of(name(j), DoubleStream.concat(sd, Arrays.stream(estimates)).toArray()));
      }
    }
    Stream<String> penalties = path.steps().stream().map(step -> Text.exact(step.lambda()));
    return new ResultTable(
        "path", Stream.concat(Stream.of("variable", "sd"), penalties).toList(), rows);
  }

  private ResultTable deciles(Calibration fine) {
    Calibration bins =
        fine.merged((int) Math.max(1, Math.min(DECILES, totals.rows() / ROWS_PER_BIN)));
    List<Row> rows = new ArrayList<>();
    for (int k = 0; k < bins.weights().length; k++) {
      double weight = bins.weights()[k];
      if (weight > 0) {
        String bin = Integer.toString(rows.size() + 1);
        rows.add(Row.of(bin, weight, bins.predicted()[k] / weight, bins.observed()[k] / weight));
      }
    }
    return new ResultTable("calibration", List.of("bin", "weight", "predicted", "observed"), rows);
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(columns.warnings());
    int count = path.steps().size();
    if (!path.cut().isEmpty()) {
      String last = Text.number(path.steps().get(count - 1).lambda(), DIGITS);
      warnings.add("the path ends at a lambda of " + last + ", because at the next " + path.cut());
    } else if (lasso.penalties().length > 1 && path.best() == count - 1) {
      warnings.add("the deviance is least at the smallest lambda, so a smaller one may do better");
    }
    return warnings;
  }

  AnalysisResult.Model model(FormulaCoding coding) {
    double none = Double.NaN;
    String why = "the lasso chooses and shrinks its coefficients, so the usual errors do not hold";
    return new AnalysisResult.Model(
        lasso.request().formula().text(),
        lasso.request().family(),
        coding,
        List.of(),
        order().mapToObj(this::name).toList(),
        order().mapToDouble(j -> best().coefficients()[j]).toArray(),
        DIGITS,
        "none",
        new Inference(
            why,
            new double[0],
            "",
            totals.rows(),
            totals.dropped(),
            none,
            none,
            none,
            none,
            none,
            none,
            List.of()),
        sites);
  }
}
