package io.saddlemesh.cli;

import io.saddlemesh.cli.predict.FittedModel;
import io.saddlemesh.cli.predict.FormatOptions;
import io.saddlemesh.cli.predict.FormulaModel;
import io.saddlemesh.cli.predict.PredictionTable;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.LinearPredictors;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.Status;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code saddlemesh predict}. */
@Command(
    name = "predict",
    description = "Apply a fitted model to new rows and print the predictions as CSV.",
    abbreviateSynopsis = true)
@SuppressWarnings("NullAway.Init")
public final class PredictCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "RESULT",
      description = "The folder of a run or of a study's model, or its result.json.")
  private Path result;

  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description = "A table with the model's columns, or LIBSVM data. The target is optional.")
  private Path data;

  @Option(
      names = "--allow-missing",
      description = "Leave the prediction empty for a row with a missing value.")
  private boolean allowMissing;

  @Option(
      names = "--missing-values",
      paramLabel = "VALUE",
      split = ",",
      description = "Further values that mean missing, in place of those of the fit.")
  private @Nullable List<String> missingValues;

  @Option(names = "--force", description = "Use the coefficients of a run that has no answer.")
  private boolean force;

  @ArgGroup(validate = false, heading = "%nFor a file that is ambiguous:%n")
  private FormatOptions format = new FormatOptions();

  @Override
  public Integer call() {
    FormulaModel formula = FormulaModel.find(result);
    FittedModel model = formula == null ? FittedModel.read(result) : formula.fitted();
    checkStatus(model);
    double[] scores;
    try {
      scores = formula == null ? score(model) : score(formula);
    } catch (BadInputException e) {
      throw new BadInputException(FormatOptions.asOptions(String.valueOf(e.getMessage())), e);
    }
    long missing =
        Arrays.stream(scores).filter(Double::isNaN).count() / model.layout().design().blocks();
    if (missing > 0) {
      tell("note: no prediction for " + Text.count(missing, "row") + " with missing values");
    }
    PrintWriter out = spec.commandLine().getOut();
    new PredictionTable(model).write(scores, out);
    if (out.checkError()) {
      throw new RunFailedException("not all predictions could be written to standard output");
    }
    return 0;
  }

  private void checkStatus(FittedModel model) {
    model.coverage().map(Notes::warning).ifPresent(this::tell);
    if (model.status().equals(Status.CONVERGED.label())) {
      return;
    }
    if (model.status().equals(Status.COMPLETED.label())) {
      tell(
          "warning: the run stopped after a fixed number of rounds, so the model may not have converged");
      return;
    }
    String verdict = "the run ended as " + model.status() + ", so the model has not converged";
    if (!force) {
      throw new BadInputException(
          model.file() + ": " + verdict + "; add --force to predict with it anyway");
    }
    tell("warning: " + verdict);
  }

  private double[] score(FittedModel model) {
    Layout.Data layout = missingValues == null ? model.layout() : model.layoutWith(missingValues);
    LinearPredictors scores =
        LinearPredictors.of(layout, model.x(), data, format.settings(), allowMissing);
    scores.notes().forEach(this::note);
    return scores.values();
  }

  private double[] score(FormulaModel model) {
    DataFrame rows =
        model.read(data, format.settings(), missingValues == null ? List.of() : missingValues);
    rows.notes().forEach(this::note);
    return model.scores(rows, allowMissing);
  }

  private void note(String note) {
    tell((Notes.isWarning(note) ? "" : "note: ") + FormatOptions.asOptions(note));
  }

  private void tell(String line) {
    spec.commandLine().getErr().println(Text.printable(line));
  }
}
