package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.config.Coordinates;
import io.saddlemesh.config.Kind;
import io.saddlemesh.config.Spec;
import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.optim.term.Term;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The textbook methods against their formulas and against prox, and their checkpoints. */
class TextbookMethodsTest {
  private static MethodSpec spec(Kind<MethodSpec.Traits> kind, double step) {
    return new MethodSpec(kind.defaults().with(MethodSpec.STEP, new Schedule(step, 0)));
  }

  /** Agent i has ½(x − 3i)², and if it is composite also |x| and x ≤ 2.5. */
  private static LocalProblem near(int i, boolean composite) {
    Spec<Term> square = Specs.term("squared-distance", Coordinates.all(3 * i), 1);
    return composite
        ? LocalProblems.of(
            1,
            List.of(square, Specs.term("l1", 1)),
            List.of(Specs.set("box", Coordinates.all(-9), Coordinates.all(2.5))),
            null)
        : LocalProblems.of(1, List.of(square), List.of(), null);
  }

  private static void assertRounds(Mesh mesh, double[]... expected) {
    for (double[] round : expected) {
      mesh.round();
      assertThat(Arrays.stream(mesh.methods).mapToDouble(method -> method.x()[0]).toArray())
          .containsExactly(round, within(1e-12));
    }
  }

  /** On a path of three, W has 1/3 on each edge. */
  @Test
  void theFirstRoundsFollowTheFormulas() {
    MethodSpec exact =
        new MethodSpec(
            spec(MethodSpec.SUBGRADIENT, 0.5).spec().with(MethodSpec.EPSILON, new Schedule(0, 0)));
    assertRounds(
        new Mesh(exact, 0, 3, i -> near(i, false)),
        new double[] {0, 1.5, 3},
        new double[] {0.25, 2.25, 4.25});
    assertRounds(
        new Mesh(spec(MethodSpec.GRADIENT_TRACKING, 0.5), 0, 3, i -> near(i, false)),
        new double[] {0, 1.5, 3},
        new double[] {1, 2.25, 3.5});
    assertRounds(
        new Mesh(spec(MethodSpec.PG_EXTRA, 0.5), 0, 3, i -> near(i, true)),
        new double[] {0, 1, 2.5},
        new double[] {0, 5.0 / 3, 2.5});
  }

  private static void assertAgreesWithProx(MethodSpec spec, IntFunction<LocalProblem> maker) {
    double[] optimum = new Mesh(Mesh.PROX, 1e-10, 3, maker).solve();
    Mesh mesh = new Mesh(spec, 0, 3, maker);
    mesh.run(1_500);
    for (Method method : mesh.methods) {
      assertThat(method.x()).containsExactly(optimum, within(1e-5));
    }
  }

  @Test
  void gradientTrackingFitsASmoothModel() {
    RandomRows rows = RandomRows.of("logistic", 24, 3, 1);
    assertAgreesWithProx(
        spec(MethodSpec.GRADIENT_TRACKING, 0.03),
        i -> rows.share(RandomRows.spec("logistic", 0, 1), i, 3));
  }

  @ParameterizedTest
  @CsvSource({"logistic,false", "logistic,true", "hinge,false"})
  void pgExtraSplitsAModelWithPenaltiesBoundsTermsAndSets(String loss, boolean withTerms) {
    RandomRows rows = RandomRows.of(loss, 24, 3, 1);
    ModelSpec model = RandomRows.spec(loss, 0.5, 1, 0.6, true);
    IntFunction<LocalProblem> maker =
        i ->
            LocalProblems.of(
                4,
                withTerms
                    ? List.of(
                        Specs.term("squared-distance", Coordinates.all(i), 1),
                        Specs.term("l1", 0.2))
                    : List.of(),
                withTerms ? List.of(Specs.set("ball", Coordinates.all(0), 0.7)) : List.of(),
                rows.share(model, i, 3));
    assertAgreesWithProx(spec(MethodSpec.PG_EXTRA, 0.05), maker);
    ResumeTest.assertResumes(spec(MethodSpec.PG_EXTRA, 0.05), 0, maker);
  }

  @Test
  void pgExtraReportsEachGeneratorsPower() {
    IntFunction<LocalProblem> maker =
        i ->
            LocalProblems.of(
                1, List.of(Specs.generator(0.5, i, 0, 0, 10, Coordinates.all(4))), List.of(), null);
    Mesh mesh = new Mesh(spec(MethodSpec.PG_EXTRA, 0.3), 0, 3, maker);
    mesh.run(500);
    for (int i = 0; i < 3; i++) {
      assertThat(mesh.methods[i].evaluate(new double[] {5}).outputs().get("power")[0])
          .isCloseTo(5 - i, within(1e-9));
    }
    ResumeTest.assertResumes(spec(MethodSpec.PG_EXTRA, 0.3), 0, maker);
  }

  @Test
  void everyFirstOrderMethodResumesOverPoorLinks() {
    for (Kind<MethodSpec.Traits> kind : MethodSpec.KINDS.all()) {
      if (!kind.equals(MethodSpec.PROX)) {
        boolean composite = !kind.equals(MethodSpec.GRADIENT_TRACKING);
        assertThat(
                ResumeTest.assertResumes(
                    spec(kind, 0.05), 0, new SimulatedLinks(0.4, 3, 7), i -> near(i, composite)))
            .isNull();
      }
    }
  }
}
