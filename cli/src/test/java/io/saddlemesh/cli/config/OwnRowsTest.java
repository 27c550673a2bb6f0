package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a site finds out about its own rows as it reads its file. */
class OwnRowsTest {
  @TempDir Path folder;

  private AgentFile read(String file, String rows, String model, String data, String accept)
      throws IOException {
    Files.writeString(folder.resolve(file), rows.replace(';', '\n'));
    String text =
        "version: 1\nname: north\ncoordinator: 127.0.0.1:1\nmodel: {%s}\ndata: {file: %s, %s}\naccept: {%s}\n"
            .formatted(model, file, data, accept);
    return AgentFile.read(Files.writeString(folder.resolve("agent.yaml"), text), Map.of());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "target: y | the column 'flag'",
        "target: flag | the outcome",
        "target: y, weight: flag | the column 'flag'",
        "target: y, exposure: flag | the column 'flag'"
      })
  void minCountCoversEveryNumericColumn(String data, String named) throws IOException {
    String rows = "a,flag,y;1,2,3;2,2,1;3,1,4;4,2,2;5,1,6;6,2,5";

    assertThat(read("a.csv", rows, "loss: poisson", data, "min-count: 2").notes())
        .anyMatch(note -> note.contains("meet the limits"));
    assertThatThrownBy(() -> read("a.csv", rows, "loss: poisson", data, "min-count: 3"))
        .hasMessageContainingAll("accept.min-count", named + " differs", "only 2 rows");
  }

  @Test
  void minCountCoversSparseRows() {
    String rows = "1 1:1;2 1:2 7:1;3 1:3;4 1:4";

    assertThatThrownBy(() -> read("a.libsvm", rows, "loss: squared", "", "min-count: 2"))
        .hasMessageContaining("as the feature 7 differs");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,5,1 | false",
        "1,5,1;2,4,0 | false",
        "1,5,1;1,6,1;2,4,0 | false",
        "1,5,0;2,6,0 | false",
        "1,5,1;2,5,0 | true"
      })
  void underCoxAnEventNeedsADifferentRowAtRisk(String rows, boolean contributes)
      throws IOException {
    AgentFile file =
        read("a.csv", "a,time,died;" + rows, "loss: cox", "target: time, event: died", "");

    assertThat(file.settings().party().contributes()).isEqualTo(contributes);
  }

  @Test
  void rowsOfZerosAddNothingWithoutAnIntercept() throws IOException {
    for (boolean intercept : new boolean[] {true, false}) {
      AgentFile file =
          read("a.csv", "a,y;0,1;0,2", "loss: squared, intercept: " + intercept, "target: y", "");

      assertThat(file.settings().party().contributes()).isEqualTo(intercept);
    }
  }
}
