package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.api.function.Cut;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.optim.term.Terms;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the stop rule concludes, and above all what it refuses to. */
class StopRuleTest {
  private static final double NO_BOUND = Double.POSITIVE_INFINITY;

  @SafeVarargs
  private static LocalProblem problem(int dimension, Spec<Term> term, Spec<Region>... sets) {
    return LocalProblems.of(
        dimension, term == null ? List.of() : List.of(term), List.of(sets), null);
  }

  private static Mesh prox(int agents, IntFunction<LocalProblem> maker) {
    return new Mesh(Mesh.PROX, Mesh.TOLERANCE, agents, maker);
  }

  private static Mesh fit(MetricKind kind, ModelSpec spec, RandomRows sample) {
    return new Mesh(Mesh.prox(kind), Mesh.TOLERANCE, 3, i -> sample.share(spec, i, 3));
  }

  private static Spec<Term> squaredDistance(double centre) {
    return Specs.term("squared-distance", Coordinates.all(centre), 1);
  }

  private static Spec<Region> ball(double x, double y) {
    return Specs.set("ball", Coordinates.of(x, y), 1);
  }

  /** The rows x ≤ y and (1 − 1e-9)·x ≥ y − 1e-9 meet at (1, 1), which bounds x. */
  @ParameterizedTest
  @ValueSource(doubles = {100, NO_BOUND})
  void aThinWedgeIsNeitherOpenNorLeftByTheTolerance(double upper) {
    List<Spec<Region>> rows =
        List.of(
            Specs.set("halfspace", Coordinates.of(1, -1), 0),
            Specs.set("halfspace", Coordinates.of(1 - 1e9, 1e9), 1));
    Spec<Region> box = Specs.set("box", Coordinates.all(0), Coordinates.all(upper));
    Verdict verdict =
        prox(2, i -> problem(2, Specs.term("linear", Coordinates.of(-1, 0)), rows.get(i), box))
            .run(1500);
    assertThat(verdict)
        .satisfiesAnyOf(
            none -> assertThat(none).isNull(),
            found -> assertThat(found.x()).containsExactly(new double[] {1, 1}, within(1e-3)));
  }

  /** Under a constant step, the second coordinate goes on crossing its optimum, the kink at 0. */
  @Test
  void aSubgradientMethodConvergesOnABoundedGapThoughACoordinateOscillates() {
    List<Spec<Term>> terms =
        List.of(Specs.term("squared-distance", Coordinates.of(4, 0.01), 1), Specs.term("l1", 0.5));
    MethodSpec constant = MethodSpec.pd(new Schedule(0.02, 0), Schedule.PAPER);
    Mesh mesh =
        new Mesh(
            constant,
            1e-2,
            2,
            i ->
                i == 0
                    ? LocalProblems.of(2, terms, List.of(), null)
                    : problem(2, squaredDistance(0)));
    double optimum = mesh.value(new double[] {1.75, 0});
    assertThat(mesh.value(mesh.solve())).isBetween(optimum, 1.01 * optimum);
  }

  @Test
  void roundingFarDownAValleyDoesNotHideItsSlope() {
    Spec<Term> valley =
        Specs.term("quadratic", new double[][] {{1, -1}, {-1, 1}}, Coordinates.of(-1, 1 - 1e-7));
    Spec<Region> orthant = Specs.set("box", Coordinates.all(0), Coordinates.all(NO_BOUND));
    Mesh mesh =
        new Mesh(
            Mesh.prox(MetricKind.DIAGONAL),
            Mesh.TOLERANCE,
            2,
            i -> i == 0 ? problem(2, valley) : problem(2, null, orthant));
    assertThat(mesh.status(5000)).isIn(Status.UNBOUNDED, Status.ROUND_LIMIT);
  }

  @Test
  void aFarBallIsMeasuredByItsRadius() {
    Spec<Term> slope = Specs.term("linear", Coordinates.of(3, 4));
    Mesh mesh =
        new Mesh(
            Mesh.prox(MetricKind.DIAGONAL),
            Mesh.TOLERANCE,
            2,
            i ->
                i == 0
                    ? problem(2, slope)
                    : problem(2, null, Specs.set("ball", Coordinates.of(1e8, 0), 5)));
    assertThat(Vectors.distance(mesh.solve(), new double[] {1e8, 0})).isLessThan(5.001);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1e2, 1e-2", "1e5, 1e-4", "1e-3, 1e-6"})
  void aLinearProgrammeIsSolvedInAnyUnits(double first, double second) {
    // Agent i has the largest of |u − i| and |w − i²|, in the units u = first·x₁ and w = second·x₂.
    double[][] rows = {{first, 0}, {-first, 0}, {0, second}, {0, -second}};
    Mesh mesh =
        prox(
            4,
            i -> problem(2, Specs.term("max-affine", rows, Coordinates.of(-i, i, -i * i, i * i))));
    double[] x = mesh.solve();
    double value = 0;
    for (int i = 0; i < 4; i++) {
      value += Math.max(Math.abs(first * x[0] - i), Math.abs(second * x[1] - i * i));
    }
    assertThat(value).isCloseTo(12, within(1e-5));
    assertThat(mesh.rounds).isLessThan(500);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1e-12, 1", "1e12, 1", "1, 1e-9", "1, 1e12", "1e-15, 1e9"})
  void theMedianIsFoundAtAnyScale(double weight, double unit) {
    Mesh mesh =
        prox(
            5, i -> problem(1, Specs.term("distance", Coordinates.of(unit * (i * i + 1)), weight)));
    assertThat(mesh.solve()[0] / unit).isCloseTo(5, within(1e-5));
    assertThat(mesh.rounds).isLessThan(300);
  }

  @Test
  void aFarOptimumDownAGentleSlopeIsReached() {
    Mesh mesh =
        prox(
            3,
            i ->
                problem(
                    1,
                    Specs.term("linear", Coordinates.of(i == 0 ? -2 - 1e-6 : 1)),
                    Specs.set("box", Coordinates.all(-NO_BOUND), Coordinates.all(1e9))));
    assertThat(mesh.solve()).containsExactly(1e9);
  }

  @ParameterizedTest
  @CsvSource({"1e-2, true", "1e-5, true", "1e-8, false"})
  void aFlatValleyIsNeverTakenForTheOptimum(double width, boolean solvable) {
    RandomRows sample = RandomRows.of("squared", 12, 2, 1);
    double[][] collinear =
        Arrays.stream(sample.rows())
            .map(row -> new double[] {row[0], row[0] + width * row[1]})
            .toArray(double[][]::new);
    assertRightOrUnfinished(
        sample,
        new RandomRows(collinear, sample.targets()),
        kind -> solvable && kind == MetricKind.FULL);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e2, 1e5, 1e8})
  void aColumnFarFromZeroIsNeverTakenForTheIntercept(double offset) {
    RandomRows sample = RandomRows.of("squared", 12, 2, 1);
    assertRightOrUnfinished(
        sample, sample.map((entry, j) -> entry + j * offset), kind -> kind != MetricKind.SCALAR);
  }

  private static void assertRightOrUnfinished(
      RandomRows plain, RandomRows awkward, Predicate<MetricKind> mustFinish) {
    for (String loss : List.of("squared", "absolute")) {
      ModelSpec spec = RandomRows.spec(loss, 0, 0);
      Mesh reference = fit(MetricKind.FULL, spec, plain);
      double optimum = reference.value(reference.solve());
      for (MetricKind kind : MetricKind.values()) {
        Mesh mesh = fit(kind, spec, awkward);
        Verdict verdict = mesh.run(800);
        if (verdict != null || mustFinish.test(kind)) {
          assertThat(verdict).as("%s, %s", loss, kind).isNotNull();
          assertThat(verdict.status()).isEqualTo(Status.CONVERGED);
          assertThat(mesh.value(verdict.x()))
              .as("%s, %s", loss, kind)
              .isLessThan(optimum * (1 + 1e-6));
        }
      }
    }
  }

  @Test
  void aStalledMethodIsNotConverged() {
    MethodSpec crawling = MethodSpec.npd(new Schedule(1e-9, 1), Schedule.PAPER, 1);
    Mesh mesh = new Mesh(crawling, 1e-3, 3, i -> problem(1, squaredDistance(i + 1)));
    assertThat(mesh.status(2000)).isEqualTo(Status.ROUND_LIMIT);
  }

  @Test
  void thePapersMethodsStopWhenTheyAreRight() {
    Schedule step = new Schedule(1, 0.6);
    for (MethodSpec spec :
        List.of(MethodSpec.pd(step, Schedule.PAPER), MethodSpec.npd(step, Schedule.PAPER, 1))) {
      Mesh mesh = new Mesh(spec, 1e-6, 3, i -> problem(1, squaredDistance(i + 1)));
      double gap = mesh.value(mesh.solve()) - 1;
      assertThat(mesh.methods[0].verdict().bound()).isBetween(gap, 1.1e-6);
    }
  }

  /** Cutting planes never describe a smooth function exactly, so its slopes stay blurred. */
  @Test
  void smoothBlackBoxesConverge() {
    Mesh mesh =
        prox(
            3,
            i ->
                problem(
                    4,
                    Terms.custom(
                        (x, budget) -> {
                          double[] slope = new double[4];
                          double value = 0;
                          for (int j = 0; j < 4; j++) {
                            value += Math.cosh(x[j] - i - j);
                            slope[j] = Math.sinh(x[j] - i - j);
                          }
                          return Cut.exact(value, slope);
                        })));
    assertThat(mesh.status(1500)).isEqualTo(Status.CONVERGED);
    assertThat(mesh.solve()).containsExactly(new double[] {1, 2, 3, 4}, within(1e-4));
  }

  @Test
  void anOptimumOfZeroAtZeroIsRecognised() {
    Mesh mesh = prox(3, i -> problem(2, Specs.term("l1", i + 1)));
    assertThat(mesh.solve()).containsExactly(0, 0);
  }

  @Test
  void setsAloneAreMet() {
    Mesh mesh = prox(3, i -> problem(2, null, ball(5 + 0.99 * i, 3)));
    double[] x = mesh.solve();
    for (Method method : mesh.methods) {
      assertThat(method.evaluate(x).violation()).isLessThan(1e-9);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-5, 0.1, 1000})
  void disjointSetsAreInfeasibleUnderEveryMethod(double apart) {
    for (MethodSpec spec : List.of(Mesh.PROX, MethodSpec.pd(Schedule.PAPER, Schedule.PAPER))) {
      Mesh mesh =
          new Mesh(spec, 1e-6, 2, i -> problem(2, squaredDistance(3), ball(i * (2 + apart), 0)));
      assertThat(mesh.status(5000)).isEqualTo(Status.INFEASIBLE);
    }
  }

  @Test
  void setsThatOnlyTouchAreNotInfeasible() {
    Mesh mesh = prox(2, i -> problem(2, squaredDistance(3), ball(2 * i - 1, 0)));
    assertThat(mesh.status(3000)).isIn(Status.CONVERGED, Status.ROUND_LIMIT);
  }

  @Test
  void aLinearObjectiveThatSlidesAlongAWallIsUnbounded() {
    Spec<Region> wall = Specs.set("halfspace", Coordinates.of(1, 2), 3);
    Mesh mesh = prox(3, i -> problem(2, Specs.term("linear", Coordinates.of(-1, -i)), wall));
    assertThat(mesh.status(2000)).isEqualTo(Status.UNBOUNDED);
  }

  @Test
  void demandBeyondCapacityIsExplained() {
    Mesh mesh =
        prox(3, i -> problem(1, Specs.generator(0.01, 5 + i, 0, 0, 100, Coordinates.of(101))));
    assertThat(mesh.run(2000).explanation()).contains("capacity");
  }

  @ParameterizedTest
  @EnumSource
  void separableClassesAreExplained(MetricKind kind) {
    RandomRows sample = RandomRows.of("logistic", 45, 3, 2);
    Arrays.setAll(
        sample.targets(), r -> Math.signum(sample.rows()[r][0] - sample.rows()[r][1] + 0.2));
    Verdict verdict = fit(kind, RandomRows.spec("logistic", 0, 0), sample).run(5000);
    assertThat(verdict.status()).isEqualTo(Status.UNBOUNDED);
    assertThat(verdict.explanation()).contains("separable", "l2");
    fit(kind, RandomRows.spec("logistic", 0, 1e-3), sample).solve();
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "poisson"})
  void aColumnThatSinglesOutOneOutcomeIsUnbounded(String loss) {
    RandomRows sample = RandomRows.of(loss, 90, 3, 3);
    for (int r = 0; r < 90; r++) {
      sample.rows()[r][2] = r % 4 == 0 && sample.targets()[r] <= 0 ? 1 : 0;
    }
    for (MetricKind kind : MetricKind.values()) {
      assertThat(fit(kind, RandomRows.spec(loss, 0, 0), sample).status(1500))
          .isEqualTo(Status.UNBOUNDED);
    }
  }

  @Test
  void countsThatAreAllZeroLeaveTheInterceptUnbounded() {
    RandomRows sample = new RandomRows(RandomRows.of("poisson", 9, 2, 4).rows(), new double[9]);
    assertThat(
            fit(MetricKind.FULL, RandomRows.spec("poisson", 0, 1), sample).run(100).explanation())
        .contains("intercept");
  }

  /** y ≥ 1 has to hold, and y ≥ 0.6 cannot go with y ≤ 0.5, although x is 1e8. */
  @ParameterizedTest
  @EnumSource
  void aSmallVariableIsCheckedBesideALargeOne(MetricKind kind) {
    Spec<Term> cost = Specs.term("linear", Coordinates.all(0.5));
    Spec<Region> large = Specs.set("box", Coordinates.of(1e8, 0.6), Coordinates.all(NO_BOUND));
    for (double upper : new double[] {NO_BOUND, 0.5}) {
      Spec<Region> small =
          Specs.set("box", Coordinates.of(0, upper > 1 ? 1 : 0), Coordinates.of(NO_BOUND, upper));
      Mesh mesh =
          new Mesh(
              Mesh.prox(kind), Mesh.TOLERANCE, 2, i -> problem(2, cost, i == 0 ? large : small));
      Verdict verdict = mesh.run(2000);
      if (upper < 1) {
        assertThat(verdict.status()).isEqualTo(Status.INFEASIBLE);
      } else if (verdict != null || kind == MetricKind.FULL) {
        assertThat(verdict.x()).containsExactly(1e8, 1);
      }
    }
  }

  @Test
  void aRoundLimitSaysWhatIsOffAndWhatToTry() {
    RandomRows raw = RandomRows.of("squared", 30, 2, 1).map((entry, j) -> entry * Math.pow(1e6, j));
    Mesh mesh = fit(MetricKind.SCALAR, RandomRows.spec("squared", 0, 0), raw);
    assertThat(mesh.run(100)).isNull();
    Method root = mesh.methods[mesh.methods.length / 2];
    assertThat(root.evaluate(root.x()).diagnosis()).contains("The slopes in x[", "metric: full");
  }
}
