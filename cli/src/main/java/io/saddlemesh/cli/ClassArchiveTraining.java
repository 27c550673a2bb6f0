package io.saddlemesh.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.cli.run.ShutdownHook;
import io.saddlemesh.storage.DiskFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Runs a few small problems, so that a JVM started with -XX:ArchiveClassesAtExit leaves an archive
 * of the classes that real runs load. Later starts map it into memory.
 */
public final class ClassArchiveTraining {
  private static final String TERMS =
      """
      version: 1
      graph: {kind: ring, agents: 2}
      agents:
        agent-1: {objective: [{kind: squared-distance, center: 1}, {kind: l1, weight: 0.5}]}
        agent-2: {set: {kind: box, lower: -1, upper: 1}, start: 0}
      """;

  private static final String MODEL =
      """
      version: 1
      graph: {edges: [[a, b], [b, c]]}
      model: {loss: logistic, l2: 1}
      data: {file: rows.csv, target: y}
      """;

  private ClassArchiveTraining() {}

  /** Takes a scratch folder. */
  public static void main(String[] args) throws IOException {
    Path scratch = Path.of(args[0]);
    Files.writeString(scratch.resolve("rows.csv"), "u,y\n0.5,0\n1.5,1\n2.5,0\n3.5,1\n");
    ShutdownHook.runAndExit(
        () ->
            run(scratch, TERMS + "method: {name: pd}\nstop: {rounds: 50}", "grpc")
                | run(scratch, TERMS, "grpc")
                | run(scratch, MODEL, "memory")
                | run(scratch, MODEL + "privacy: masked", "memory"));
  }

  private static int run(Path scratch, String problem, String mode) {
    Path file = scratch.resolve("problem.yaml");
    DiskFolder.write(file, out -> out.write(problem.getBytes(UTF_8)));
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    String out = scratch.resolve("out").toString();
    return Main.execute(
        nowhere, nowhere, "run", file.toString(), "--mode", mode, "--out", out, "--overwrite");
  }
}
