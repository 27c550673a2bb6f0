package io.saddlemesh.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlemesh.transport.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A test's folder and the processes that it starts there, none of which outlives it. */
final class Lab implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("saddlemesh.root"));
  static final List<String> PARTIES = List.of("coordinator", "ann", "bob", "cat");
  static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  private static final Duration PATIENCE = Duration.ofMinutes(4);

  /** A process, with both of its outputs in one file. */
  record Job(Process process, Path logFile) {
    String log() throws IOException {
      return new String(Files.readAllBytes(logFile), UTF_8);
    }

    /** Waits for the process to end with a status, and returns its log. */
    String expect(int status) throws Exception {
      boolean ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
      assertThat(ended ? process.exitValue() : null).as("%s", log()).isEqualTo(status);
      return log();
    }

    void awaitLog(String text) throws Exception {
      await(text, () -> !process.isAlive() || log().contains(text));
      assertThat(log()).contains(text);
    }
  }

  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  Lab(Path folder) {
    this.folder = folder;
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!condition.call()) {
      assertThat(Instant.now()).as("waiting for %s", what).isBefore(deadline);
      Thread.sleep(100);
    }
  }

  /** The command that runs the packaged jar. */
  static List<Object> saddlemesh(Object... arguments) {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    return List.of(
        java,
        QUICK_START,
        "-XX:+UseSerialGC",
        "-jar",
        ROOT.resolve("cli/target/saddlemesh.jar"),
        List.of(arguments));
  }

  /** The command that runs a party straight from its folder. */
  static List<Object> party(Path own) {
    return Files.exists(own.resolve("agent.yaml"))
        ? saddlemesh("agent", own.resolve("agent.yaml"))
        : saddlemesh(
            "coordinator", own.resolve("coordinator.yaml"), "--out", own.resolve("results"));
  }

  /** Starts a command, in whose words lists are spliced. */
  Job start(Object... command) throws IOException {
    Path log = Files.createTempFile(folder, "job", ".log");
    Process process =
        new ProcessBuilder(words(List.of(command)).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    started.add(process);
    process.getOutputStream().close();
    return new Job(process, log);
  }

  /** Runs a command that must succeed, and returns what it printed. */
  String run(Object... command) throws Exception {
    return start(command).expect(0);
  }

  boolean succeeds(Object... command) throws InterruptedException {
    try {
      Process process = start(command).process();
      return process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) && process.exitValue() == 0;
    } catch (IOException notInstalled) {
      return false;
    }
  }

  /** Deploys to one address for each of {@link #PARTIES}, and moves their folders elsewhere. */
  Path deploy(Path problem, List<String> addresses) throws Exception {
    List<String> lines =
        IntStream.range(0, PARTIES.size())
            .mapToObj(i -> PARTIES.get(i) + " " + addresses.get(i))
            .toList();
    run(
        saddlemesh(
            "deploy",
            problem,
            "--out",
            "out",
            "--hosts",
            Files.write(folder.resolve("hosts.txt"), lines)));
    Path machines = Files.createDirectory(folder.resolve("machines"));
    for (String party : PARTIES) {
      Files.move(folder.resolve("out").resolve(party), machines.resolve(party));
    }
    return machines;
  }

  /** An address with a free port on each of the given loopback hosts. */
  static List<String> freeAddresses(String... hosts) throws IOException {
    List<ServerSocket> held = new ArrayList<>();
    List<String> addresses = new ArrayList<>();
    for (String host : hosts) {
      ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(host));
      held.add(socket);
      addresses.add(new Address(host, socket.getLocalPort()).toString());
    }
    for (ServerSocket socket : held) {
      socket.close();
    }
    return addresses;
  }

  /** Checks a run's answer and whole trace against the memory mode's, and returns its result. */
  JsonNode assertSameBits(Path results, Path problem) throws Exception {
    Path memory = Files.createTempDirectory(folder, "memory");
    run(saddlemesh("run", problem, "--mode", "memory", "--out", memory));
    JsonNode expected = result(memory);
    JsonNode actual = result(results);
    for (String key : List.of("status", "rounds", "x", "objective")) {
      assertThat(actual.get(key)).as(key).isNotNull().isEqualTo(expected.get(key));
    }
    assertThat(results.resolve("trace.csv")).hasSameBinaryContentAs(memory.resolve("trace.csv"));
    return actual;
  }

  @Override
  public void close() {
    started.forEach(Process::destroyForcibly);
    started.forEach(process -> process.onExit().join());
  }

  private static Stream<String> words(Object item) {
    return item instanceof List<?> list
        ? list.stream().flatMap(Lab::words)
        : Stream.of(item.toString());
  }

  static JsonNode result(Path folder) throws IOException {
    return new ObjectMapper().readTree(folder.resolve("result.json").toFile());
  }
}
