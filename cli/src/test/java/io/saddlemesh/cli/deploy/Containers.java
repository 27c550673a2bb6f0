package io.saddlemesh.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.command.InspectContainerResponse.ContainerState;
import com.github.dockerjava.api.exception.NotFoundException;
import com.github.dockerjava.api.model.ContainerNetwork;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.images.builder.Transferable;

/** The real image, as one container for each party of a deployment, on a network of their own. */
final class Containers implements AutoCloseable {
  private static final String RESULTS = "/var/lib/saddlemesh/results";

  private final DockerClient docker = DockerClientFactory.instance().client();
  private final Network network = Network.newNetwork();
  private final Network annAndBob = Network.newNetwork();
  private final Network annAndOthers = Network.newNetwork();
  private boolean annIsApart;
  private final Map<String, GenericContainer<?>> containers = new LinkedHashMap<>();

  /** Before the start, gives the link between ann and bob a network that nothing else uses. */
  void separateLink() {
    annIsApart = true;
  }

  void cutLink() {
    disconnect("ann", annAndBob);
  }

  /** Starts the agents, and only then the coordinator. */
  void start(String image, Path deployment) throws IOException {
    for (String party : List.of("ann", "bob", "cat", "coordinator")) {
      GenericContainer<?> container = new GenericContainer<>(image);
      containers.put(party, container);
      container
          .withNetwork(annIsApart && party.equals("ann") ? annAndOthers : network)
          .withNetworkAliases(party)
          .withEnv("JAVA_OPTS", Lab.QUICK_START);
      for (File file : deployment.resolve(party).toFile().listFiles()) {
        container.withCopyToContainer(
            Transferable.of(Files.readAllBytes(file.toPath())),
            "/etc/saddlemesh/" + file.getName());
      }
      if (party.equals("coordinator")) {
        container.withCommand("coordinator", "/etc/saddlemesh/coordinator.yaml", "--out", RESULTS);
      }
      container.start();
      if (annIsApart) {
        connect(party, party.matches("ann|bob") ? annAndBob : annAndOthers);
      }
    }
  }

  void kill(String party) throws Exception {
    docker.killContainerCmd(id(party)).exec();
    Lab.await(party + " to die", () -> !state(party).getRunning());
  }

  void restart(String party) {
    docker.startContainerCmd(id(party)).exec();
  }

  void pause(String party) {
    docker.pauseContainerCmd(id(party)).exec();
  }

  void unpause(String party) {
    docker.unpauseContainerCmd(id(party)).exec();
  }

  void disconnect(String party) {
    disconnect(party, network);
  }

  private void disconnect(String party, Network from) {
    docker.disconnectFromNetworkCmd().withNetworkId(from.getId()).withContainerId(id(party)).exec();
  }

  void reconnect(String party) {
    connect(party, network);
  }

  private void connect(String party, Network to) {
    docker
        .connectToNetworkCmd()
        .withNetworkId(to.getId())
        .withContainerId(id(party))
        .withContainerNetwork(new ContainerNetwork().withAliases(party))
        .exec();
  }

  ContainerState state(String party) {
    return docker.inspectContainerCmd(id(party)).exec().getState();
  }

  String log(String party) {
    return containers.get(party).getLogs();
  }

  /** The last round in the coordinator's trace; -1 before the first. */
  long round() {
    try {
      List<String> rows = result("trace.csv").lines().toList();
      // The very last row may be half written.
      return rows.size() < 3 ? -1 : Long.parseLong(rows.get(rows.size() - 2).split(",", 2)[0]);
    } catch (NotFoundException e) {
      return -1;
    }
  }

  /** Waits for every container to exit with 0, and copies the results to a folder. */
  Path finish(Path folder) throws Exception {
    for (String party : Lab.PARTIES) {
      Lab.await(party + " to exit", () -> !state(party).getRunning());
      assertThat(state(party).getExitCodeLong()).as("%s", log(party)).isZero();
    }
    for (String name : List.of("result.json", "trace.csv")) {
      Files.writeString(Files.createDirectories(folder).resolve(name), result(name));
    }
    return folder;
  }

  @Override
  public void close() {
    containers.values().forEach(GenericContainer::stop);
    List.of(network, annAndBob, annAndOthers).forEach(Network::close);
  }

  private String result(String name) {
    return containers
        .get("coordinator")
        .copyFileFromContainer(RESULTS + "/" + name, in -> new String(in.readAllBytes(), UTF_8));
  }

  private String id(String party) {
    return containers.get(party).getContainerId();
  }
}
