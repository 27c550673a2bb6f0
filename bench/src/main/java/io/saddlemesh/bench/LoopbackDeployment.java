package io.saddlemesh.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The folders that deploy writes for loopback, each run as a process of its own. */
final class LoopbackDeployment implements AutoCloseable {
  private final CommandRunner shop;
  private final String javaOptions;
  private final Path folder;
  private final Map<String, Process> processes = new LinkedHashMap<>();
  private final long began;
  private final List<String> options;

  LoopbackDeployment(
      CommandRunner shop, String problem, int agents, boolean tls, String javaOptions)
      throws IOException, InterruptedException {
    this(shop, problem, agents, tls, javaOptions, List.of());
  }

  /** Agents that stay up for further runs. Like those of {@code run}, they have no TLS. */
  static LoopbackDeployment standing(CommandRunner shop, String problem, int agents)
      throws IOException, InterruptedException {
    return new LoopbackDeployment(shop, problem, agents, false, "", List.of("--serve"));
  }

  /** The options go to deploy and to each agent. */
  private LoopbackDeployment(
      CommandRunner shop,
      String problem,
      int agents,
      boolean tls,
      String javaOptions,
      List<String> options)
      throws IOException, InterruptedException {
    this.shop = shop;
    this.options = options;
    this.javaOptions = javaOptions;
    List<String> names = new ArrayList<>(List.of("coordinator"));
    IntStream.rangeClosed(1, agents).forEach(i -> names.add("agent-" + i));
    folder = shop.scratch().resolve("deployed-" + System.nanoTime());
    Path hosts = shop.write("hosts", hosts(names));
    Path file = shop.write("deployed.yaml", problem);
    shop.time(withOptions(shop.saddlemesh("deploy", file, "--out", folder, "--hosts", hosts)));
    for (String name : tls ? List.<String>of() : names) {
      Path own = fileOf(name);
      Files.writeString(own, Files.readString(own).replaceAll("(?m)^tls:.*\\n( .*\\n)*", ""));
    }
    began = System.nanoTime();
    for (String name : names) {
      start(name);
    }
  }

  Process process(String name) {
    return requireNonNull(processes.get(name));
  }

  Process start(String name) throws IOException {
    List<String> command =
        name.equals("coordinator")
            ? shop.saddlemesh(name, fileOf(name), "--out", "out", "--overwrite")
            : withOptions(shop.saddlemesh("agent", fileOf(name)));
    processes.put(name, shop.start(command, javaOptions));
    return process(name);
  }

  CommandRunner.Run finish() throws IOException, InterruptedException {
    return shop.runOf(shop.finish(process("coordinator"), began));
  }

  /** Starts the coordinator anew, and returns the seconds to its exit. */
  double runAgain() throws IOException, InterruptedException {
    long again = System.nanoTime();
    return shop.finish(start("coordinator"), again).seconds();
  }

  private List<String> withOptions(List<String> command) {
    return Stream.concat(command.stream(), options.stream()).toList();
  }

  @Override
  public void close() {
    processes.values().forEach(process -> process.destroyForcibly().onExit().join());
  }

  private Path fileOf(String name) {
    return folder.resolve(name).resolve(name.equals("coordinator") ? name + ".yaml" : "agent.yaml");
  }

  private static String hosts(List<String> names) throws IOException {
    StringBuilder lines = new StringBuilder();
    List<ServerSocket> held = new ArrayList<>();
    for (String name : names) {
      ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
      held.add(free);
      lines.append(name + " 127.0.0.1:" + free.getLocalPort() + "\n");
    }
    for (ServerSocket socket : held) {
      socket.close();
    }
    return lines.toString();
  }
}
