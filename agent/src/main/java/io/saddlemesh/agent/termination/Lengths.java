package io.saddlemesh.agent.termination;

import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The scale against which an error in each coordinate is measured: ℓ_j = |x_j| + FLOOR·(the largest
 * |x_j| so far). It does not depend on other coordinates, and the second term keeps it positive
 * when x_j tends to 0.
 */
record Lengths(double[] peaks) {
  static final Lengths NONE = new Lengths(new double[0]);

  /** Times the strictest relative test, this is the rounding of the largest value. */
  private static final double FLOOR = 1e-4;

  /** The lengths after one more point. */
  Lengths with(double[] x) {
    double[] higher = Arrays.copyOf(peaks, x.length);
    Arrays.setAll(higher, j -> Math.max(higher[j], Math.abs(x[j])));
    return new Lengths(higher);
  }

  /** The lengths of a point that has been taken in. */
  double[] of(double[] x) {
    return Vectors.plus(Vectors.abs(x), FLOOR, peaks);
  }

  /** Such a point, with 0 in each coordinate that is below a share of its largest value. */
  double[] withoutVanished(double[] x, double share) {
    return IntStream.range(0, x.length)
        .mapToDouble(j -> Math.abs(x[j]) <= share * peaks[j] ? 0 : x[j])
        .toArray();
  }
}
