package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.result.Verdict;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models, against the optimum that the same rows give in their plainest form. */
class FitTest {
  private static Mesh mesh(MetricKind kind, ModelSpec spec, RandomRows sample, int agents) {
    return new Mesh(Mesh.prox(kind), Mesh.TOLERANCE, agents, i -> sample.share(spec, i, agents));
  }

  private static double optimum(MetricKind kind, ModelSpec spec, RandomRows sample, int agents) {
    Mesh mesh = mesh(kind, spec, sample, agents);
    return mesh.value(mesh.solve());
  }

  private static void assertReaches(
      double optimum, MetricKind kind, ModelSpec spec, RandomRows sample, int agents) {
    assertThat(optimum(kind, spec, sample, agents))
        .as("%s on %d agents", kind, agents)
        .isCloseTo(optimum, within(2e-7 * Math.abs(optimum)));
  }

  @ParameterizedTest
  @EnumSource
  void theLineThroughKnownPointsIsFound(MetricKind kind) {
    RandomRows line =
        new RandomRows(new double[][] {{0}, {1}, {2}, {3}, {4}}, new double[] {1, 3, 5, 7, 19});
    assertThat(mesh(kind, RandomRows.spec("squared", 0, 0), line, 3).solve())
        .containsExactly(new double[] {4, -1}, within(1e-6));
    assertThat(optimum(kind, RandomRows.spec("absolute", 0, 0), line, 3))
        .isCloseTo(10, within(1e-6));
  }

  /** The metrics differ in what ends the run: a Newton search, a penalty's bound, or the slopes. */
  @ParameterizedTest
  @MethodSource(RandomRows.LOSSES)
  void allMetricsAgreeOnShardsSortedByTarget(String loss) {
    RandomRows sample = RandomRows.of(loss, 60, 4, 1).sortedByTarget();
    for (ModelSpec spec :
        List.of(
            RandomRows.spec(loss, 0, 0),
            RandomRows.spec(loss, 3, 0),
            RandomRows.spec(loss, 0, 2),
            RandomRows.spec(loss, 1, 1, 0.3, false))) {
      double optimum = optimum(MetricKind.FULL, spec, sample, 1);
      for (MetricKind kind : MetricKind.values()) {
        assertReaches(optimum, kind, spec, sample, 5);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(RandomRows.LOSSES)
  void shardsMayHaveFewerRowsThanColumnsOrNone(String loss) {
    RandomRows sample = RandomRows.of(loss, 6, 8, 2);
    ModelSpec spec = RandomRows.spec(loss, 0.1, 0.5);
    double optimum = optimum(MetricKind.FULL, spec, sample, 1);
    assertReaches(optimum, MetricKind.FULL, spec, sample, 8);
    assertReaches(optimum, MetricKind.DIAGONAL, spec, sample, 8);
  }

  @ParameterizedTest
  @MethodSource(RandomRows.LOSSES)
  void constantAndRepeatedColumnsChangeNothing(String loss) {
    RandomRows sample = RandomRows.of(loss, 60, 3, 3);
    double[][] wider =
        Arrays.stream(sample.rows())
            .map(row -> new double[] {row[0], 7.1, row[1], 0, row[0], row[2]})
            .toArray(double[][]::new);
    ModelSpec spec = RandomRows.spec(loss, 0, 0);
    double optimum = optimum(MetricKind.FULL, spec, sample, 1);
    for (MetricKind kind : List.of(MetricKind.FULL, MetricKind.DIAGONAL)) {
      assertReaches(optimum, kind, spec, new RandomRows(wider, sample.targets()), 4);
    }
  }

  @ParameterizedTest
  @MethodSource(RandomRows.LOSSES)
  void theColumnsUnitsAndOffsetsChangeNothing(String loss) {
    RandomRows sample = RandomRows.of(loss, 60, 4, 4);
    RandomRows raw = sample.map((entry, j) -> (entry + Math.pow(50, j)) * Math.pow(1e5, j - 2));
    ModelSpec spec = RandomRows.spec(loss, 0, 0);
    double optimum = optimum(MetricKind.FULL, spec, sample, 1);
    assertReaches(optimum, MetricKind.FULL, spec, raw, 4);
    assertReaches(optimum, MetricKind.DIAGONAL, spec, raw, 4);
  }

  @Test
  void agentsThatFitTheirOneRowExactlyDoNotUpsetTheMetric() {
    RandomRows sample = RandomRows.of("quantile", 9, 3, 10).map((entry, j) -> 1e3 * entry + 1e4);
    ModelSpec spec = RandomRows.spec("quantile", 0, 1);
    assertReaches(optimum(MetricKind.FULL, spec, sample, 1), MetricKind.DIAGONAL, spec, sample, 12);
  }

  @ParameterizedTest
  @EnumSource
  void zerosAndBoundsAreExact(MetricKind kind) {
    RandomRows sample = RandomRows.of("squared", 80, 8, 5);
    double[] x = mesh(kind, RandomRows.spec("squared", 15, 0, 0.3, true), sample, 4).solve();
    assertThat(Arrays.stream(x, 0, 8).map(Math::abs).toArray()).contains(0, 0.3);
    assertThat(Arrays.stream(x, 0, 8).map(Math::abs))
        .allMatch(size -> size == 0 || size == 0.3 || (size > 1e-3 && size < 0.299));
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "absolute", "huber", "hinge"})
  void aPerfectFitConverges(String loss) {
    RandomRows noisy = RandomRows.of(loss, 30, 3, 6);
    double[] exact =
        Arrays.stream(noisy.rows())
            .mapToDouble(row -> 0.1 * row[0] - 1.7 * row[2] + 0.3)
            .map(z -> RandomRows.loss(loss).hasTwoClasses() ? Math.signum(z) : z)
            .toArray();
    for (MetricKind kind : MetricKind.values()) {
      assertThat(optimum(kind, RandomRows.spec(loss, 0, 0), new RandomRows(noisy.rows(), exact), 3))
          .isLessThan(1e-10);
    }
  }

  @ParameterizedTest
  @MethodSource(RandomRows.LOSSES)
  void theBoundHoldsAtALooseTolerance(String loss) {
    RandomRows sample = RandomRows.of(loss, 60, 4, 7);
    ModelSpec spec = RandomRows.spec(loss, 1, 2, Double.POSITIVE_INFINITY, false);
    double optimum = optimum(MetricKind.FULL, spec, sample, 1);
    for (MetricKind kind : MetricKind.values()) {
      Mesh mesh = new Mesh(Mesh.prox(kind), 1e-2, 4, i -> sample.share(spec, i, 4));
      Verdict verdict = mesh.run(1000);
      assertThat(verdict.bound())
          .isBetween(mesh.value(verdict.x()) - optimum, 1e-2 * Math.abs(optimum) * 1.02);
    }
  }

  @ParameterizedTest
  @MethodSource(RandomRows.LOSSES)
  void proxConvergesWithoutAStopRule(String loss) {
    RandomRows sample = RandomRows.of(loss, 60, 4, 8);
    ModelSpec spec = RandomRows.spec(loss, 1, 1);
    Mesh mesh = new Mesh(Mesh.PROX, 0, 4, i -> sample.share(spec, i, 4));
    assertThat(mesh.run(600)).isNull();
    assertReaches(mesh.value(mesh.methods[0].x()), MetricKind.FULL, spec, sample, 1);
  }

  @Test
  void nothingAsLargeAsAMatrixLeavesAnAgentUnderALesserMetric() {
    RandomRows sample = RandomRows.of("squared", 300, 100, 9);
    for (MetricKind kind : List.of(MetricKind.DIAGONAL, MetricKind.SCALAR)) {
      Mesh mesh = mesh(kind, RandomRows.spec("squared", 0, 50), sample, 3);
      mesh.solve();
      assertThat(mesh.longestSent).isLessThan(12 * 101);
    }
  }

  /** A constant of 1e12 in the objective leaves its gap no say about the coefficients. */
  @Test
  void largeCountsLeaveEveryCoefficientItsDigits() {
    double[][] rows = RandomRows.of("poisson", 60, 2, 11).rows();
    double[] rates =
        Arrays.stream(rows)
            .mapToDouble(row -> Math.exp(21 + 1e-2 * row[0] - 1e-4 * row[1]))
            .toArray();
    Mesh mesh =
        mesh(MetricKind.FULL, RandomRows.spec("poisson", 0, 0), new RandomRows(rows, rates), 3);
    double[] x = mesh.solve();
    assertThat(new double[] {x[0] / 1e-2, x[1] / -1e-4, x[2] / 21})
        .containsExactly(new double[] {1, 1, 1}, within(1e-6));
  }
}
