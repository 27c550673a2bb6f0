package io.saddlemesh.cli.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportCommandTest {
  @TempDir Path folder;

  @Test
  void remakesARunsPageAndOverwritesOnlyWhenAsked() throws IOException {
    Path run = Runs.run(folder, "run", Runs.PARTIES + "method: {name: pd}\nstop: {rounds: 5}\n");
    Path page = Files.writeString(folder.resolve("page.html"), "mine");

    Runs.Output refused = Runs.saddlemesh("report", run, "--out", page);
    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.text()).contains(page + " exists", "--overwrite");
    assertThat(page).hasContent("mine");

    assertThat(Runs.saddlemesh("report", run, "--out", page, "--overwrite").exit()).isZero();
    assertThat(page).hasSameBinaryContentAs(run.resolve("report.html"));
  }

  @ParameterizedTest
  @CsvSource({
    "absent,          page.html, no such folder",
    ".,               page.html, has no result.json",
    "going,           page.html, the run has not ended",
    "going/trace.csv, page.html, is a file",
    "going,           going,     is a folder"
  })
  void saysWhatIsWrongWithAPath(String run, String out, String message) throws IOException {
    Files.createFile(Files.createDirectory(folder.resolve("going")).resolve("trace.csv"));

    Runs.Output output =
        Runs.saddlemesh("report", folder.resolve(run), "--out", folder.resolve(out));

    assertThat(output.exit()).isEqualTo(2);
    assertThat(output.text()).contains(message);
    assertThat(folder.resolve("page.html")).doesNotExist();
  }
}
