package io.saddlemesh.formula;

import io.saddlemesh.common.Text;
import io.saddlemesh.formula.Expr.Call;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A call of {@code ns}, a natural cubic spline.
 *
 * @param variable its place among the formula's variables
 * @param given all knots in order, with the boundary first and last; NaN for one that is not given
 */
public record Spline(int variable, Expr argument, double[] given) {
  /**
   * The share of rows beyond each boundary knot. R's default, an extreme, is one person's value.
   */
  private static final double TAIL = 0.05;

  private static final int MOST_DF = 100;

  static Spline of(int variable, Call call) {
    Expr df = call.find("df");
    Expr inner = call.find("knots");
    Expr boundary = call.find("Boundary.knots");
    double[] knots = inner == null ? new double[0] : Literals.rising(inner);
    double columns = inner == null && df != null ? Literals.number(df) : knots.length + 1;
    if (columns < 1 || columns > MOST_DF || columns != Math.rint(columns)) {
      throw call.error("a spline takes a whole number from 1 to " + MOST_DF + " as its df");
    }
    double[] given = new double[(int) columns + 1];
    Arrays.fill(given, Double.NaN);
    System.arraycopy(knots, 0, given, 1, knots.length);
    if (boundary != null) {
      double[] ends = Literals.rising(boundary);
      if (ends.length != 2) {
        throw boundary.error("expected two numbers here");
      }
      given[0] = ends[0];
      given[given.length - 1] = ends[1];
    }
    if (!rise(Arrays.stream(given).filter(knot -> !Double.isNaN(knot)).toArray())) {
      throw call.error("the knots must be finite, and lie between the Boundary.knots");
    }
    return new Spline(variable, call.get("x"), given);
  }

  static boolean rise(double[] knots) {
    return IntStream.range(0, knots.length)
        .allMatch(k -> Double.isFinite(knots[k]) && (k == 0 || knots[k - 1] < knots[k]));
  }

  /** The probabilities whose quantiles are the knots that are not given, evenly spaced. */
  public double[] probabilities() {
    double tail = Double.isNaN(given[0]) ? TAIL : 0;
    return IntStream.range(0, given.length)
        .filter(k -> Double.isNaN(given[k]))
        .mapToDouble(k -> tail + (1 - 2 * tail) * k / (given.length - 1))
        .toArray();
  }

  /** All knots, given the quantiles at {@link #probabilities}. */
  double[] knots(double[] quantiles) {
    double[] knots = given.clone();
    for (int k = 0, next = 0; k < knots.length; k++) {
      knots[k] = Double.isNaN(given[k]) ? quantiles[next++] : given[k];
    }
    if (!rise(knots)) {
      throw argument.error(
          "the knots of this spline would be %s, which do not rise; lower its df, or give knots and Boundary.knots"
              .formatted(
                  String.join(
                      ", ", Arrays.stream(knots).mapToObj(knot -> Text.number(knot, 6)).toList())));
    }
    return knots;
  }
}
