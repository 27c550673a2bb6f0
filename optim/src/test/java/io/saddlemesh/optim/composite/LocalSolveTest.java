package io.saddlemesh.optim.composite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.linalg.CentredMetric;
import io.saddlemesh.optim.linalg.DenseMetric;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.optim.term.Term;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalSolveTest {
  /**
   * Checks a step against its definition. A true minorant whose slope balances the rest of the
   * objective proves that x is optimal to within ε.
   */
  private static ProxStep solveAndCheck(
      RandomProblem p, LocalProblem problem, Metric w, double accuracy, String label) {
    double energy = p.force * p.length;
    double[] linear = p.vector(p.force);
    double[] centre = p.vector(p.length);
    if (problem instanceof ModelWithTerms) {
      // Its iterations are capped in each call, and the next call goes on from there.
      problem.prox(w, linear, centre, accuracy * energy / 10);
    }
    ProxStep step = problem.prox(w, linear, centre, accuracy * energy / 10);
    double[] x = step.x();
    double size =
        energy
            + w.squaredNorm(x)
            + w.squaredNorm(centre)
            + Math.abs(step.value())
            + Vectors.absDot(linear, x);
    double[] residual =
        Vectors.plus(Vectors.plus(step.slope(), 1, linear), 1, w.times(Vectors.minus(x, centre)));
    assertThat(step.epsilon() + Vectors.dot(residual, w.solve(residual)) / 2)
        .as(label)
        .isBetween(0.0, accuracy * size);
    assertThat(step.value())
        .as(label)
        .isCloseTo(problem.value(x), within(step.epsilon() + 1e-12 * size));
    for (double reach : new double[] {0, 1e-4, 1}) {
      double[] y = Vectors.plus(x, 1, p.vector(reach * p.length));
      problem.project(y);
      double minorant =
          step.value() + Vectors.dot(step.slope(), Vectors.minus(y, x)) - step.epsilon();
      assertThat(problem.value(y)).as(label).isGreaterThan(minorant - 1e-10 * size);
      assertThat(reach > 0 || Vectors.distance(x, y) < 1e-11 * (p.length + Vectors.norm(x)))
          .as(label)
          .isTrue();
    }
    return step;
  }

  private static void solveThrice(
      RandomProblem p, LocalProblem problem, double multiple, double accuracy, int seed) {
    Metric w = p.metric(multiple);
    for (int round = 0; round < 3; round++) {
      solveAndCheck(p, problem, w, accuracy, "seed " + seed + ", round " + round);
    }
  }

  private static LocalProblem model(RandomProblem p, String loss, double l1) {
    int rows = 3 * p.dimension;
    double[] values = p.random.doubles((long) rows * p.dimension).toArray();
    double[] targets =
        p.random
            .doubles(rows)
            .map(u -> RandomRows.loss(loss).hasTwoClasses() ? Math.signum(u - 0.5) : u)
            .toArray();
    Coordinates lower = Coordinates.all(Double.NEGATIVE_INFINITY);
    Coordinates upper = Coordinates.all(Double.POSITIVE_INFINITY);
    DesignMatrix examples = new DesignMatrix(p.dimension, targets, values, new int[0], new int[0]);
    return ModelProblem.of(Specs.model(loss, 0.5, 1, l1, 0, lower, upper, false), examples, 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1, 1e6})
  void anyMixOfTermsAndSetsIsSolvedToRounding(double multiple) {
    for (int seed = 0; seed < 400; seed++) {
      RandomProblem p = new RandomProblem(seed);
      solveThrice(p, p.build(), multiple, 1e-11, seed);
    }
  }

  @Test
  void blackBoxesAreSolvedThroughTheirCuts() {
    for (int seed = 0; seed < 60; seed++) {
      RandomProblem p = new RandomProblem(seed);
      p.terms.add(RandomProblem.hidden(p.maxAffine(), p.dimension));
      p.terms.add(RandomProblem.hidden(p.term(seed % RandomProblem.TERM_KINDS), p.dimension));
      solveThrice(p, p.build(), 10, 1e-8, seed);
    }
  }

  @Test
  void aUsersSetIsSolvedThroughItsCuts() {
    for (int seed = 0; seed < 40; seed++) {
      RandomProblem p = new RandomProblem(seed);
      Spec<Region> ball = RandomProblem.hiddenSet(p.ball(), p.dimension);
      solveThrice(p, LocalProblems.of(p.dimension, p.terms, List.of(ball), null), 1, 1e-7, seed);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "logistic", "absolute"})
  void aModelIsOneMorePiece(String loss) {
    for (int seed = 0; seed < 25; seed++) {
      RandomProblem p = new RandomProblem(seed, 1, 1);
      solveThrice(
          p, LocalProblems.of(p.dimension, p.terms, p.sets, model(p, loss, 0.1)), 3, 1e-7, seed);
    }
  }

  @Test
  void aModelKeepsItsZerosInsideAFurtherSet() {
    RandomProblem p = new RandomProblem(4, 1, 1);
    List<Spec<Region>> ball =
        List.of(Specs.set("ball", Coordinates.all(0.1), 0.1 * Math.sqrt(p.dimension) + 0.1));
    LocalProblem problem = LocalProblems.of(p.dimension, List.of(), ball, model(p, "squared", 100));
    double[] x = solveAndCheck(p, problem, p.metric(1), 1e-9, "lasso").x();
    assertThat(Vectors.l1Norm(x)).isZero();
  }

  @Test
  void zerosBoundsAndCentersAreExact() {
    Metric w = new DenseMetric(new double[][] {{2, 0.3, 0.1}, {0.3, 1, 0.2}, {0.1, 0.2, 3}});
    double[] centre = {5, 0.1, -4};
    Spec<Region> box = Specs.set("box", Coordinates.all(-9), Coordinates.all(0.7));
    double[] x =
        LocalProblems.of(
                3, List.of(Specs.term("l1", 1)), List.of(box, Specs.set("l1-ball", 3)), null)
            .prox(w, new double[3], centre, 0)
            .x();
    assertThat(x[0]).isEqualTo(0.7);
    assertThat(x[1]).isZero();
    assertThat(x[2]).isCloseTo(-2.3, within(1e-14));
    Spec<Term> heavy = Specs.term("distance", Coordinates.of(0.1, 0, -0.3), 100);
    assertThat(
            LocalProblems.of(3, List.of(heavy), List.of(box), null)
                .prox(w, new double[3], centre, 0)
                .x())
        .containsExactly(0.1, 0, -0.3);
  }

  @Test
  void aWideSeparableProblemNeedsOnePassAndNoMatrix() {
    int d = 200_000;
    List<Spec<Term>> terms =
        List.of(Specs.term("squared-distance", Coordinates.all(4), 1), Specs.term("l1", 1));
    LocalProblem problem =
        LocalProblems.of(
            d, terms, List.of(Specs.set("box", Coordinates.all(0), Coordinates.all(9))), null);
    double[] x = problem.prox(Metric.scalar(d, 1), new double[d], new double[d], 0).x();
    assertThat(Vectors.distance(x, Vectors.filled(d, 1.5))).isZero();
    assertThat(problem.work()).isEqualTo(1);
  }

  @Test
  void aWideModelsMetricIsNotMadeDense() {
    int d = 20_000;
    double[] mean = Vectors.filled(d, 0.5);
    mean[d - 1] = 0;
    Metric w = new CentredMetric(mean, Metric.scalar(d, 2));
    LocalProblem problem = LocalProblems.of(d, List.of(), List.of(Specs.set("simplex", 1)), null);
    double[] centre = new Random(1).doubles(d).toArray();
    problem.prox(w, new double[d], centre, 0);
    ProxStep step = problem.prox(w, new double[d], centre, 0);
    double[] residual = Vectors.plus(step.slope(), 1, w.times(Vectors.minus(step.x(), centre)));
    assertThat(Vectors.norm(residual)).isLessThan(1e-9 * Vectors.norm(step.slope()));
    assertThat(Vectors.l1Norm(step.x())).isCloseTo(1, within(1e-12));
  }

  @Test
  void aRestoredProblemGoesOnWithTheSameBits() {
    for (int seed = 0; seed < 40; seed++) {
      RandomProblem p = new RandomProblem(seed, 1, 1);
      LocalProblem first = everything(seed);
      Metric w = p.metric(1);
      double[] g = new double[p.dimension];
      first.prox(w, p.vector(1), p.vector(1), 1e-3);
      first.subgradient(p.vector(1), 1e-2, g);
      LocalProblem second = everything(seed);
      second.restore(new StateReader(saved(first)));
      first.value(p.vector(1));
      first.project(p.vector(9));
      double[] centre = p.vector(1);
      assertThat(second.prox(w, g, centre, 1e-4))
          .as("seed %d", seed)
          .usingRecursiveComparison()
          .isEqualTo(first.prox(w, g, centre, 1e-4));
      assertThat(saved(second)).as("seed %d", seed).isEqualTo(saved(first));
    }
  }

  private static LocalProblem everything(int seed) {
    RandomProblem p = new RandomProblem(seed, 1, 1);
    if (seed % 2 == 0) {
      p.terms.add(Specs.ramped(p.generator(), 0.2));
    }
    if (seed % 5 == 0) {
      p.sets.add(RandomProblem.hiddenSet(p.ball(), p.dimension));
    }
    return LocalProblems.of(
        p.dimension, p.terms, p.sets, seed % 3 == 0 ? model(p, "squared", 0.1) : null);
  }

  private static byte[] saved(LocalProblem problem) {
    StateWriter out = new StateWriter();
    problem.save(out);
    return out.toBytes();
  }
}
