package io.saddlemesh.optim.newton;

import static io.saddlemesh.optim.newton.NewtonTolerances.MOST_CANCELLATION;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.sums.NewtonStatistics;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * {@link NewtonStatistics} in a form that can be pooled by addition alone, as a masked run needs.
 * All agents take their sums about the same origin c. If an agent's rows have the total weight m,
 * the mean μ and the scatter matrix S, and δ = μ − c, then the sums and the pooled moments are
 *
 * <pre>
 * M = Σ m,   u = Σ m·δ,   T = Σ (S + m·δδᵀ);      μ = c + u/M,   S = T − uuᵀ/M.
 * </pre>
 *
 * This is the shifted algorithm of Chan, Golub and LeVeque (1983), which is as accurate as their
 * pairwise update if c is within a few standard deviations of the pooled mean. An empty origin
 * stands for 0.
 *
 * @param mass M
 * @param offsets u
 * @param squares T
 */
record NewtonSums(
    double mass,
    double[] offsets,
    double[] squares,
    double[] sums,
    double[] lineValues,
    double[] gradient) {

  /** One agent's terms. */
  static NewtonSums of(NewtonStatistics own, double[] origin) {
    Moments moments = own.moments();
    double[] from = Arrays.copyOf(origin, moments.features());
    double[] offset = Vectors.plus(Vectors.minus(moments.mean(), from), 1, moments.rest());
    double[] scatter = moments.scatter().clone();
    Moments.addOuter(scatter, moments.mass(), offset);
    return new NewtonSums(
        moments.mass(),
        Vectors.times(moments.mass(), offset),
        scatter,
        own.sums(),
        own.lineValues(),
        NewtonStatistics.moved(own.gradient(), moments.mean(), from));
  }

  /** The statistics of all rows, if these are the totals. */
  NewtonStatistics pooled(double[] origin) {
    double[] from = Arrays.copyOf(origin, offsets.length);
    double[] offset = Arrays.stream(offsets).map(sum -> mass > 0 ? sum / mass : 0).toArray();
    double[] scatter = squares.clone();
    Moments.addOuter(scatter, -mass, offset);
    for (int j = 0; j < from.length; j++) {
      scatter[Moments.index(j, j)] = Math.max(0, scatter[Moments.index(j, j)]);
    }
    Moments moments = Moments.about(mass, from, offset, scatter);
    return new NewtonStatistics(
        sums, lineValues, moments, NewtonStatistics.moved(gradient, from, moments.mean()));
  }

  /** Whether sums about the pooled mean would be clearly more accurate than those about c. */
  static boolean isOffCentre(Moments pooled, double[] origin) {
    double[] offset = Vectors.minus(pooled.mean(), Arrays.copyOf(origin, pooled.features()));
    return Vectors.isFinite(offset)
        && IntStream.range(0, offset.length)
            .anyMatch(
                j ->
                    pooled.mass() * offset[j] * offset[j] > MOST_CANCELLATION * pooled.entry(j, j));
  }
}
