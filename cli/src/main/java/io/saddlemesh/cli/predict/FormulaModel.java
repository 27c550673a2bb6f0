package io.saddlemesh.cli.predict;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.result.ModelFile;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.ResultJson;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.frame.ModelFrame;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.DesignSpec;
import io.saddlemesh.formula.Formula;
import io.saddlemesh.formula.ModelColumns;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.Status;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A model of a study, which applies its formula to new rows. */
public final class FormulaModel {
  private final Formula formula;
  private final ModelColumns columns;
  private final FittedModel fitted;

  private FormulaModel(Path file, ModelFile content) {
    formula = Formula.parse(content.formula());
    columns = ModelColumns.of(formula, content.agreedCoding());
    // A binomial outcome of numbers has no classes, and any class but the first is a success.
    List<String> classes = columns.classes().size() < 2 ? List.of("0", "1") : columns.classes();
    List<String> others = classes.subList(1, classes.size());
    boolean multinomial = content.family().equals("multinomial");
    String loss =
        Map.of("gaussian", "squared", "binomial", "logistic")
            .getOrDefault(content.family(), content.family());
    Design design =
        new Design(
            false, "", false, multinomial ? classes.get(0) : "", multinomial ? others : List.of());
    Layout.Data layout =
        new Layout.Data(
            Map.of("loss", loss),
            false,
            List.of(),
            1,
            Coding.DEFAULT.withPositives(others),
            classes.get(0),
            design);
    if (content.x().length != width() * design.blocks()
        || !Arrays.stream(content.x()).allMatch(Double::isFinite)) {
      throw new BadInputException("x does not have a number for each column of the formula");
    }
    fitted = new FittedModel(file, Status.CONVERGED.label(), Optional.empty(), layout, content.x());
  }

  /** Reads the model in a result.json or its folder; null if that is the result of no study. */
  public static @Nullable FormulaModel find(Path result) {
    Path file = Files.isDirectory(result) ? result.resolve(ResultFile.NAME) : result;
    ResultJson run = FittedModel.neededFields(file);
    if (run.analyses().isPresent()) {
      List<String> models =
          run.analyses().get().stream()
              .filter(analysis -> analysis.files().contains(ResultFile.NAME))
              .map(analysis -> file.resolveSibling(analysis.name()).toString())
              .toList();
      String advice =
          models.isEmpty()
              ? " without a fitted model"
              : "; name the folder of one of its models: " + Text.list(models, 8);
      throw new BadInputException(result + ": this is a study" + advice);
    }
    ModelFile content = run.model() == null ? ModelFile.read(file, Integer.MAX_VALUE) : null;
    try {
      return content == null || content.formula().isEmpty()
          ? null
          : new FormulaModel(file, content);
    } catch (BadInputException e) {
      throw new BadInputException(file + ": not a result file: " + e.getMessage(), e);
    }
  }

  /** The loss and the classes, which say how a score is written. */
  public FittedModel fitted() {
    return fitted;
  }

  private int width() {
    return columns.names().size() + (formula.intercept() ? 1 : 0);
  }

  /** Reads the new rows. Their {@code site}, if the formula has it, is a column like any other. */
  public DataFrame read(Path data, Map<String, String> format, List<String> missingValues) {
    Coding coding = FittedModel.coding(Coding.DEFAULT, missingValues);
    DataSpec spec =
        new DataSpec(
            data,
            null,
            coding,
            List.of(),
            List.of(),
            false,
            List.of(),
            true,
            format,
            DesignSpec.NONE);
    return DataFrame.read(spec, null, formula.columns());
  }

  /** The linear predictors of each row, class by class; NaN for a row with a missing value. */
  public double[] scores(DataFrame frame, boolean allowMissing) {
    ModelFrame model = ModelFrame.ofNewRows(frame, formula);
    if (!allowMissing) {
      model.requireAllRows(
          "fill it in, or pass --allow-missing to leave the predictions for such rows empty");
    }
    return model.scores(columns, fitted.x());
  }
}
