package io.saddlemesh.optim.conic.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.optim.conic.check.KktCheck;
import org.junit.jupiter.api.Test;

class IncumbentTest {
  private static KktCheck.Result kkt(double violation, double gap, double gapSize) {
    return new KktCheck.Result(new double[1], violation, violation, 0, false, 1, gap, gapSize);
  }

  @Test
  void onlyASmallErrorWithASmallGapIsAcceptable() {
    Incumbent incumbent = new Incumbent(1e-7);
    assertThat(incumbent.isAcceptable(kkt(0, 0, 1), true)).isTrue();
    assertThat(incumbent.isAcceptable(kkt(5e-10, 0, 1), true)).isFalse();
    assertThat(incumbent.isAcceptable(kkt(0, 1, 1e16), true)).isTrue();
    assertThat(incumbent.isAcceptable(kkt(0, 1, 1e16), false)).isFalse();
  }
}
