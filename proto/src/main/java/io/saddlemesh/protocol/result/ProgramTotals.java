package io.saddlemesh.protocol.result;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The figures of a programme that are not any one party's. Only the root of the tree has them.
 *
 * @param objective summed over all parties; NaN without an optimum
 * @param prices the duals of the layout's coupled rows; then empty
 * @param priceDigits the significant digits of each for which there are grounds
 */
public record ProgramTotals(
    double objective, double[] prices, byte[] priceDigits, List<Iteration> iterations) {
  /**
   * An iterate of the interior-point method.
   *
   * @param primal the largest relative residual of a row or bound
   * @param dual the largest relative residual of a column
   * @param gap the duality gap, in the units of the objective
   */
  public record Iteration(double objective, double primal, double dual, double gap) {
    /** The figures of several iterations, one after the other. */
    public static double[] pack(List<Iteration> iterations) {
      return iterations.stream()
          .flatMapToDouble(
              each -> DoubleStream.of(each.objective, each.primal, each.dual, each.gap))
          .toArray();
    }

    public static List<Iteration> unpack(double[] figures) {
      return IntStream.iterate(0, at -> at + 3 < figures.length, at -> at + 4)
          .mapToObj(
              at -> new Iteration(figures[at], figures[at + 1], figures[at + 2], figures[at + 3]))
          .toList();
    }
  }
}
