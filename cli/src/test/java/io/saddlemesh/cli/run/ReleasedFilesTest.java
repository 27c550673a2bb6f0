package io.saddlemesh.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlemesh.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Files that a release wrote open in every later one. Each folder under released/ holds a problem,
 * and the output folder of a run that its release stopped at a round limit. Add to them, and never
 * change them.
 */
@Timeout(120)
class ReleasedFilesTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  @TempDir Path scratch;

  static List<Path> runs() throws IOException {
    try (Stream<Path> files = Files.walk(RELEASED)) {
      return files
          .filter(file -> file.endsWith("problem.yaml"))
          .map(Path::getParent)
          .sorted()
          .toList();
    }
  }

  private static String execute(Object... args) {
    StringWriter said = new StringWriter();
    PrintWriter both = new PrintWriter(said);
    int code =
        Main.execute(both, both, Stream.of(args).map(String::valueOf).toArray(String[]::new));
    assertThat(code).as(said.toString()).isZero();
    return said.toString();
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aStoredRunIsReportedAndResumed(Path stored) throws IOException {
    Path copy = scratch.resolve("run");
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(stored.relativize(file)));
      }
    }
    Path out = copy.resolve("out");
    Path problem = copy.resolve("problem.yaml");
    String before = Files.readString(out.resolve("trace.csv"));
    execute("report", out, "--out", scratch.resolve("page.html"));
    assertThat(scratch.resolve("page.html")).isNotEmptyFile();

    Files.writeString(problem, Files.readString(problem).replace("rounds: 12", "rounds: 2000"));
    assertThat(execute("run", problem, "--mode", "memory", "--out", out, "--resume"))
        .contains("resuming from round 12");
    assertThat(out.resolve("trace.csv")).content().startsWith(before);

    Path fresh = scratch.resolve("fresh");
    execute("run", problem, "--mode", "memory", "--out", fresh);
    assertThat(objective(out)).isCloseTo(objective(fresh), Percentage.withPercentage(1e-4));
  }

  private static double objective(Path out) throws IOException {
    return new ObjectMapper()
        .readTree(out.resolve("result.json").toFile())
        .get("objective")
        .asDouble();
  }
}
