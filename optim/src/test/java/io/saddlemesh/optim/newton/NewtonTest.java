package io.saddlemesh.optim.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.problem.SolverResult;
import io.saddlemesh.optim.sites.LocalSites;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NewtonTest {
  private static final double TOLERANCE = 1e-7;

  private static LocalSites sites(RandomRows rows, ModelSpec spec, boolean masked) {
    return new LocalSites(3, masked, agent -> rows.share(spec, agent, 3));
  }

  private static SolverResult fit(LocalSites agents) {
    return agents.run(sites -> Newton.fit(sites, TOLERANCE, UnaryOperator.identity()));
  }

  private static double gradientNorm(RandomRows rows, ModelSpec spec, double[] x) {
    ModelProblem pooled = rows.share(spec, 0, 1);
    double[] gradient = new double[x.length];
    pooled.subgradient(x, 0, gradient);
    return Vectors.norm(gradient);
  }

  @ParameterizedTest
  @CsvSource({"squared,false", "logistic,false", "logistic,true", "poisson,true", "huber,true"})
  void theGradientVanishesAtTheOptimum(String loss, boolean masked) {
    RandomRows rows = RandomRows.of(loss, 90, 4, 1).map((entry, j) -> entry + 20 * j);
    ModelSpec spec = RandomRows.spec(loss, 0, 0.5);
    SolverResult result = fit(sites(rows, spec, masked));
    assertThat(result.digits()).isEqualTo(7);
    assertThat(gradientNorm(rows, spec, result.x())).isLessThan(1e-3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneAlgorithmFitsTwiceWithOtherPenalties(boolean masked) {
    RandomRows rows = RandomRows.of("logistic", 90, 4, 2);
    List<SolverResult> both =
        sites(rows, RandomRows.spec("logistic", 0, 1), masked)
            .run(
                sites ->
                    List.of(
                        Newton.fit(sites, TOLERANCE, penalty -> penalty.with(0, 30)),
                        Newton.fit(sites, TOLERANCE, penalty -> penalty.with(4, 0))));
    assertThat(both.get(0).x())
        .containsExactly(fit(sites(rows, RandomRows.spec("logistic", 0, 30), masked)).x());
    assertThat(both.get(1).x())
        .containsExactly(fit(sites(rows, RandomRows.spec("logistic", 4, 0), masked)).x());
  }

  @Test
  void leastSquaresTakesTwoAllReduces() {
    LocalSites agents =
        sites(RandomRows.of("squared", 60, 3, 3), RandomRows.spec("squared", 0, 0), false);
    assertThat(fit(agents).isOptimal()).isTrue();
    assertThat(agents.allReduces).isEqualTo(2);
    assertThat(agents.sites.solvers()).singleElement().returns(1L, p -> p.iterations());
  }

  @Test
  void separableRowsAreUnbounded() {
    RandomRows random = RandomRows.of("logistic", 60, 2, 4);
    double[] classes =
        Arrays.stream(random.rows()).mapToDouble(row -> row[0] + row[1] > 0.1 ? 1 : -1).toArray();
    RandomRows rows = new RandomRows(random.rows(), classes);
    assertThat(fit(sites(rows, RandomRows.spec("logistic", 0, 0), true)).kind())
        .isEqualTo(SolverResult.Kind.UNBOUNDED);
  }

  @Test
  void aKinkedLossIsLeftToAnotherSolver() {
    LocalSites agents =
        sites(RandomRows.of("hinge", 30, 2, 5), RandomRows.spec("hinge", 0, 1), false);
    assertThat(fit(agents).hasGivenUp()).isTrue();
    assertThat(agents.allReduces).isOne();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void newtonCgAgreesWithNewtonWithinItsBound(boolean masked) {
    RandomRows rows = RandomRows.of("logistic", 120, 25, 6);
    ModelSpec spec = RandomRows.spec("logistic", 0, 2);
    SolverResult exact = fit(sites(rows, spec, false));
    SolverResult result = sites(rows, spec, masked).run(sites -> NewtonCg.fit(sites, TOLERANCE));
    ModelProblem pooled = rows.share(spec, 0, 1);
    assertThat(pooled.value(result.x()) - pooled.value(exact.x()))
        .isLessThanOrEqualTo(result.bound());
    assertThat(result.x()).containsExactly(exact.x(), within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"logistic,2,0", "logistic,2,1", "logistic,900,0", "squared,5,0", "poisson,3,0"})
  void newtonCgFindsTheZerosOfALassoWithinItsBound(String loss, double l1, double l2) {
    RandomRows rows = RandomRows.of(loss, 45, 60, 7).map((entry, j) -> entry + j % 3);
    ModelSpec spec = RandomRows.spec(loss, l1, l2);
    double[] exact = fit(sites(rows, spec, false)).x();
    ModelProblem pooled = rows.share(spec, 0, 1);
    for (double tolerance : new double[] {0.1, 1e-3, TOLERANCE}) {
      SolverResult result = sites(rows, spec, false).run(sites -> NewtonCg.fit(sites, tolerance));
      assertThat(result.relativeGap()).isLessThanOrEqualTo(tolerance);
      assertThat(pooled.value(result.x()) - pooled.value(exact))
          .isLessThanOrEqualTo(result.bound());
      for (int j = 0; tolerance == TOLERANCE && j < exact.length; j++) {
        assertThat(result.x()[j]).isCloseTo(exact[j], within(exact[j] == 0 ? 0 : 1e-3));
      }
    }
  }

  private static int digits(double[] x, double[] step) {
    NewtonIterate.Base base =
        new NewtonIterate.Base(x, 0, 1, 0, new NewtonStep(x, step, 0, 0, true));
    return new NewtonIterate(5, 1, base, 0, 0, 0).digits(x, new double[] {1, 1});
  }

  @Test
  void aLargeCoefficientThatStillMovesHasNoSettledDigits() {
    assertThat(digits(new double[] {1, 30}, new double[] {1e-9, 1})).isOne();
  }

  @Test
  void aCoefficientThatIsZeroButForRoundingCostsNoDigits() {
    assertThat(digits(new double[] {1, 3e-17}, new double[] {1e-9, -2e-17})).isEqualTo(7);
  }
}
