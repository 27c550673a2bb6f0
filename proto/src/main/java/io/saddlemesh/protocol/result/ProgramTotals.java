package io.saddlemesh.protocol.result;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The values of a programme that are not any one party's. Only the root of the tree has them.
 *
 * @param objective summed over all parties, at the optimum or else at the best point; NaN without
 *     either
 * @param prices the duals of the layout's coupled rows; empty without an optimum
 * @param priceDigits the significant digits of each, as in {@link Caveats}
 * @param variableDigits the same for the shared variables; empty without an optimum
 */
public record ProgramTotals(
    double objective,
    double[] prices,
    byte[] priceDigits,
    byte[] variableDigits,
    List<Iteration> iterations) {
  /**
   * An iterate of the interior-point method.
   *
   * @param primal the largest relative residual of a row or bound
   * @param dual the largest relative residual of a column
   * @param gap the duality gap, in the units of the objective
   */
  public record Iteration(double objective, double primal, double dual, double gap) {
    /** The values of several iterations, one after the other. */
    public static double[] pack(List<Iteration> iterations) {
      return iterations.stream()
          .flatMapToDouble(
              each -> DoubleStream.of(each.objective, each.primal, each.dual, each.gap))
          .toArray();
    }

    public static List<Iteration> unpack(double[] values) {
      return IntStream.iterate(0, at -> at + 3 < values.length, at -> at + 4)
          .mapToObj(at -> new Iteration(values[at], values[at + 1], values[at + 2], values[at + 3]))
          .toList();
    }
  }
}
