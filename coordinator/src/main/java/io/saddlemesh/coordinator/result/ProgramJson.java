package io.saddlemesh.coordinator.result;

import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.ProgramTotals;
import io.saddlemesh.protocol.result.Status;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The key {@code program} of result.json.
 *
 * @param sense minimise or maximise
 * @param rows the names of the coupled rows
 * @param prices their duals; empty without an optimum
 * @param priceDigits the significant digits of each for which there are grounds; 0 for one that
 *     cannot be told from 0
 * @param variableDigits the same for the shared variables
 * @param notUnique absent without an optimum
 */
public record ProgramJson(
    String sense,
    List<String> rows,
    double[] prices,
    List<Long> priceDigits,
    Optional<List<Long>> variableDigits,
    Optional<NotUnique> notUnique,
    List<ProgramTotals.Iteration> iterations) {
  /** The shared variables and coupled rows whose values and prices differ between optima. */
  public record NotUnique(List<String> variables, List<String> prices) {}

  /** Empty unless the agents solved a programme. */
  public static Optional<ProgramJson> of(RunResult result) {
    ProgramTotals totals =
        Optional.ofNullable(result.answer())
            .flatMap(RunResult.Answer::totals)
            .orElse(
                new ProgramTotals(Double.NaN, new double[0], new byte[0], new byte[0], List.of()));
    Optional<ProgramTotals> optimal =
        Optional.of(totals).filter(any -> result.status() == Status.CONVERGED);
    return Optional.ofNullable(result.layout())
        .map(Layout::program)
        .map(
            sharing ->
                new ProgramJson(
                    Json.label(sharing.goal()),
                    List.copyOf(sharing.rows().keySet()),
                    totals.prices(),
                    counts(totals.priceDigits()),
                    optimal.map(found -> counts(found.variableDigits())),
                    optimal.map(
                        found ->
                            new NotUnique(
                                marked(sharing.variables(), found.variableDigits()),
                                marked(List.copyOf(sharing.rows().keySet()), found.priceDigits()))),
                    totals.iterations()));
  }

  private static List<Long> counts(byte[] digits) {
    return IntStream.range(0, digits.length).mapToObj(k -> (long) Math.abs(digits[k])).toList();
  }

  private static List<String> marked(List<String> names, byte[] digits) {
    return IntStream.range(0, digits.length)
        .filter(k -> digits[k] < 0)
        .mapToObj(names::get)
        .toList();
  }
}
