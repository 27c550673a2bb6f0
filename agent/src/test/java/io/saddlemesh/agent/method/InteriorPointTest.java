package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.composite.RandomProblem;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The interior-point method on every kind of term, set and loss, against ADMM and known answers.
 */
class InteriorPointTest {
  private static final int SEEDS = Integer.getInteger("seeds", 60);

  /** Deals a problem's terms and sets out to three agents, beside their shares of any model. */
  private static Mesh deal(MetricKind metric, RandomProblem p, IntFunction<LocalProblem> model) {
    return new Mesh(
        Mesh.prox(metric),
        Mesh.TOLERANCE,
        3,
        i -> LocalProblems.of(p.dimension, share(p.terms, i), share(p.sets, i), model.apply(i)));
  }

  private static <T> List<T> share(List<T> all, int agent) {
    return IntStream.range(0, all.size()).filter(k -> k % 3 == agent).mapToObj(all::get).toList();
  }

  /** Returns whether ADMM reached a verdict too, which then has to be the same. */
  static boolean assertAgrees(RandomProblem p, IntFunction<LocalProblem> model, String label) {
    Mesh full = deal(MetricKind.FULL, p, model);
    Verdict verdict = full.run(1500);
    assertThat(verdict).as(label).isNotNull();
    assertThat(verdict.status()).as(label).isIn(Status.CONVERGED, Status.UNBOUNDED);
    assertThat(verdict.status() == Status.UNBOUNDED || verdict.digits() >= 6)
        .as(label + " is left to ADMM")
        .isTrue();
    Mesh admm = deal(MetricKind.DIAGONAL, p, model);
    Verdict other = admm.run(400);
    if (other != null) {
      assertThat(verdict.status()).as(label).isEqualTo(other.status());
    }
    if (other != null && verdict.status() == Status.CONVERGED) {
      double value = full.value(verdict.x());
      assertThat(admm.value(other.x()))
          .as(label)
          .isCloseTo(value, within(1e-6 * (Math.abs(value) + p.length * p.force)));
    }
    return other != null;
  }

  static RandomProblem mix(int seed, double length, double force) {
    RandomProblem p = new RandomProblem(seed, length, force);
    p.terms.add(p.term(seed % RandomProblem.TERM_KINDS));
    p.sets.add(p.set(seed % RandomProblem.SET_KINDS));
    return p;
  }

  static boolean assertModelAgrees(int seed) {
    RandomProblem p = mix(seed, 1, 1);
    String loss = RandomRows.losses().get(seed % RandomRows.losses().size());
    RandomRows rows = RandomRows.of(loss, 12 * p.dimension, p.dimension, seed);
    ModelSpec spec =
        RandomRows.spec(loss, seed % 2, seed % 3 == 2 ? 1 : 0, Double.POSITIVE_INFINITY, false);
    return assertAgrees(p, i -> rows.share(spec, i, 3), loss + ", seed " + seed);
  }

  @Test
  void anyMixOfTermsAndSetsAgreesWithAdmm() {
    assertThat(
            IntStream.range(0, SEEDS)
                .filter(seed -> assertAgrees(mix(seed, 0, 0), i -> null, "seed " + seed))
                .count())
        .isGreaterThan(SEEDS / 2);
  }

  @Test
  void everyLossBesideTermsAndSetsAgreesWithAdmm() {
    assertThat(IntStream.range(0, SEEDS / 4).filter(InteriorPointTest::assertModelAgrees).count())
        .isGreaterThan(SEEDS / 8);
  }

  /** x is 1e8, and y's whole cost is lost in the rounding of the objective. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-6, 1e-12})
  void aCoordinateWithNoShareInTheObjectiveHasItsDigits(double cost) {
    double none = Double.POSITIVE_INFINITY;
    List<Spec<Region>> sets =
        List.of(
            Specs.set("box", Coordinates.of(1e8, -none), Coordinates.all(none)),
            Specs.set("halfspace", Coordinates.of(-1e-8, -3), -2));
    Spec<Term> term = Specs.term("linear", Coordinates.of(0.5, cost / 2));
    Mesh mesh =
        new Mesh(
            Mesh.PROX,
            Mesh.TOLERANCE,
            2,
            i -> LocalProblems.of(2, List.of(term), List.of(sets.get(i)), null));
    assertThat(mesh.solve()).containsExactly(new double[] {1e8, 1.0 / 3}, within(1e-9));
  }

  /** A small backward error comes long before the digits, for a parabola in raw years. */
  @Test
  void aSlackConstraintLeavesAnIllConditionedFitItsDigits() {
    double[][] years =
        IntStream.rangeClosed(2016, 2022)
            .mapToObj(t -> new double[] {t, t * t})
            .toArray(double[][]::new);
    RandomRows rows = new RandomRows(years, new double[] {3, 1, 4, 1, 5, 9, 2});
    List<Spec<Region>> slack = List.of(Specs.set("halfspace", Coordinates.of(0, 1, 0), 1000));
    double[] x =
        new Mesh(
                Mesh.PROX,
                Mesh.TOLERANCE,
                2,
                i ->
                    LocalProblems.of(
                        3, List.of(), slack, rows.share(RandomRows.spec("squared", 0, 0), i, 2)))
            .solve();
    assertThat(new double[] {x[0] * 14 / 4045, x[1] * -14, x[2] * 7 / -2045220})
        .containsExactly(new double[] {1, 1, 1}, within(1e-7));
  }

  /** The base unit is at its limit, so the peaker sets the price, if it can cover the rest. */
  @ParameterizedTest
  @ValueSource(doubles = {1e4, 1e8, 1e10})
  void aSmallUnitSetsThePriceBesideALargeOne(double base) {
    assertThat(dispatch(base, 1).solve()).containsExactly(new double[] {50}, within(1e-6));
    assertThat(dispatch(base, 5).status(1500)).isEqualTo(Status.UNBOUNDED);
  }

  private static Mesh dispatch(double base, double rest) {
    List<Spec<Term>> units =
        List.of(
            Specs.term("generator", List.of(0.0, 10.0, 0.0), 0, base, Coordinates.all(base + rest)),
            Specs.term("generator", List.of(0.0, 50.0, 0.0), 0, 2, Coordinates.all(0)));
    return new Mesh(
        Mesh.PROX,
        Mesh.TOLERANCE,
        2,
        i -> LocalProblems.of(1, List.of(units.get(i)), List.of(), null));
  }

  /** The best line through five points is the one through the first four. */
  @Test
  void aKinkedLossHasItsDigits() {
    double[][] rows = {{1e3}, {1e3 + 1}, {1e3 + 2}, {1e3 + 3}, {1e3 + 4}};
    RandomRows line =
        new RandomRows(rows, new double[] {1e6, 1e6 + 0.125, 2e6, 1e6 + 0.375, 1e6 + 0.5});
    Mesh mesh =
        new Mesh(
            Mesh.PROX, Mesh.TOLERANCE, 3, i -> line.share(RandomRows.spec("absolute", 0, 0), i, 3));
    assertThat(mesh.solve()).containsExactly(new double[] {0.125, 1e6 - 125}, within(1e-5));
    assertThat(mesh.solve()[0]).isCloseTo(0.125, within(1e-8));
  }

  @Test
  void aRampedGeneratorsPowerComesFromItsMultipliers() {
    List<Spec<Term>> units =
        List.of(
            Specs.ramped(Specs.generator(0, 1, 0, 0, 100, Coordinates.of(10, 50, 20)), 15),
            Specs.generator(0, 4, 0, 0, 100, Coordinates.all(0)));
    Mesh mesh =
        new Mesh(
            Mesh.PROX,
            Mesh.TOLERANCE,
            2,
            i -> LocalProblems.of(3, List.of(units.get(i)), List.of(), null));
    double[] prices = mesh.solve();
    assertThat(prices).containsExactly(new double[] {-2, 4, 1}, within(1e-9));
    assertThat(mesh.methods[0].evaluate(prices).outputs().get("power"))
        .containsExactly(new double[] {10, 25, 20}, within(1e-8));
    assertThat(mesh.methods[1].evaluate(prices).outputs().get("power"))
        .containsExactly(new double[] {0, 25, 0}, within(1e-8));
  }

  /** Two columns together single out some rows, and a set confines only a third. */
  @ParameterizedTest
  @EnumSource
  void partlySeparableRowsAreUnboundedWithOrWithoutASet(MetricKind metric) {
    RandomRows sample = RandomRows.of("logistic", 90, 4, 5);
    for (int r = 0; r < 90; r++) {
      sample.rows()[r][1] =
          sample.rows()[r][0] + (r % 5 == 0 && sample.targets()[r] > 0 ? 0.5 + r % 3 : 0);
    }
    IntFunction<LocalProblem> model = i -> sample.share(RandomRows.spec("logistic", 0, 0), i, 3);
    assertThat(new Mesh(Mesh.prox(metric), Mesh.TOLERANCE, 3, model).status(5000))
        .isEqualTo(Status.UNBOUNDED);
    List<Spec<Region>> wall = List.of(Specs.set("halfspace", Coordinates.of(0, 0, 1, 1, 0), -1));
    Status status =
        new Mesh(
                Mesh.prox(metric),
                Mesh.TOLERANCE,
                3,
                i -> LocalProblems.of(5, List.of(), i == 0 ? wall : List.of(), model.apply(i)))
            .status(1500);
    assertThat(status)
        .isIn(
            metric == MetricKind.FULL
                ? List.of(Status.UNBOUNDED)
                : List.of(Status.UNBOUNDED, Status.ROUND_LIMIT));
  }
}
