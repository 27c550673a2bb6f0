package io.saddlemesh.optim.conic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.optim.conic.check.FarkasCheck;
import io.saddlemesh.optim.conic.check.KktCheck;
import io.saddlemesh.optim.conic.check.ProblemScales;
import io.saddlemesh.optim.conic.check.RayCheck;
import io.saddlemesh.optim.conic.check.TakenStep;
import io.saddlemesh.optim.linalg.AffineRow;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The checks behind the interior-point method's verdicts, on both sides of their inequalities. */
class ChecksTest {
  private static final ProblemScales SCALES = new ProblemScales(1, new double[] {1, 1});

  /** min x + cost·y with x ≥ 1e8 and y ≥ 1, at (1e8, y) with the multipliers (1, z). */
  private static KktCheck.Result kkt(double y, double cost, double z) {
    double[] x = {1e8, y};
    KktCheck check = new KktCheck(x, 2, TakenStep.NONE, SCALES);
    check.addMultiplier(AffineRow.of(new double[] {1, cost}, 0), 1, 1);
    addActive(check, AffineRow.single(0, -1, -1e8), 1);
    addActive(check, AffineRow.single(1, -1, -1), z);
    return check
        .sums(point -> point[0] + cost * point[1])
        .result(x, List.of(), TakenStep.NONE, SCALES);
  }

  private static void addActive(KktCheck check, AffineRow row, double multiplier) {
    NonnegativeCone cone = new NonnegativeCone(row);
    cone.z = multiplier;
    cone.addTo(check);
  }

  @Test
  void eachRowAndColumnIsComparedWithItsOwnTerms() {
    assertThat(kkt(1, 1e-20, 1e-20).error()).isZero();
    assertThat(kkt(0.5, 1e-20, 1e-20).violation()).isCloseTo(1.0 / 3, within(1e-15));
    assertThat(kkt(1, 1e-20, 3e-20).error()).isCloseTo(0.5, within(1e-15));
  }

  /** y ≥ 0.6 beside y + tilt·x ≤ upper. */
  private static FarkasCheck.Result farkas(double tilt, double upper) {
    FarkasCheck check = new FarkasCheck(2);
    check.add(AffineRow.single(1, -1, -0.6), 1);
    check.add(AffineRow.of(new double[] {tilt, 1}, upper), 1);
    return check.sums(2).result(2);
  }

  @Test
  void infeasibilityNeedsEveryColumnToCancelAndAClearMargin() {
    assertThat(farkas(0, 0.5).quality().isProof()).isTrue();
    assertThat(farkas(1e-30, 0.5).quality().isProof()).isFalse();
    assertThat(farkas(0, Math.nextDown(0.6)).quality().isProof()).isFalse();
  }

  /** min −x with x ≤ 1e20·y and sign·y ≤ 1. */
  @ParameterizedTest
  @ValueSource(doubles = {-1, 1})
  void aRayIsBlockedByARowOfItsSmallestCoordinate(double sign) {
    ConicProgram program = new ConicProgram(2);
    program.addLinear(-1, new double[] {1, 0});
    program.requireNonpositive(AffineRow.of(new double[] {1, -1e20}, 0));
    program.requireNonpositive(AffineRow.single(1, sign, 1));
    RayCheck check = new RayCheck(new double[] {1, 1e-20}, 2);
    program.quadratic().addTo(check);
    program.cones().forEach(cone -> cone.addTo(check));
    assertThat(check.sums().result(2, List.of()).isProof()).isEqualTo(sign < 0);
  }
}
