package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.cli.config.section.FileParty;
import io.saddlemesh.cli.config.section.LocalProblemSpec;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.Spec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;

/** A folder into which a test writes the files that it reads. */
abstract class Fixture {
  static final String PAIR = "graph: {kind: path, agents: [a, b]}\n";
  static final String OBJECTIVE =
      "agents: {a: {objective: {kind: l1}}, b: {objective: {kind: l1}}}\n";

  @TempDir Path folder;

  Path write(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  ProblemFile problem(String yaml) {
    return ProblemFile.read(write("problem.yaml", yaml));
  }

  AgentFile agent(String yaml) {
    return AgentFile.read(write("agent.yaml", yaml), Map.of());
  }

  CoordinatorFile coordinator(String yaml) {
    return CoordinatorFile.read(write("coordinator.yaml", yaml), Map.of());
  }

  static LocalProblemSpec local(ProblemFile problem, String name) {
    return ((FileParty) problem.parties().get(name)).local();
  }

  /** The kind's name and its values. */
  static String text(Spec<?> spec) {
    return spec.values()
        .present()
        .map(spec.values()::text)
        .collect(Collectors.joining(" ", spec.kind().name() + " ", ""));
  }

  void refused(String yaml, int line, String... words) {
    refused(() -> problem(yaml), line, words);
  }

  static void refused(Runnable reading, int line, String... words) {
    assertThatThrownBy(reading::run)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(".yaml:" + line + ": ")
        .hasMessageContainingAll(words);
  }
}
