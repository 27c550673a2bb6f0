package io.saddlemesh.optim.conic;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class NewtonTargetTest {
  @Test
  void aTargetWithoutACorrectionIgnoresASecondOrderTermThatIsNotFinite() {
    assertThat(new NewtonTarget(1, 1, 8, 0).pair(3, 2, Double.NaN)).isEqualTo(1);
    assertThat(new NewtonTarget(1, 1, 8, 0.5).pair(3, 2, 4)).isEqualTo(0);
  }
}
