package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.cli.config.section.RunStamp;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.storage.DiskFolder;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunStampTest {
  @ParameterizedTest
  @CsvSource({
    "monday, 1, north.json",
    "tuesday, 1, north.json.previous",
    "monday, 2, north.json.previous"
  })
  void onlyAFileOfTheSameRunAndInputStaysInPlace(
      String input, long run, String name, @TempDir Path path) {
    DiskFolder folder = new DiskFolder(path, false);
    RunStamp first = new RunStamp(folder, "north.json");
    first.onInput("monday");
    first.onRun(1);
    folder.replace("north.json", out -> Json.write(first.fields(), out));

    RunStamp second = new RunStamp(folder, "north.json");
    second.onInput(input);
    second.onRun(run);

    assertThat(folder.list()).containsExactly(name);
  }
}
