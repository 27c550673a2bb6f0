package io.saddlemesh.coordinator.settings;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.StopRule;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefaultMetricTest {
  private static final Layout.Data MODEL =
      new Layout.Data(Map.of(), true, List.of(), 1, Coding.DEFAULT, "");

  @ParameterizedTest
  @CsvSource({
    "5, 496, true, true, FULL",
    "10, 1001, true, true, FULL",
    "10, 1001, true, false, DIAGONAL",
    "10, 2000, true, true, DIAGONAL",
    "2, 2000, true, true, FULL",
    "2, 2000, false, true, DIAGONAL",
    "200, 301, true, true, DIAGONAL",
    "5000, 300, false, false, FULL",
    "2, 10000000, true, true, DIAGONAL"
  })
  void followsTheCost(
      int agents, int dimension, boolean model, boolean tolerance, MetricKind expected) {
    StopRule stop = tolerance ? StopRule.DEFAULT : StopRule.exactly(100);
    RunSettings settings = RunSettings.of(Graphs.path(agents), MethodSpec.DEFAULT, stop);
    Layout layout = new Layout(dimension, List.of(), model ? MODEL : null);

    assertThat(DefaultMetric.of(settings, layout)).isEqualTo(expected);
    assertThat(DefaultMetric.of(settings, layout, MetricKind.SCALAR)).isEqualTo(MetricKind.SCALAR);
  }
}
