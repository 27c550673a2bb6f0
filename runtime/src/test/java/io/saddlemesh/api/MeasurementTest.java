package io.saddlemesh.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.saddlemesh.api.function.Cut;
import io.saddlemesh.api.function.InnerProblem;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MeasurementTest {
  /** (x − centre)²/2, as the largest (x − centre)·u − u²/2, with a slow solver that is counted. */
  private record HalfSquare(double centre, AtomicLong steps) implements InnerProblem {
    @Override
    public double[] start(int dimension) {
      return new double[1];
    }

    @Override
    public void improve(double[] x, double[] u) {
      steps.incrementAndGet();
      u[0] += (x[0] - centre - u[0]) / 4;
    }

    @Override
    public Cut certify(double[] x, double[] u) {
      double best = x[0] - centre;
      return new Cut(best * best / 2, u, Math.pow(best - u[0], 2) / 2, 1);
    }
  }

  private static Network network(double epsilon, AtomicLong steps) {
    return Network.ring(
            IntStream.range(0, 3)
                .mapToObj(i -> Agent.of("a" + i, 1).plus(new HalfSquare(i * i, steps)))
                .toList())
        .using(Algorithm.pd(0.2, 0, epsilon, 0))
        .until(0, 200);
  }

  private static long stepsOfSolve(double epsilon) {
    AtomicLong steps = new AtomicLong();
    assertThat(network(epsilon, steps).solve().status()).isEqualTo(Result.Status.COMPLETED);
    return steps.get();
  }

  @Test
  void aLooserEpsilonCostsFewerInnerSteps() {
    assertThat(stepsOfSolve(1e-2)).isLessThan(stepsOfSolve(1e-10) / 2);
  }

  @Test
  void theTraceHasTheRoundsAskedForAndChangesNeitherXNorTheWork() {
    AtomicLong steps = new AtomicLong();
    Measurement sparse = network(1e-6, steps).measure(150);
    Measurement dense = network(1e-6, new AtomicLong()).measure(1);

    assertThat(sparse.trace()).map(Measurement.Round::round).containsExactly(0L, 150L, 200L);
    assertThat(sparse.trace().get(0).objective()).isEqualTo(8.5);
    assertThat(dense.trace()).hasSize(201).containsAll(sparse.trace());
    assertThat(dense.result().x()).isEqualTo(sparse.result().x());
    assertThat(sparse.work()).isEqualTo(dense.work()).isBetween(1L, steps.get());
    assertThatIllegalArgumentException().isThrownBy(() -> network(1, steps).measure(-1));
  }

  @Test
  void theSparseTraceOfSolveStillTellsDivergence() {
    Network unstable = network(1e-6, new AtomicLong()).using(Algorithm.pd(0.6, 0, 1e-6, 0));
    assertThat(unstable.solve().status()).isEqualTo(Result.Status.DIVERGED);
  }
}
