package io.saddlemesh.coordinator.result;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.formula.FormulaCoding.Variable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result.json in the folder of a study's model, as far as predictions and the page need it.
 *
 * @param formula empty if the file is another kind of result
 * @param x the coefficients of {@code variables}, class by class with the intercept first
 */
public record ModelFile(
    String formula,
    String family,
    @Nullable Codes coding,
    List<String> variables,
    double[] x,
    Optional<CoefficientTable> inference) {

  /** What {@link FormulaCoding#toPlain} writes. */
  public record Codes(@Nullable Code response, List<Code> variables) {}

  /** The type, levels and knots of one variable. */
  public record Code(String type, List<String> levels, double[] knots) {}

  /** Reads the file, and keeps at most so many entries of each list. */
  public static ModelFile read(Path file, int most) {
    return ResultFile.parse(file, ModelFile.class, path -> most, true).content();
  }

  /** The coding that the sites agreed on, or a {@link BadInputException} if it is damaged. */
  public FormulaCoding agreedCoding() {
    if (coding == null || coding.response() == null) {
      throw new BadInputException("the model has no coding");
    }
    return new FormulaCoding(
        coding.variables().stream().map(ModelFile::variable).toList(), variable(coding.response()));
  }

  private static Variable variable(Code code) {
    return Stream.of(FormulaCoding.Type.values())
        .filter(type -> type.name().equalsIgnoreCase(code.type()))
        .map(type -> new Variable(type, code.levels(), code.knots()))
        .findAny()
        .orElseThrow(
            () -> new BadInputException("'" + code.type() + "' is not a type of variable"));
  }
}
