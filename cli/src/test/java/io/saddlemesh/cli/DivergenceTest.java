package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A run says that it diverged when its estimates grow geometrically, and only then. */
@Timeout(120)
class DivergenceTest {
  @TempDir Path folder;
  private String said;

  private static String square(int agent) {
    return "{objective: {kind: squared-distance, center: " + 2 * agent + "}}";
  }

  private int run(
      String graph, String method, int rounds, IntFunction<String> agent, String... more)
      throws IOException {
    String yaml =
        "graph: {kind: %s}\nmethod: %s\nstop: {rounds: %s}\nagents:\n"
                .formatted(graph, method, rounds)
            + IntStream.rangeClosed(1, 10)
                .mapToObj(i -> "  a" + i + ": " + agent.apply(i) + "\n")
                .collect(Collectors.joining());
    Path file = Files.writeString(folder.resolve("problem.yaml"), yaml);
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    Stream<String> command =
        Stream.of("run", file.toString(), "--mode", "memory", "--out", folder + "/out");
    Stream<String> options = more.length == 0 ? Stream.of("--overwrite") : Stream.of(more);
    int code = Main.execute(out, out, Stream.concat(command, options).toArray(String[]::new));
    said = text.toString();
    return code;
  }

  @Test
  void aConstantStepThatIsTooLongDiverges() throws IOException {
    assertThat(run("ring", "{name: gradient-tracking, step: 0.3}", 300, DivergenceTest::square))
        .isEqualTo(3);
    assertThat(said)
        .contains("diverged after 300 rounds", "Try a smaller method.step,")
        .doesNotContain("Run more rounds");
    assertThat(run("ring", "{name: gradient-tracking, step: 0.1}", 300, DivergenceTest::square))
        .isZero();
  }

  @Test
  void soDoAgentsThatAgree() throws IOException {
    assertThat(run("complete", "{name: subgradient, step: 2.2}", 100, DivergenceTest::square))
        .isEqualTo(3);
  }

  @Test
  void aResumedRunRemembersItsEarlyRounds() throws IOException {
    String method = "{name: gradient-tracking, step: 0.3}";
    assertThat(run("ring", method, 32, DivergenceTest::square)).as(said).isZero();
    assertThat(run("ring", method, 60, DivergenceTest::square, "--resume")).as(said).isEqualTo(3);
  }

  @Test
  void anOvershootUnderADecayingStepIsNotDivergence() throws IOException {
    assertThat(run("complete", "pd", 20, DivergenceTest::square)).isZero();
    assertThat(said).contains("grown geometrically", "The step decays");
    assertThat(run("complete", "pd", 1000, DivergenceTest::square)).isZero();
    assertThat(said).doesNotContain("grown");
  }

  @Test
  void norIsAnObjectiveThatRisesWhenADistantSetIsFelt() throws IOException {
    IntFunction<String> agent =
        i ->
            switch (i) {
              case 1 -> "{set: {kind: box, lower: 1e9}}";
              case 10 -> "{objective: {kind: squared-distance, center: 1}}";
              default -> "{}";
            };
    for (int rounds : new int[] {16, 31, 100}) {
      assertThat(run("path", "{name: pg-extra, step: 0.1}", rounds, agent)).as(said).isZero();
    }
  }
}
