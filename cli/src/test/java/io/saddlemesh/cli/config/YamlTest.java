package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.cli.config.yaml.YamlWriter;
import io.saddlemesh.config.Values;
import io.saddlemesh.optim.set.Box;
import io.saddlemesh.protocol.plan.StopRule;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** YAML as people really have it. */
class YamlTest extends Fixture {
  @ParameterizedTest
  @CsvSource({
    "1e-6,0.000001",
    "1.0E+3,1000",
    "+2,2",
    ".5,0.5",
    "5.,5",
    "010,10",
    "1_000,1000",
    "'\"1e-6\"',0.000001"
  })
  void numbersReadInEverySpelling(String text, double value) {
    assertThat(problem(PAIR + OBJECTIVE + "reference: " + text).settings().reference())
        .containsExactly(value);
  }

  @Test
  void everyDoubleReadsBackFromTheWriter() {
    double[] numbers =
        new Random(3)
            .longs(500)
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .toArray();
    String yaml = YamlWriter.write(Map.of("reference", Arrays.stream(numbers).boxed().toList()));
    assertThat(coordinator(PAIR + yaml).settings().reference()).containsExactly(numbers);
  }

  @Test
  void onlyBoundsMayBeInfinite() {
    ProblemFile problem =
        problem(PAIR + "agents: {a: {set: {kind: box, lower: [-.inf, 0], upper: .Inf}}}");
    Values box = local(problem, "a").sets().get(0).values();
    assertThat(box.get(Box.LOWER).values()).containsExactly(Double.NEGATIVE_INFINITY, 0);
    assertThat(box.get(Box.UPPER).values()).containsExactly(Double.POSITIVE_INFINITY);
    refused(PAIR + "agents: {a: {start: [1, .inf]}}", 2, "start[2]", "finite");
    refused(PAIR + "agents: {a: {start: .nan}}", 2, "expected a number");
  }

  @Test
  void namesThatLookLikeNumbersOrTruthsStayAsWritten() {
    ProblemFile problem =
        problem(
            "graph: {edges: [[007, 1.10], ['1.10', no], [no, null]]}\nagents: {007: {objective: {kind: l1}}}");
    assertThat(problem.parties().keySet()).containsExactly("007", "1.10", "no", "null");
  }

  @Test
  void anchorsAndMergeKeysWork() {
    ProblemFile problem =
        problem(
            PAIR
                + """
        agents:
          a: &common {objective: [{kind: l1, weight: 2}], start: 1}
          b: {start: 7, <<: *common}
        """);
    assertThat(local(problem, "b").terms()).map(Fixture::text).containsExactly("l1 2");
    assertThat(problem.parties().get("b").start(1)).containsExactly(7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void byteOrderMarksAndWindowsLineEndsAreRead(String charset) throws IOException {
    String yaml =
        "\ufeff---\r\ngraph: {kind: ring}\r\nagents:\r\n  Zürich: {objective: {kind: l1}}\r\n...\r\n";
    Path file = Files.writeString(folder.resolve("windows.yaml"), yaml, Charset.forName(charset));
    assertThat(ProblemFile.read(file).parties()).containsOnlyKeys("Zürich");
  }

  @Test
  void pastedSpacesAndCommentsInOtherCodePagesDoNoHarm() throws IOException {
    assertThat(
            problem(PAIR + OBJECTIVE + "stop:\u00a0\n\u00a0\u00a0rounds:\u00a07").settings().stop())
        .isEqualTo(StopRule.exactly(7));
    Path file =
        Files.writeString(
            folder.resolve("japanese.yaml"),
            "# 東京、大阪\n" + PAIR + OBJECTIVE,
            Charset.forName("Shift_JIS"));
    assertThat(ProblemFile.read(file).parties()).containsOnlyKeys("a", "b");
  }

  @Test
  void tabsMaySeparateButNotIndent() {
    assertThat(
            problem(
                    PAIR
                        + OBJECTIVE
                        + "\t\n\t# remark\nstop:\t\n  rounds:\t7\t# few\nreference:\t[1]\t\n")
                .settings()
                .stop())
        .isEqualTo(StopRule.exactly(7));
    refused(PAIR + "stop:\n\trounds: 7\n", 3, "tab", "spaces");
  }

  @Test
  void brokenYamlIsExplainedWithItsLine() {
    refused(PAIR + "stop: {rounds: 1}\nstop: {rounds: 2}", 3, "duplicate key 'stop'", "line 2");
    refused(PAIR + "stop: {rounds: 1\nreference: 1", 3, "brackets from line 2");
    refused(PAIR + "data: {file: \"C:\\data\\x.csv\"}", 2, "single quotes");
    refused(PAIR + "stop: {rounds:1}", 2, "space after the colon");
    refused(PAIR + "stop: {rounds: 10,000}", 2, "comma");
    refused(PAIR + "stop:\n  tolerance: 0,001", 3, "decimal point");
    refused(PAIR + "---\nstop: {}", 3, "second document");
    refused(PAIR + "stop: &s {rounds: *s}", 2, "*s");
    refused(PAIR + "agents:\n  a:\n  objective: {kind: l1}", 4, "indent it further");
    refused("# nothing\n", 1, "empty");
    refused("x,y\n1,2\n", 1, "not a problem, agent or coordinator file");
  }

  @Test
  void bombsAreRefusedByTheLimits() {
    StringBuilder bomb = new StringBuilder("a0: &a0 [1]\n");
    for (int i = 1; i < 12; i++) {
      bomb.append("a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ",").repeat(10) + "]\n");
    }
    refused(bomb.toString(), 8, "aliases", "limit of 20,000,000");
    refused("graph: " + "[".repeat(100_000), 1, "nesting", "limit of 32");
    refused(PAIR + OBJECTIVE + "dimension: 1e6\nmethod: {metric: full}", 4, "5,000", "diagonal");
    refused(PAIR + "dimension: 2000000000", 2, "limit of 10,000,000");
    refused("graph: {kind: ring, agents: 1e9}", 1, "limit of 100,000");
    refused("graph: {kind: complete, agents: 10000}", 1, "limit of 2,000,000");
  }

  @Test
  void aMillionVariablesAndTenThousandAliasesAreWithinTheLimits() {
    ProblemFile wide =
        problem(
            PAIR
                + "agents: {a: {objective: {kind: linear, coefficients: ["
                + "1.5, ".repeat(1_000_000)
                + "]}}}");
    assertThat(wide.layout().dimension()).isEqualTo(1_000_000);
    String aliases =
        IntStream.rangeClosed(2, 10_000)
            .mapToObj(i -> "  agent-" + i + ": *same\n")
            .collect(Collectors.joining());
    ProblemFile many =
        problem(
            "graph: {kind: ring, agents: 10000}\nagents:\n  agent-1: &same {objective: {kind: l1}}\n"
                + aliases);
    assertThat(local(many, "agent-10000").terms()).map(Fixture::text).containsExactly("l1 1");
  }
}
