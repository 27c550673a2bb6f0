package io.saddlemesh.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs the product and other commands in a scratch folder, and times them. */
record CommandRunner(Path root, Path scratch) {
  /** A finished command, with all that it printed. */
  record Timed(double seconds, String output) {}

  /** A finished run of the product. */
  record Run(double seconds, JsonNode result) {
    double roundSeconds() {
      return result.at("/seconds/rounds").asDouble();
    }

    /** Rounds a second over about the last third of the rounds. */
    double warmRate() {
      JsonNode timeline = result.get("timeline");
      JsonNode end = timeline.get(timeline.size() - 1);
      JsonNode start = timeline.get(0);
      for (JsonNode moment : timeline) {
        start = moment.get(0).asDouble() <= end.get(0).asDouble() * 2 / 3 ? moment : start;
      }
      return (end.get(0).asDouble() - start.get(0).asDouble())
          / (end.get(1).asDouble() - start.get(1).asDouble());
    }
  }

  /** Something to measure. */
  interface Measure {
    double take() throws IOException, InterruptedException;
  }

  static double median(int times, Measure measure) throws IOException, InterruptedException {
    return medians(times, measure)[0];
  }

  /** The median of each. They take turns, so that a slow spell of the machine falls on all. */
  static double[] medians(int times, Measure... measures) throws IOException, InterruptedException {
    double[][] values = new double[measures.length][times];
    for (int i = 0; i < times; i++) {
      for (int m = 0; m < measures.length; m++) {
        values[m][i] = measures[m].take();
      }
    }
    for (double[] taken : values) {
      Arrays.sort(taken);
    }
    return Arrays.stream(values).mapToDouble(sorted -> sorted[times / 2]).toArray();
  }

  Path write(String name, String text) throws IOException {
    return Files.writeString(scratch.resolve(name), text);
  }

  /** The command for one of the baselines' main classes. */
  List<String> java(List<String> flags, Class<?> main, Object... args) {
    List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
    command.addAll(flags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    Stream.of(args).map(String::valueOf).forEach(command::add);
    return command;
  }

  List<String> saddlemesh(Object... args) {
    return Stream.concat(Stream.of(root.resolve("saddlemesh")), Stream.of(args))
        .map(String::valueOf)
        .toList();
  }

  Process start(List<String> command, String javaOptions) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command).directory(scratch.toFile());
    builder.environment().put("JAVA_OPTS", javaOptions);
    return builder.redirectErrorStream(true).start();
  }

  Timed time(List<String> command) throws IOException, InterruptedException {
    long began = System.nanoTime();
    return finish(start(command, ""), began);
  }

  Timed finish(Process process, long began) throws IOException, InterruptedException {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException("a command exited with " + process.exitValue() + ":\n" + output);
    }
    return new Timed((System.nanoTime() - began) / 1e9, output);
  }

  List<String> runCommand(Path problem, String mode) {
    return saddlemesh("run", problem, "--mode", mode, "--out", "out", "--overwrite");
  }

  Run run(Path problem, String mode) throws IOException, InterruptedException {
    return runOf(time(runCommand(problem, mode)));
  }

  Run runOf(Timed command) throws IOException {
    return new Run(command.seconds(), result());
  }

  /** The result of the latest run. */
  JsonNode result() throws IOException {
    return new ObjectMapper().readTree(scratch.resolve("out/result.json").toFile());
  }
}
