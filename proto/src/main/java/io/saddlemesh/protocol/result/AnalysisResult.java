package io.saddlemesh.protocol.result;

import io.saddlemesh.formula.FormulaCoding;
import io.saddlemesh.protocol.layout.Study;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one analysis of a study ended. All of it follows from totals, and goes to every party.
 *
 * @param kind the key that names its kind in a file
 * @param explanation why it has no answer; otherwise empty
 * @param model null unless it has fitted a formula
 */
public record AnalysisResult(
    String name,
    String kind,
    Ending ending,
    String explanation,
    List<String> warnings,
    List<ResultTable> tables,
    @Nullable Model model) {

  /** The ways in which an analysis ends. */
  public enum Ending {
    ANSWERED,
    /** A site's limits, the rows or the request itself allow no answer. */
    REFUSED,
    /** The likelihood has no maximum, or none was found. */
    UNSOLVED
  }

  /**
   * A fitted formula.
   *
   * @param classes those of a multinomial model that have coefficients
   * @param variables R's names of the coefficients, in R's order, which is that of x
   * @param digits the significant digits of x for which there are grounds
   * @param errors classical or robust
   * @param inference its notes are all that the table of coefficients gets
   * @param sites the number of sites with rows
   */
  public record Model(
      String formula,
      String family,
      FormulaCoding coding,
      List<String> classes,
      List<String> variables,
      double[] x,
      int digits,
      String errors,
      Inference inference,
      long sites) {}

  public AnalysisResult {
    Study.requireName(name);
  }

  public boolean isAnswered() {
    return ending == Ending.ANSWERED;
  }
}
