package io.saddlemesh.coordinator.result;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.protocol.result.Caveats;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccuracyTest {
  @ParameterizedTest
  @CsvSource({
    "converged, 6, 5, 0.1, 6, false",
    "converged, 3, 5, 1e-6, 3, false",
    "converged, 3, 5, 0.05, 2, false",
    "converged, 0, 5, 0.002, 3, false",
    "completed, 0, 4.99991, 9e-5, 5, false",
    "completed, 0, 5, 0, 7, false",
    "completed, 0, 6.5, 1.5, 2, true",
    "completed, 0, -5400005, 9000, 3, false",
    "completed, 0, 0, 1e-5, 2, false",
    "completed, 0, 0, 0.5, 2, true",
    "completed, 0, 0.01, 0.005, 2, true",
    "round-limit, 0, 5, 0, 3, false",
    "round-limit, 0, 5, 4, 2, false"
  })
  void digitsAndWarning(
      String status, int certified, double x, double spread, int digits, boolean warns) {
    List<double[]> estimates = List.of(new double[] {x - spread}, new double[] {x + spread});
    Caveats caveats = Accuracy.of(status, certified, new double[] {x}, estimates, spread, true);

    assertThat(caveats.digitsOf(0)).isEqualTo(digits);
    assertThat(!caveats.warning().isEmpty()).isEqualTo(warns);
  }

  @Test
  void eachCoordinateHasItsOwnDigitsAsFarAsTheEstimatesWereRead() {
    List<double[]> estimates = List.of(new double[] {1, 2.0005}, new double[] {1, 1.9995});
    Caveats caveats = Accuracy.of("completed", 0, new double[] {1, 2, 3}, estimates, 0.005, true);

    assertThat(caveats.digits()).containsExactly(7, 4, 3);
    assertThat(caveats.fewestDigits()).isEqualTo(3);
  }
}
