package io.saddlemesh.agent.termination;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.agent.termination.AggregateCut.Sum;
import io.saddlemesh.optim.linalg.Metric;
import io.saddlemesh.optim.model.RandomRows;
import io.saddlemesh.optim.problem.ProxStep;
import io.saddlemesh.optim.problem.Recession;
import io.saddlemesh.optim.rays.UnboundednessCheck;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Each test of the stop rule, on both sides of its inequality. */
class CriteriaTest {
  private static final double FAR = Double.POSITIVE_INFINITY;
  private static final RoundingLevels EXACT =
      new RoundingLevels(new double[2], new double[2], 0, 0);
  private static final OptimalityTest TERMS = new OptimalityTest(1e-7, true, false);

  /** Two agents at x̄ = (1e8, 1), whose slopes of size 1 cancel, with F = 1e8. Tests change it. */
  private static final class Sample {
    final double[] x = {1e8, 1};
    final double[] slope = new double[2];
    final double[] deviation = new double[2];
    final Map<Sum, Double> sums = new EnumMap<>(Map.of(Sum.VALUE, 1e8, Sum.VALUE_SIZE, 1e8));
    double reach = FAR;
    double violation;
    double weight = 1;

    Candidate candidate() {
      double[] all =
          Arrays.stream(Sum.values()).mapToDouble(sum -> sums.getOrDefault(sum, 0.0)).toArray();
      double[] ones = {1, 1};
      AggregateCut cut =
          new AggregateCut(all, reach, violation, deviation, ones, slope, ones, x, x);
      return new Candidate(x, x, cut, 2, Metric.scalar(2, weight), 1);
    }
  }

  private final Sample at = new Sample();

  @Test
  void stationarityIsJudgedInEachCoordinate() {
    Stationarity test = new Stationarity(1e-9, 0);
    at.slope[1] = 0.9e-9;
    assertThat(test.shortfall(at.candidate(), EXACT)).isNull();
    at.slope[1] = -2e-9;
    assertThat(test.shortfall(at.candidate(), EXACT))
        .isEqualTo(new Shortfall(Shortfall.Kind.STATIONARITY, 2e-9, 1));
  }

  @Test
  void blurIsExcusedUpToItsLimit() {
    at.sums.put(Sum.EPSILON, 1.0);
    at.slope[0] = 0.9e-7;
    assertThat(new Stationarity(1e-9, 1e-7).shortfall(at.candidate(), EXACT)).isNull();
    at.slope[0] = 2e-7;
    assertThat(new Stationarity(1e-9, 1e-7).shortfall(at.candidate(), EXACT)).isNotNull();
  }

  @Test
  void theEstimatedGapWeighsEachSlopeByItsCoordinate() {
    at.sums.put(Sum.ERROR_SIZE, 3.0);
    at.slope[0] = -1e-8;
    assertThat(Stationarity.estimatedGap(at.candidate(), EXACT)).isCloseTo(4, within(1e-12));
  }

  @Test
  void consensusSeesASmallCoordinateBesideALargeOne() {
    Consensus test = new Consensus(1e-7);
    at.deviation[0] = 1;
    assertThat(test.shortfall(at.candidate(), EXACT)).isNull();
    at.deviation[1] = 1e-2;
    assertThat(test.shortfall(at.candidate(), EXACT).variable()).isOne();
    at.violation = 2e-7;
    assertThat(test.shortfall(at.candidate(), EXACT).kind()).isEqualTo(Shortfall.Kind.FEASIBILITY);
  }

  @Test
  void aGapBoundNeedsABoundedSetOrStrongConvexity() {
    at.sums.put(Sum.ERROR, 1.0);
    at.slope[1] = 2;
    assertThat(GapBound.of(at.candidate())).isInfinite();
    at.reach = 10;
    assertThat(GapBound.of(at.candidate())).isCloseTo(21, within(1e-5));
    at.sums.put(Sum.MODULUS, 4.0);
    assertThat(GapBound.of(at.candidate())).isCloseTo(3, within(1e-5));
  }

  @Test
  void aPenaltyBoundsTheGapOfAModel() {
    at.sums.put(Sum.ERROR, 1.0);
    at.slope[1] = 4;
    assertThat(
            PenalisedGap.of(
                at.candidate(), EXACT, RandomRows.spec("squared", 0, 2, FAR, false), 1e-7))
        .isEqualTo(9);
    assertThat(
            PenalisedGap.of(
                at.candidate(), EXACT, RandomRows.spec("squared", 8, 0, FAR, false), 1e-7))
        .isEqualTo(1 + 1e8);
    assertThat(
            PenalisedGap.of(
                at.candidate(), EXACT, RandomRows.spec("poisson", 8, 0, FAR, false), 1e-7))
        .isInfinite();
  }

  @Test
  void aSmallGapAloneIsNoVerdict() {
    at.reach = 1;
    assertThat(TERMS.of(at.candidate(), EXACT, null).shortfall()).isNull();
    at.slope[1] = 1;
    OptimalityTest.Outcome outcome = TERMS.of(at.candidate(), EXACT, null);
    assertThat(outcome.gap()).isLessThan(1e-7);
    assertThat(outcome.shortfall().kind()).isEqualTo(Shortfall.Kind.STATIONARITY);
  }

  @Test
  void neitherAStiffMetricNorAnEarlyOvershootCountsAsRounding() {
    at.weight = 1e16;
    RoundingLevels levels =
        RoundingLevels.ofTerms(at.candidate(), new double[] {1e20, 1e20}, new double[2]);
    assertThat(levels.slopes()).containsExactly(new double[] {1e-10, 1e-10}, within(1e-13));
    assertThat(levels.value()).isZero();
  }

  @Test
  void halfspacesProveDisjointnessOnlyIfEveryCoordinateCancels() {
    double[] z = {1e8, 0.55};
    DisjointnessCertificate above =
        DisjointnessCertificate.of(
            new ProxStep(new double[] {1e8, 0.6}, 0, new double[] {0, -1}, 0), z, FAR);
    double[] below = {1e8, 0.5};
    DisjointnessCertificate both =
        above.plus(
            DisjointnessCertificate.of(new ProxStep(below, 0, new double[] {0, 1}, 0), z, FAR));
    assertThat(both.holds(z)).isTrue();
    assertThat(both.distance()).isCloseTo(0.05, within(1e-12));
    ProxStep tilted = new ProxStep(below, 0, new double[] {-1e-20, 1}, 0);
    assertThat(above.plus(DisjointnessCertificate.of(tilted, z, FAR)).holds(z)).isFalse();
    assertThat(above.plus(DisjointnessCertificate.of(tilted, z, 1e9)).holds(z)).isTrue();
  }

  @Test
  void aRayHasToFallByMoreThanItsTermsCanBeOff() {
    double[] cost = {1, -1};
    assertThat(UnboundednessCheck.falls(Recession.linear(cost, new double[] {1, 1.001}))).isTrue();
    assertThat(UnboundednessCheck.falls(Recession.linear(cost, new double[] {1, 1 + 1e-8})))
        .isFalse();
    Recession fading = new Recession(0, 0, 1, Recession.Cause.SEPARABLE);
    assertThat(UnboundednessCheck.falls(fading)).isTrue();
    assertThat(UnboundednessCheck.falls(fading.plus(Recession.of(1e-30)))).isFalse();
    assertThat(UnboundednessCheck.falls(fading.plus(Recession.UNKNOWN))).isFalse();
  }
}
