package io.saddlemesh.cli.predict;

import com.fasterxml.jackson.core.JsonParseException;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.ResultJson;
import io.saddlemesh.data.spec.ModelSettings;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.ColumnCodes;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The model in a result.json.
 *
 * @param status how the run ended, as the file words it
 * @param coverage a sentence on the sites that the fit left out, if it did
 */
public record FittedModel(
    Path file, String status, Optional<String> coverage, Layout.Data layout, double[] x) {
  private static final Pattern NEEDED =
      Pattern.compile("status|coverage|x|(model|analyses)(\\..*)?");

  /**
   * Reads a result.json, or the one in a folder.
   *
   * @throws BadInputException if it is not a whole result with a model and coefficients
   */
  public static FittedModel read(Path result) {
    Path file = Files.isDirectory(result) ? result.resolve(ResultFile.NAME) : result;
    ResultJson content = neededFields(file);
    ResultJson.Model model = content.model();
    if (content.x().length == 0) {
      throw new BadInputException(
          file + ": the run ended as " + content.status() + " and has no coefficients");
    }
    if (model == null) {
      throw new BadInputException(
          file + ": the problem had no `model`, so there is nothing to predict with");
    }
    if (!Arrays.stream(content.x()).allMatch(Double::isFinite)) {
      throw new BadInputException(file + ": some coefficients are not finite numbers");
    }
    FittedModel fitted =
        new FittedModel(
            file, content.status(), content.coverage(), layout(file, model), content.x());
    fitted.requireConsistent();
    return fitted;
  }

  /** Parses all of the file, but keeps only the small part that prediction needs. */
  static ResultJson neededFields(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          file + ": no such file; name a run's output folder or its result.json");
    }
    try {
      return ResultFile.read(file, path -> NEEDED.matcher(path).matches() ? Integer.MAX_VALUE : 0)
          .content();
    } catch (BadInputException e) {
      throw e.getCause() instanceof JsonParseException
          ? notAResult(file, "it is not whole JSON (the result comes first, then the data)")
          : e;
    }
  }

  private static Layout.Data layout(Path file, ResultJson.Model model) {
    long first = model.firstIndex().orElse(1L);
    if (first != 0 && first != 1) {
      throw notAResult(file, "first_index is neither 0 nor 1");
    }
    return new Layout.Data(
        model.settings(),
        model.indexed(),
        model.columns(),
        (int) first,
        new Coding(
            model
                .positives()
                .orElse(model.positive().isEmpty() ? List.of() : List.of(model.positive())),
            model.missingValues().orElse(List.of()),
            model.exactSpelling().orElse(false)),
        model.negative(),
        new Design(
            false,
            model.exposure().orElse(""),
            false,
            model.baselineClass().orElse(""),
            model.classes().orElse(List.of()),
            Map.of(),
            new ColumnCodes(model.missingByColumn().orElse(Map.of()), Map.of())));
  }

  private void requireConsistent() {
    int needed = spec().intercept() ? 1 : 0;
    for (Offer.Column column : layout.columns()) {
      needed += column.categorical() ? column.levels().size() : 1;
    }
    int blocks = layout.design().blocks();
    needed *= blocks;
    if (layout.design().classes().isEmpty() == (spec().loss() == CoupledLoss.MULTINOMIAL)) {
      throw notAResult(file, "the model's classes do not suit its loss");
    }
    if (layout.indexed() ? x.length < needed || x.length % blocks != 0 : x.length != needed) {
      throw notAResult(
          file, "x has " + x.length + " entries, but the model has " + needed + " variables");
    }
  }

  /** The layout for rows that have other codes for missing values than those of the fit. */
  public Layout.Data layoutWith(List<String> missingValues) {
    Coding coding = coding(layout.coding(), missingValues);
    return new Layout.Data(
        layout.model(),
        layout.indexed(),
        layout.columns(),
        layout.firstIndex(),
        coding,
        layout.negative(),
        layout.design());
  }

  static Coding coding(Coding fitted, List<String> missingValues) {
    if (missingValues.stream().anyMatch(Coding::isSeveralCodes)) {
      throw new BadInputException(
          "--missing-values needs commas between its values, as in 999,-99");
    }
    return new Coding(fitted.positives(), missingValues, fitted.exactSpelling());
  }

  ModelSpec spec() {
    try {
      return ModelSettings.parse(layout.model());
    } catch (BadInputException e) {
      throw notAResult(file, "the model's settings are not understood");
    }
  }

  private static BadInputException notAResult(Path file, String cause) {
    return new BadInputException(file + ": not a result file: " + cause);
  }
}
