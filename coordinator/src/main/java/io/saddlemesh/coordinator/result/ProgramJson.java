package io.saddlemesh.coordinator.result;

import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.ProgramTotals;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The key {@code program} of result.json.
 *
 * @param sense minimise or maximise
 * @param rows the names of the coupled rows
 * @param prices their duals; empty without an optimum
 * @param priceDigits the significant digits of each for which there are grounds
 */
public record ProgramJson(
    String sense,
    List<String> rows,
    double[] prices,
    List<Long> priceDigits,
    List<ProgramTotals.Iteration> iterations) {
  /** Empty unless the agents solved a programme. */
  public static Optional<ProgramJson> of(RunResult result) {
    ProgramTotals totals =
        Optional.ofNullable(result.answer())
            .flatMap(RunResult.Answer::totals)
            .orElse(new ProgramTotals(Double.NaN, new double[0], new byte[0], List.of()));
    byte[] digits = totals.priceDigits();
    return Optional.ofNullable(result.layout())
        .map(Layout::program)
        .map(
            sharing ->
                new ProgramJson(
                    Json.label(sharing.goal()),
                    List.copyOf(sharing.rows().keySet()),
                    totals.prices(),
                    IntStream.range(0, digits.length).mapToObj(k -> (long) digits[k]).toList(),
                    totals.iterations()));
  }
}
