package io.saddlemesh.coordinator.clock;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Evaluation;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GenerationEndTest {
  private static String atTheLimit(String... diagnoses) {
    RunSettings settings =
        RunSettings.of(Graphs.ring(3), MethodSpec.DEFAULT, new StopRule(1e-7, 9));
    List<Evaluation> evaluations =
        Stream.of(diagnoses).map(text -> new Evaluation(0, 0, Map.of(), 0, 0, text)).toList();
    RunResult.Answer answer =
        new RunResult.Answer(
            new double[1], 0, 0, List.of(), evaluations, null, List.of(), List.of());
    return GenerationEnd.withoutVerdict(settings, 9, answer).explanation();
  }

  @Test
  void aRoundLimitGivesTheDiagnosisOnce() {
    assertThat(atTheLimit("", "A row is off.", "A row is off."))
        .contains("estimate. A row is off. Raise");
    assertThat(atTheLimit("", "", "")).contains("estimate. Raise");
  }
}
