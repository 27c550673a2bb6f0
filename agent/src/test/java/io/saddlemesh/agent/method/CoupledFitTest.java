package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.optim.model.rows.RowDetails;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The multinomial and Cox losses, and case weights, under every metric and across restarts. */
class CoupledFitTest {
  private static final int ROWS = 60;
  private static final int AGENTS = 3;
  private static final double[] NONE = {};

  /** Three classes, or times with many ties. Every fifth time is censored. */
  private static RandomRows sample(String loss, int features) {
    RandomRows sample = RandomRows.of("squared", ROWS, features, 1);
    double[] z = sample.targets();
    Arrays.setAll(
        z,
        r ->
            loss.equals("cox")
                ? Math.rint(3 * Math.exp(z[r] / 2))
                : z[r] < -0.3 ? 0 : z[r] < 0.9 ? 1 : 2);
    return sample;
  }

  private static ModelSpec spec(String loss, double l1, double l2, double bound) {
    return RandomRows.spec(loss, l1, l2, bound, !loss.equals("cox"));
  }

  private static ModelProblem share(
      ModelSpec spec, RandomRows sample, int agent, boolean baseline) {
    int count = ROWS / AGENTS;
    DesignMatrix rows = sample.examples(agent * count, (agent + 1) * count, agent == 1);
    double[] weights = IntStream.range(0, count).mapToDouble(r -> 0.5 + r % 3).toArray();
    double[] events = IntStream.range(0, count).mapToDouble(r -> r % 5 == 0 ? 0 : 1).toArray();
    RowDetails details =
        spec.name().equals("cox")
            ? new RowDetails(weights, NONE, events, 1, false, 0)
            : new RowDetails(weights, NONE, NONE, baseline ? 2 : 3, baseline, 0);
    return ModelProblem.of(spec, rows.with(details), AGENTS);
  }

  private static Mesh mesh(MetricKind kind, IntFunction<LocalProblem> maker) {
    return new Mesh(Mesh.prox(kind), Mesh.TOLERANCE, AGENTS, maker);
  }

  private static void assertReaches(double optimum, Mesh mesh) {
    assertThat(mesh.value(mesh.solve())).isCloseTo(optimum, within(2e-7 * Math.abs(optimum)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"multinomial", "cox"})
  void everyMetricReachesNewtonsOptimum(String loss) {
    RandomRows sample = sample(loss, 3);
    double open = Double.POSITIVE_INFINITY;
    for (ModelSpec spec :
        List.of(spec(loss, 0, 0, open), spec(loss, 2, 0, 0.5), spec(loss, 0, 2, open))) {
      IntFunction<LocalProblem> maker = i -> share(spec, sample, i, spec.l2() == 0);
      Mesh newton = mesh(MetricKind.FULL, maker);
      double optimum = newton.value(newton.solve());
      assertThat(newton.rounds).isLessThan(40);
      assertThat(newton.methods[0].verdict().digits()).isEqualTo(7);
      assertReaches(optimum, mesh(MetricKind.DIAGONAL, maker));
      assertReaches(optimum, mesh(MetricKind.SCALAR, maker));
    }
  }

  @Test
  void aWideModelIsSolvedWithoutAMatrix() {
    RandomRows sample = sample("multinomial", 52);
    IntFunction<LocalProblem> maker = i -> share(spec("multinomial", 1, 5, 0.2), sample, i, true);
    Mesh newton = mesh(MetricKind.FULL, maker);

    assertReaches(newton.value(newton.solve()), mesh(MetricKind.DIAGONAL, maker));
  }

  /** The column marks some rows that are censored, or some that are not of the first class. */
  @ParameterizedTest
  @ValueSource(strings = {"multinomial", "cox"})
  void aColumnThatSeparatesSomeRowsLeavesNoMinimum(String loss) {
    RandomRows sample = sample(loss, 3);
    for (int r = 0; r < ROWS; r++) {
      sample.rows()[r][1] = r % 5 == 0 && sample.targets()[r] > 0 ? 1 : 0;
    }
    for (MetricKind kind : MetricKind.values()) {
      Mesh mesh =
          mesh(kind, i -> share(spec(loss, 0, 0, Double.POSITIVE_INFINITY), sample, i, true));
      assertThat(mesh.status(2000)).as("%s", kind).isEqualTo(Status.UNBOUNDED);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"multinomial", "cox"})
  void restartsChangeNoBitOfTheStandardErrors(String loss) {
    RandomRows sample = sample(loss, 3);
    ModelSpec spec =
        new ModelSpec(
            spec(loss, 0, 1, 9).spec().with(ModelSpec.INFERENCE, ModelSpec.Errors.ROBUST));
    for (MetricKind kind : List.of(MetricKind.DIAGONAL, MetricKind.FULL)) {
      Verdict verdict =
          ResumeTest.assertResumes(Mesh.prox(kind), 1e-9, i -> share(spec, sample, i, true));
      assertThat(verdict.inference() != null)
          .as("pools a Hessian")
          .isEqualTo(kind == MetricKind.FULL);
    }
  }

  /** An offset of a row's first feature takes 1 from that coefficient, and leaves the optimum. */
  @ParameterizedTest
  @MethodSource(RandomRows.LOSSES)
  void weightsCountAsRepeatedRowsAndOffsetsAsKnownTerms(String loss) {
    RandomRows sample = RandomRows.of(loss, ROWS, 3, 2);
    int[] repeats =
        IntStream.range(0, ROWS)
            .flatMap(r -> IntStream.rangeClosed(0, r % 3).map(k -> r))
            .toArray();
    RandomRows repeated =
        new RandomRows(
            Arrays.stream(repeats).mapToObj(r -> sample.rows()[r]).toArray(double[][]::new),
            Arrays.stream(repeats).mapToDouble(r -> sample.targets()[r]).toArray());
    ModelSpec spec = RandomRows.spec(loss, 0, 0);
    Mesh plain = mesh(MetricKind.FULL, i -> repeated.share(spec, i, AGENTS));
    double optimum = plain.value(plain.solve());

    IntFunction<LocalProblem> weighted =
        i -> {
          int from = i * ROWS / AGENTS;
          int to = (i + 1) * ROWS / AGENTS;
          double[] weights = IntStream.range(from, to).mapToDouble(r -> 1 + r % 3).toArray();
          double[] offsets =
              IntStream.range(from, to).mapToDouble(r -> sample.rows()[r][0]).toArray();
          RowDetails details = new RowDetails(weights, offsets, NONE, 1, false, 0);
          return ModelProblem.of(spec, sample.examples(from, to, i == 1).with(details), AGENTS);
        };
    assertReaches(optimum, mesh(MetricKind.FULL, weighted));
    assertReaches(optimum, mesh(MetricKind.DIAGONAL, weighted));
  }
}
