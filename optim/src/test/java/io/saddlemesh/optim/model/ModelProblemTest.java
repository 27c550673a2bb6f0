package io.saddlemesh.optim.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.optim.linalg.CentredMetric;
import io.saddlemesh.optim.linalg.DenseMetric;
import io.saddlemesh.optim.linalg.DiagonalMetric;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.linalg.Moments;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.CentredRows;
import io.saddlemesh.optim.problem.ProxStep;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ModelProblemTest {
  private static final int FEATURES = 4;
  private final Random random = new Random(2);

  private double[] vector(int length, double size) {
    return random.doubles(length, -size, size).toArray();
  }

  private ModelProblem problem(String loss, int trial) {
    double bound = trial % 3 == 0 ? 0.3 : Double.POSITIVE_INFINITY;
    ModelSpec spec =
        RandomRows.spec(loss, 2 * random.nextInt(2), random.nextInt(2), bound, trial % 5 > 0);
    RandomRows sample =
        RandomRows.of(loss, 20, FEATURES, trial).map((entry, j) -> j == 1 ? entry + 2 : entry);
    return ModelProblem.of(spec, sample.examples(0, random.nextInt(20), random.nextBoolean()), 2);
  }

  private Metric metric(ModelProblem problem) {
    int d = problem.dimension();
    boolean centred = d > FEATURES && random.nextBoolean();
    double[] u = vector(d, 2);
    u[d - 1] = centred ? 0 : u[d - 1];
    double[] weights = random.doubles(d, 2, 20).toArray();
    double[][] matrix = new double[d][];
    for (int i = 0; i < d; i++) {
      matrix[i] = Vectors.times(u[i], u);
      matrix[i][i] += weights[i];
    }
    Metric inner = random.nextBoolean() ? new DenseMetric(matrix) : new DiagonalMetric(weights);
    return (centred ? new CentredMetric(u, inner) : inner).scaled(1.5);
  }

  private void assertIsCut(ModelProblem problem, ProxStep cut) {
    for (int probe = 0; probe < 30; probe++) {
      double[] y = Vectors.plus(cut.x(), Math.pow(0.1, probe % 4), vector(cut.x().length, 2));
      problem.project(y);
      double below = cut.value() + Vectors.dot(cut.slope(), Vectors.minus(y, cut.x()));
      assertThat(problem.value(y)).isGreaterThan(below - cut.epsilon() - 1e-9);
    }
  }

  @ParameterizedTest
  @MethodSource(RandomRows.LOSSES)
  void aLocalSolveIsCertifiedWhateverItsBudget(String loss) {
    for (int trial = 0; trial < 30; trial++) {
      ModelProblem problem = problem(loss, trial);
      Metric w = metric(problem);
      double[] linear = vector(problem.dimension(), 3);
      double[] centre = vector(problem.dimension(), 1);
      for (double budget : new double[] {Double.POSITIVE_INFINITY, 1e-2, 1e-9}) {
        ProxStep step = problem.prox(w, linear, centre, budget);
        // A call does a bounded amount of work, and the next one carries on from there.
        for (int again = 0; again < 20 && step.epsilon() > budget; again++) {
          assertIsCut(problem, step);
          step = problem.prox(w, linear, centre, budget);
        }
        double[] projected = step.x().clone();
        problem.project(projected);
        double[] springs = Vectors.plus(linear, 1, w.times(Vectors.minus(step.x(), centre)));

        assertThat(step.epsilon()).isBetween(0.0, budget);
        assertThat(projected).isEqualTo(step.x());
        assertThat(step.value()).isCloseTo(problem.value(step.x()), within(1e-9));
        assertThat(Vectors.norm(Vectors.plus(step.slope(), 1, springs))).isLessThan(1e-9);
        assertIsCut(problem, step);
      }
    }
  }

  @ParameterizedTest
  @MethodSource(RandomRows.LOSSES)
  void subgradientsAreExact(String loss) {
    for (int trial = 0; trial < 20; trial++) {
      ModelProblem problem = problem(loss, trial);
      double[] x = vector(problem.dimension(), 1);
      double[] g = new double[x.length];
      assertThat(problem.subgradient(x, 1, g)).isZero();
      assertIsCut(problem, new ProxStep(x, problem.value(x), g, 0));
    }
  }

  @Test
  void momentsOfShardsAddUpToThoseOfAllRows() {
    RandomRows sample =
        RandomRows.of("squared", 150, 6, 3).map((entry, j) -> j == 2 ? entry + 1e9 : entry);
    double[] weights = random.doubles(150).toArray();
    Moments all = CentredRows.of(sample.examples(0, 150, false), true).moments(weights, true);
    Moments first = CentredRows.of(sample.examples(0, 70, true), true).moments(weights, true);
    Moments second =
        CentredRows.of(sample.examples(70, 150, false), true)
            .moments(Arrays.copyOfRange(weights, 70, 150), true);

    assertThat(first.plus(second).scatter()).containsExactly(all.scatter(), within(1e-10));
    assertThat(first.plus(second).mean()).containsExactly(all.mean(), within(1e-6));
  }
}
