package io.saddlemesh.optim.model.sums;

import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * {@link NewtonStatistics} as plain sums about an origin c that all agents share. With m, μ and S
 * an agent's mass, mean and scatter, and δ = μ − c, the sums and the pooled moments are
 *
 * <pre>
 * M = Σ m,   u = Σ m·δ,   T = Σ (S + m·δδᵀ);      μ = c + u/M,   S = T − uuᵀ/M.
 * </pre>
 *
 * This is the shifted algorithm of Chan, Golub and LeVeque (1983), which is as accurate as their
 * pairwise update if c is within a few standard deviations of the pooled mean.
 */
public final class NewtonSums {
  /** An origin within four standard deviations costs the scatter about four bits. */
  private static final double MOST_CANCELLATION = 16;

  private NewtonSums() {}

  /** One agent's terms. An empty origin stands for 0. */
  public static double[][] terms(NewtonStatistics own, double[] origin) {
    Moments moments = own.moments();
    double[] from = Arrays.copyOf(origin, moments.features());
    double[] offset = Vectors.plus(Vectors.minus(moments.mean(), from), 1, moments.rest());
    double[] scatter = moments.scatter().clone();
    Moments.addOuter(scatter, moments.mass(), offset);
    return new double[][] {
      {moments.mass()},
      Vectors.times(moments.mass(), offset),
      scatter,
      own.sums(),
      own.lineValues(),
      NewtonStatistics.moved(own.gradient(), moments.mean(), from)
    };
  }

  /** The statistics of all rows, from the totals of the terms. */
  public static NewtonStatistics pooled(double[][] totals, double[] origin) {
    double mass = totals[0][0];
    double[] from = Arrays.copyOf(origin, totals[1].length);
    double[] offset = Arrays.stream(totals[1]).map(sum -> mass > 0 ? sum / mass : 0).toArray();
    double[] scatter = totals[2].clone();
    Moments.addOuter(scatter, -mass, offset);
    for (int j = 0; j < from.length; j++) {
      scatter[Moments.index(j, j)] = Math.max(0, scatter[Moments.index(j, j)]);
    }
    Moments moments = Moments.about(mass, from, offset, scatter);
    return new NewtonStatistics(
        totals[3], totals[4], moments, NewtonStatistics.moved(totals[5], from, moments.mean()));
  }

  /** Whether sums about the pooled mean would be clearly more accurate than those about c. */
  public static boolean isOffCentre(Moments pooled, double[] origin) {
    double[] offset = Vectors.minus(pooled.mean(), Arrays.copyOf(origin, pooled.features()));
    return Vectors.isFinite(offset)
        && IntStream.range(0, offset.length)
            .anyMatch(
                j ->
                    pooled.mass() * offset[j] * offset[j] > MOST_CANCELLATION * pooled.entry(j, j));
  }
}
