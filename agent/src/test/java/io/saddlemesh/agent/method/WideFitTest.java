package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlemesh.agent.tree.Payload;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.set.Region;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Wide models, made by adding empty columns to narrow ones whose optimum the full metric finds. */
class WideFitTest {
  private static final int WIDTH = 2_001;
  private static final List<String> LOSSES = List.of("squared", "logistic", "poisson", "gamma");

  private static IntFunction<LocalProblem> widened(RandomRows sample, ModelSpec spec, int agents) {
    return i -> {
      int rows = sample.rows().length;
      DesignMatrix own = sample.examples(rows * i / agents, rows * (i + 1) / agents, true);
      return ModelProblem.of(
          spec,
          new DesignMatrix(WIDTH, own.targets(), own.values(), own.starts(), own.columns()),
          agents);
    };
  }

  /** F about the first row, since an offset would cost it more digits than the bound has. */
  private static double centredValue(RandomRows sample, ModelSpec spec, double[] x) {
    ModelProblem pooled = sample.share(spec, 0, 1);
    ModelProblem centred = spec.intercept() ? pooled.centredOn(sample.rows()[0]) : pooled;
    return centred.value(centred.shift().centred(x));
  }

  private static boolean isInAdmm(Mesh mesh) {
    return mesh.methods[0].contents(0).stream()
        .anyMatch(payload -> payload.equals(Payload.clear("x", mesh.problems[0].dimension())));
  }

  /** -Dseeds=N tries more. */
  @Test
  void theBoundAndTheDigitsHoldWhateverTheColumnsScalesAndOffsets() {
    int seeds = Integer.getInteger("seeds", 32);
    int answered = 0;
    for (int seed = 0; seed < seeds; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      String loss = LOSSES.get(seed % LOSSES.size());
      boolean intercept = random.nextBoolean();
      double[] scales = random.doubles(12, -2, 3).map(power -> Math.pow(10, power)).toArray();
      double offset = intercept ? Math.pow(10, random.nextInt(7)) : 0;
      RandomRows sample =
          RandomRows.of(loss, random.nextInt(30, 90), 12, seed)
              .sortedByTarget()
              .map((entry, j) -> (entry + (j == 0 ? offset : 0)) * scales[(int) j]);
      ModelSpec spec =
          RandomRows.spec(
              loss, 0, Math.pow(10, random.nextInt(-2, 3)), Double.POSITIVE_INFINITY, intercept);
      Mesh narrow = new Mesh(Mesh.prox(MetricKind.FULL), 1e-10, 1, i -> sample.share(spec, 0, 1));
      double[] best = narrow.solve();
      int agents = random.nextInt(2, 5);
      Mesh wide = new Mesh(Mesh.PROX, Mesh.TOLERANCE, agents, widened(sample, spec, agents));
      while (wide.methods[0].verdict() == null && !isInAdmm(wide)) {
        wide.round();
      }
      Verdict verdict = wide.run(wide.rounds);
      if (verdict != null) {
        answered++;
        double[] found = Arrays.copyOf(verdict.x(), best.length);
        System.arraycopy(verdict.x(), WIDTH, found, 12, intercept ? 1 : 0);
        double optimum = centredValue(sample, spec, best);
        assertThat(verdict.bound())
            .as("seed %d", seed)
            .isBetween(
                centredValue(sample, spec, found) - optimum,
                1.01 * Mesh.TOLERANCE * Math.abs(optimum));
        double[] w = Arrays.copyOf(best, 12);
        assertThat(Vectors.distance(w, verdict.x()))
            .as("seed %d", seed)
            .isLessThan(Vectors.norm(w) * Math.pow(10, -verdict.digits()));
      }
    }
    System.out.println(answered + " of " + seeds + " wide fits needed no ADMM");
    assertThat(answered).isGreaterThan(seeds * 2 / 3);
  }

  @Test
  void theFitHasTwoMoreDigitsThanItClaims() {
    int columns = 200;
    RandomRows sample = RandomRows.of("logistic", 150, columns, 1);
    ModelSpec spec = RandomRows.spec("logistic", 0, 10);
    double[] best =
        new Mesh(Mesh.prox(MetricKind.FULL), 1e-10, 1, i -> sample.share(spec, 0, 1)).solve();
    Mesh wide = new Mesh(Mesh.PROX, Mesh.TOLERANCE, 3, widened(sample, spec, 3));
    Verdict verdict = wide.run(3_000);
    assertThat(isInAdmm(wide)).isFalse();
    assertThat(verdict.digits()).isEqualTo(3);
    double[] w = Arrays.copyOf(best, columns);
    assertThat(Vectors.distance(w, verdict.x())).isLessThan(1e-5 * Vectors.norm(w));
  }

  @Test
  void aFitResumesFromAnyRound() {
    RandomRows sample = RandomRows.of("logistic", 24, 3, 1);
    Verdict verdict =
        ResumeTest.assertResumes(
            Mesh.PROX, 1e-7, widened(sample, RandomRows.spec("logistic", 0, 1), 3));
    assertThat(verdict.status()).isEqualTo(Status.CONVERGED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "logistic", "poisson", "gamma"})
  void aTimeStampIsCentredAndCostsNeitherTheBoundNorTheDigits(String loss) {
    RandomRows sample =
        RandomRows.of(loss, 60, 3, 1).map((entry, j) -> j == 0 ? 1.7e9 + 1e5 * entry : entry);
    ModelSpec spec = RandomRows.spec(loss, 0, 1e-3);
    double[] best =
        new Mesh(Mesh.prox(MetricKind.FULL), 1e-10, 1, i -> sample.share(spec, 0, 1)).solve();
    Verdict verdict = ResumeTest.assertResumes(Mesh.PROX, 1e-7, widened(sample, spec, 3));
    assertThat(verdict.bound()).isFinite();
    assertThat(verdict.digits()).isEqualTo(3);
    for (int j = 0; j < 3; j++) {
      assertThat(verdict.x()[j]).isCloseTo(best[j], withinPercentage(0.01));
    }
    assertThat(verdict.x()[WIDTH]).isCloseTo(best[3], withinPercentage(0.01));
  }

  /** All three levels of a factor beside the intercept leave F flat but for the penalty. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 1e-12})
  void admmClaimsNoDigitsThatAWeakPenaltyLeavesOpen(double tolerance) {
    RandomRows sample = RandomRows.of("squared", 60, 3, 1);
    for (double[] row : sample.rows()) {
      int level = row[0] > 1 ? 0 : row[0] > 0.3 ? 1 : 2;
      Arrays.setAll(row, j -> j == level ? 1 : 0);
    }
    ModelSpec spec = RandomRows.spec("squared", 0, 1e-7);
    Verdict verdict =
        new Mesh(Mesh.prox(MetricKind.DIAGONAL), tolerance, 3, i -> sample.share(spec, i, 3))
            .run(20_000);
    // At the optimum the coefficients add up to 0.
    double[] w = Arrays.copyOf(verdict.x(), 3);
    double error = Math.abs(Arrays.stream(w).sum()) / Vectors.l1Norm(w);
    assertThat(verdict.digits())
        .isLessThanOrEqualTo((int) Math.max(Caveats.LEAST_DIGITS, -Math.log10(error)));
  }

  @Test
  void admmTakesOverIfAnAgentHasASet() {
    RandomRows sample = RandomRows.of("squared", 24, 3, 1);
    IntFunction<LocalProblem> models = widened(sample, RandomRows.spec("squared", 0, 1), 3);
    Spec<Region> box = Specs.set("box", Coordinates.all(-0.01), Coordinates.all(0.01));
    Mesh mesh =
        new Mesh(
            Mesh.PROX,
            1e-4,
            3,
            i ->
                i < 2
                    ? models.apply(i)
                    : LocalProblems.of(WIDTH + 1, List.of(), List.of(box), models.apply(i)));
    mesh.run(1);
    mesh.restart();
    mesh.run(5);
    mesh.restart();
    assertThat(isInAdmm(mesh)).isTrue();
    assertThat(Vectors.abs(mesh.solve())[0]).isCloseTo(0.01, within(1e-5));
  }

  @Test
  void oneClassAloneHasNoOptimum() {
    RandomRows sample = RandomRows.of("logistic", 24, 3, 1);
    Arrays.fill(sample.targets(), 1);
    Mesh mesh =
        new Mesh(
            Mesh.PROX, Mesh.TOLERANCE, 2, widened(sample, RandomRows.spec("logistic", 0, 1), 2));
    assertThat(mesh.status(3_000)).isEqualTo(Status.UNBOUNDED);
  }
}
