package io.saddlemesh.coordinator.clock.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.common.StateWriter;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.storage.DiskFolder;
import io.saddlemesh.storage.NoFolder;
import io.saddlemesh.storage.SealedFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunStoreTest {
  @TempDir Path state;

  @Test
  void aReleasedCheckpointNamesNoMetricAndTakesNoNewChoice() throws IOException {
    try (Stream<Path> files =
        Files.list(Path.of("../cli/src/test/resources/released/0.1.0/npd/out/state"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Files.copy(file, state.resolve(file.getFileName()));
      }
    }
    RunSettings settings = RunSettings.of(Graphs.ring(3), MethodSpec.DEFAULT, StopRule.DEFAULT);
    RunStore store = new RunStore(new NoFolder(), new DiskFolder(state, false), settings);
    store.restore(new RunTimeline(() -> 0));
    assertThat(store.fixMetric(MetricKind.FULL, MetricKind.DIAGONAL, false))
        .isEqualTo(MetricKind.DIAGONAL);

    store.clear();
    assertThat(store.fixMetric(MetricKind.FULL, MetricKind.DIAGONAL, false))
        .isEqualTo(MetricKind.FULL);
  }

  @Test
  void theClosingMarkOfAReleasedRunKeepsItsDigitsAndWarning() {
    StateWriter released = new StateWriter();
    Stream.of("CONVERGED", "why", "\6\2", "doubt").forEach(released::putString);
    DiskFolder folder = new DiskFolder(state, false);
    SealedFile.write(folder, "closing", released.toBytes());
    RunSettings settings = RunSettings.of(Graphs.ring(3), MethodSpec.DEFAULT, StopRule.DEFAULT);
    Caveats caveats =
        new RunStore(new NoFolder(), folder, settings).closing().orElseThrow().caveats();
    assertThat(caveats.digits()).containsExactly(6, 2);
    assertThat(caveats.warning()).isEqualTo("doubt");
  }
}
