package io.saddlemesh.agent.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlemesh.optim.composite.LocalProblems;
import io.saddlemesh.optim.composite.Specs;
import io.saddlemesh.optim.model.ModelProblem;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.RowDetails;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.Schedule;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.protocol.result.Verdict;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A column that is a huge offset plus a site's number is judged by the fit without the offset. */
class ColumnOffsetTest {
  /** Where each site's rows start. One site has none, and one has a single row. */
  private static final int[] STARTS = {0, 20, 20, 40, 41, 60};

  private static final int SITES = STARTS.length - 1;
  private static final double OPEN = Double.POSITIVE_INFINITY;
  private static final double[] NONE = {};

  /** The second of two columns is the offset plus the site's number times a step. */
  private static RandomRows sample(String loss, double offset, double step) {
    boolean classes = loss.equals("multinomial");
    RandomRows sample = RandomRows.of(classes ? "squared" : loss, STARTS[SITES], 2, 3);
    for (int site = 0; site < SITES; site++) {
      for (int r = STARTS[site]; r < STARTS[site + 1]; r++) {
        sample.rows()[r][1] = offset + step * site;
        double y = sample.targets()[r];
        sample.targets()[r] = !classes ? y : y < -0.3 ? 0 : y < 0.9 ? 1 : 2;
      }
    }
    return sample;
  }

  private static IntFunction<LocalProblem> sites(ModelSpec spec, RandomRows sample) {
    RowDetails details =
        spec.name().equals("multinomial")
            ? new RowDetails(NONE, NONE, NONE, 2, true, 0)
            : RowDetails.NONE;
    return i ->
        ModelProblem.of(
            spec, sample.examples(STARTS[i], STARTS[i + 1], i == 2).with(details), SITES);
  }

  private static Mesh mesh(MetricKind kind, Privacy privacy, IntFunction<LocalProblem> sites) {
    return new Mesh(Mesh.prox(kind), Mesh.TOLERANCE, privacy, SITES, sites);
  }

  private static Mesh mesh(ModelSpec spec, RandomRows sample) {
    return mesh(MetricKind.FULL, Privacy.PLAIN, sites(spec, sample));
  }

  /** The point that predicts exactly the same from rows without the offset. */
  private static double[] withoutOffset(double[] x, double offset) {
    double[] moved = x.clone();
    for (int at = 0; at < x.length; at += 3) {
      BigDecimal term = new BigDecimal(offset).multiply(new BigDecimal(x[at + 1]));
      moved[at + 2] = term.add(new BigDecimal(x[at + 2])).doubleValue();
    }
    return moved;
  }

  private static void assertFits(
      ModelSpec spec, double offset, double step, MetricKind kind, Privacy privacy) {
    Mesh reference = mesh(spec, sample(spec.name(), 0, step));
    double optimum = reference.value(reference.solve());
    Mesh mesh = mesh(kind, privacy, sites(spec, sample(spec.name(), offset, step)));
    double[] x = mesh.solve();
    double value = reference.value(withoutOffset(x, offset));

    assertThat(value).isCloseTo(optimum, within(Mesh.TOLERANCE * Math.abs(optimum)));
    assertThat(Arrays.stream(mesh.methods).mapToDouble(m -> m.evaluate(x).objective()).sum())
        .isCloseTo(value, within(Mesh.TOLERANCE * Math.abs(optimum)));
    if (kind == MetricKind.FULL) {
      assertThat(mesh.methods[0].verdict().bound()).isGreaterThanOrEqualTo(value - optimum);
    }
  }

  @ParameterizedTest
  @MethodSource(RandomRows.LOSSES)
  @ValueSource(strings = "multinomial")
  void everyLossReachesTheOptimum(String loss) {
    ModelSpec spec = RandomRows.spec(loss, 0, 0);
    assertFits(spec, 202401011201.0, 1, MetricKind.FULL, Privacy.PLAIN);
    assertFits(RandomRows.spec(loss, 0.1, 1), 1e14, 1, MetricKind.FULL, Privacy.PLAIN);
    if (!spec.loss().isKinked()) {
      assertFits(spec, -1e15, 1, MetricKind.FULL, Privacy.MASKED);
    }
  }

  @Test
  void soDoTheLesserMetrics() {
    ModelSpec spec = RandomRows.spec("logistic", 0, 0);
    assertFits(spec, 1e12, 1, MetricKind.DIAGONAL, Privacy.PLAIN);
    assertFits(spec, 1e12, 1, MetricKind.SCALAR, Privacy.PLAIN);
  }

  @Test
  void aHugeConstantIsCentredToo() {
    assertFits(RandomRows.spec("multinomial", 0, 1), 1e13, 0, MetricKind.FULL, Privacy.MASKED);
  }

  @Test
  void standardErrorsAreThoseOfTheGivenVariables() {
    ModelSpec spec =
        new ModelSpec(
            RandomRows.spec("multinomial", 0, 0)
                .spec()
                .with(ModelSpec.INFERENCE, ModelSpec.Errors.CLASSICAL));
    double[] plain = mesh(spec, sample("multinomial", 0, 1)).run(500).inference().standardErrors();
    double[] moved =
        mesh(spec, sample("multinomial", 1e10, 1)).run(500).inference().standardErrors();

    for (int j = 0; j < plain.length; j++) {
      assertThat(moved[j])
          .isCloseTo(j % 3 == 2 ? 1e10 * plain[j - 1] : plain[j], withinPercentage(1e-5));
    }
  }

  @Test
  void restartsChangeNoBit() {
    IntFunction<LocalProblem> sites =
        sites(RandomRows.spec("poisson", 0, 0), sample("poisson", 1e12, 1));
    for (Privacy privacy : Privacy.values()) {
      Mesh broken = mesh(MetricKind.FULL, privacy, sites);
      while (broken.rounds < 200 && broken.methods[0].verdict() == null) {
        broken.round();
        broken.restart();
      }
      Mesh unbroken = mesh(MetricKind.FULL, privacy, sites);

      assertThat(broken.solve()).isEqualTo(unbroken.solve());
      assertThat(broken.rounds).isEqualTo(unbroken.rounds);
    }
  }

  private static void assertNamesTheColumn(Mesh mesh, String cause) {
    Verdict verdict = mesh.run(2000);
    assertThat(verdict.status()).isEqualTo(Status.ROUND_LIMIT);
    assertThat(verdict.explanation()).contains("column 2", cause);
  }

  @Test
  void anInterceptThatNoDoubleCanHoldGetsNoVerdict() {
    ModelSpec bounded = RandomRows.spec("squared", 0, 0, 0.013, true);
    assertNamesTheColumn(mesh(bounded, sample("squared", 4e15, 1)), "its rounding");
  }

  @Test
  void aModelThatCannotBeCentredGetsNoVerdictFromABackwardError() {
    RandomRows sample = sample("absolute", 1e12, 1);
    RandomRows withOnes = sample.map((value, column) -> column == 0 ? 1 : value);
    assertNamesTheColumn(
        mesh(RandomRows.spec("absolute", 0, 0, OPEN, false), withOnes), "first six digits");

    IntFunction<LocalProblem> models = sites(RandomRows.spec("absolute", 0, 0), sample);
    IntFunction<LocalProblem> withTerm =
        i ->
            LocalProblems.of(
                3, i == 2 ? List.of(Specs.term("l1", 0.3)) : List.of(), List.of(), models.apply(i));
    assertNamesTheColumn(mesh(MetricKind.FULL, Privacy.PLAIN, withTerm), "first six digits");
  }

  @Test
  void anOffsetTimesAnIndicatorIsNotTakenForItsDuplicate() {
    RandomRows sample = sample("squared", 1e13, 1);
    for (int r = 0; r < sample.rows().length; r++) {
      sample.rows()[r][0] = r % 2;
      sample.rows()[r][1] *= r % 2;
    }
    assertNamesTheColumn(mesh(RandomRows.spec("squared", 0, 0), sample), "first six digits");
  }

  /** The first steps of pd overshoot so far that their rounding exceeds the whole objective. */
  @Test
  void aColumnOfHugeScaleIsNotTakenForAPerfectFit() {
    for (String loss : List.of("hinge", "absolute")) {
      RandomRows sample = sample(loss, 1e14, 1e13);
      IntFunction<LocalProblem> sites = sites(RandomRows.spec(loss, 2, 0), sample);
      Mesh pd =
          new Mesh(MethodSpec.pd(Schedule.PAPER, Schedule.PAPER), Mesh.TOLERANCE, SITES, sites);

      assertThat(pd.status(60)).isEqualTo(Status.ROUND_LIMIT);
    }
  }

  /**
   * Only the first few sites with rows have the column, in every other row, which column 1 marks.
   */
  @ParameterizedTest
  @CsvSource({"1, 1, 0, true", "1, 0, 0, false", "2, 0, 1, true", "2, 0, 0, false"})
  void theMeanOfAColumnThatFewSitesHaveIsToldToNobody(
      int holders, int rowStep, int siteStep, boolean hidden) {
    RandomRows sample = sample("squared", 0, 0);
    for (int r = 1; r < 20 * holders; r += 2) {
      sample.rows()[r][1] = 3e12 + rowStep * r + siteStep * (r < 20 ? 0 : 1);
    }
    Arrays.stream(sample.rows()).forEach(row -> row[0] = Math.signum(row[1]));
    Mesh mesh =
        mesh(MetricKind.FULL, Privacy.MASKED, sites(RandomRows.spec("squared", 0, 0), sample));

    Verdict verdict = mesh.run(200);

    assertThat(verdict.explanation().contains("first six digits")).isEqualTo(hidden);
    assertThat(mesh.sent).isNotEmpty().noneMatch(value -> Math.abs(value - 3e12) < 1e3);
  }
}
