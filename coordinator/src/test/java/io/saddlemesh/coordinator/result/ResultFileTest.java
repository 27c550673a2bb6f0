package io.saddlemesh.coordinator.result;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ResultFileTest {
  @TempDir Path folder;

  static List<Path> releasedResults() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("../cli/src/test/resources/released"))) {
      return files.filter(file -> file.endsWith(ResultFile.NAME)).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releasedResults")
  void aReleasedResultIsWrittenBackByteForByte(Path file) throws IOException {
    assertThat(rewritten(file)).isEqualTo(Files.readString(file));
  }

  @Test
  void aRecoveryKeepsItsKeys() throws IOException {
    String recovery = "{\"seconds\":1.5,\"from\":9,\"to\":4,\"cause\":\"restart\"}";
    Path file = result("\"recoveries\": [" + recovery + "]");

    assertThat(rewritten(file).replaceAll("\\s", "")).contains(recovery);
  }

  @Test
  void longVectorsThatRepeatAreWrittenLikeAnyOthers() throws IOException {
    String ones = "[ " + "1.0, ".repeat(2_000) + "null ]";
    String twos = ones.replace('1', '2');
    String agents = "{\"a\": {\"x\": %1$s}, \"b\": {\"x\": %2$s}, \"c\": {\"x\": %1$s}}";
    Path file = result("\"x\": " + ones + ", \"agents\": " + agents.formatted(ones, twos));

    assertThat(rewritten(file)).containsSubsequence(ones + ",", ones + ",", twos + ",", ones + ",");
  }

  @Test
  void limitsCutListsAndSkipKeys() throws IOException {
    Path file = result("\"x\": [1, null, 3], \"agents\": {\"a\": {\"x\": [4], \"work\": 5}}");
    Map<String, Integer> limits = Map.of("x", 2, "agents.x", 0);
    var excerpt = ResultFile.read(file, path -> limits.getOrDefault(path, 9));

    assertThat(excerpt.content().x()).containsExactly(1, Double.NaN);
    assertThat(excerpt.lengths()).containsEntry("x", 3L);
    assertThat(excerpt.content().agents().values())
        .singleElement()
        .matches(agent -> agent.x().length == 0 && agent.work().orElseThrow() == 5);
  }

  @Test
  void theHeaderIsReadWithoutTheRest() throws IOException {
    assertThat(ResultFile.header(result("\"x\": [1, no JSON")))
        .isEqualTo(new ResultJson.Header(1, "failed"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "rounds": "many" | a whole number in rounds
          "status": {} | a text in status
          "agents": {"a": null} | an object in agents
          "graph": {"edges": [null]} | a list in graph.edges
          "model": {"indexed": 1} | true or false in model.indexed
          """)
  void aValueOfTheWrongTypeIsNamedWithItsLine(String fields, String cause) throws IOException {
    Path file = result(fields);

    assertThatThrownBy(() -> rewritten(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("result.json:2: not a result file: expected " + cause);
  }

  private Path result(String fields) throws IOException {
    String text = "{\"version\": 1, \"status\": \"failed\",\n" + fields + "}";
    return Files.writeString(folder.resolve(ResultFile.NAME), text);
  }

  private static String rewritten(Path file) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Json.writeIndented(ResultFile.read(file, path -> Integer.MAX_VALUE).content(), out);
    return out.toString(UTF_8);
  }
}
