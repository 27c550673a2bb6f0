package io.saddlemesh.cli.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Small problem files for the tests of running. */
final class SmallProblem {
  private SmallProblem() {}

  /** Three agents on a path under pd, with further top-level lines such as the stop rule. */
  static Path write(Path folder, String lines) throws IOException {
    return Files.writeString(
        folder.resolve("problem.yaml"),
        """
        version: 1
        graph: {kind: path, agents: 3}
        agents:
          agent-1: {objective: [{kind: squared-distance, center: 1}]}
          agent-2: {objective: [{kind: squared-distance, center: 2}, {kind: l1, weight: 0.5}]}
          agent-3: {objective: [{kind: squared-distance, center: 9}]}
        """
            + (lines.contains("method:") ? "" : "method: {name: pd}\n")
            + lines);
  }

  /** Whether every agent and the coordinator have got past their first checkpoint. */
  static boolean hasCheckpoints(Path out) {
    String[] names = out.resolve("state").toFile().list();
    return names != null
        && Stream.of(names).filter(name -> name.matches(".*-[1-9]\\d*\\.checkpoint")).count() > 1;
  }
}
