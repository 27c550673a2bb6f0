package io.saddlemesh.api;

import io.saddlemesh.agent.grpc.GrpcAgent;
import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.host.AgentExit;
import io.saddlemesh.agent.node.host.AgentLog;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Text;
import io.saddlemesh.storage.DiskFolder;
import io.saddlemesh.storage.Folder;
import io.saddlemesh.storage.NoFolder;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.LinkSecurity;
import io.saddlemesh.transport.NetworkLoop;
import io.saddlemesh.transport.tls.MutualTls;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How an embedded agent reaches its coordinator and is reached by its neighbours. Without TLS it
 * stays on loopback unless told otherwise. It reports through {@link System#getLogger}.
 */
public final class Connection {
  private record Keys(Path ca, Path certificate, Path key) {}

  private record Checkpoints(Path folder, String version) {}

  private final Address coordinator;
  private final Endpoint endpoint;
  private final @Nullable Keys keys;
  private final @Nullable Checkpoints checkpoints;

  private Connection(
      Address coordinator,
      Endpoint endpoint,
      @Nullable Keys keys,
      @Nullable Checkpoints checkpoints) {
    this.coordinator = coordinator;
    this.endpoint = endpoint;
    this.keys = keys;
    this.checkpoints = checkpoints;
  }

  /**
   * Starts a connection that listens on any free port of loopback and keeps no checkpoints.
   *
   * @param coordinator the coordinator's HOST:PORT
   * @return the connection
   */
  public static Connection to(String coordinator) {
    return new Connection(address(coordinator), Endpoint.LOOPBACK, null, null);
  }

  /**
   * Says where the agent serves its neighbours.
   *
   * @param listen the HOST:PORT to bind
   * @param advertise the HOST:PORT that neighbours dial, which is often the same
   * @return the changed connection
   */
  public Connection listening(String listen, String advertise) {
    Address dialled = listen.equals(advertise) ? null : address(advertise);
    return with(
        new Endpoint(address(listen), dialled, endpoint.security(), endpoint.plaintextAnywhere()));
  }

  /**
   * Protects every link with mutual TLS, from PEM files such as {@code saddlemesh certs} writes.
   *
   * @param ca the certificate of the authority that all parties trust
   * @param certificate this agent's certificate
   * @param key its private key
   * @return the changed connection
   */
  public Connection withTls(Path ca, Path certificate, Path key) {
    return new Connection(coordinator, endpoint, new Keys(ca, certificate, key), checkpoints);
  }

  /**
   * Allows links without TLS beyond loopback, where anyone on the network can read and forge them.
   *
   * @return the changed connection
   */
  public Connection allowingPlaintext() {
    return with(new Endpoint(endpoint.listen(), endpoint.advertise(), endpoint.security(), true));
  }

  /**
   * Keeps checkpoints, so that a restarted program rejoins its run where it was.
   *
   * @param folder a folder for this agent alone
   * @param version any text that you change whenever the agent's functions or sets change
   * @return the changed connection
   */
  public Connection withCheckpoints(Path folder, String version) {
    return new Connection(coordinator, endpoint, keys, new Checkpoints(folder, version));
  }

  Ending join(String name, JavaParty party, Methods methods) {
    String version = checkpoints == null ? "" : checkpoints.version();
    AgentSettings settings =
        AgentSettings.of(name, new JavaParty(party.terms(), party.sets(), party.start(), version))
            .with(methods);
    try (NetworkLoop loop = new NetworkLoop()) {
      GrpcAgent agent =
          Arguments.check(
              () ->
                  new GrpcAgent(
                      settings, secured(name), coordinator, folder(), loop, new Log(name)));
      AgentExit exit = Arguments.await(agent.exit(), agent::interrupt);
      return new Ending(Result.Status.of(exit.status()), exit.explanation(), exit.x());
    } catch (RunFailedException e) {
      return new Ending(Result.Status.FAILED, String.valueOf(e.getMessage()), new double[0]);
    }
  }

  private Endpoint secured(String name) {
    if (keys == null) {
      return endpoint;
    }
    LinkSecurity tls = MutualTls.load(keys.ca(), keys.certificate(), keys.key(), name);
    return new Endpoint(endpoint.listen(), endpoint.advertise(), tls, false);
  }

  private Folder folder() {
    if (checkpoints == null) {
      return new NoFolder();
    }
    DiskFolder folder = new DiskFolder(checkpoints.folder(), true);
    folder.requireWritable();
    return folder;
  }

  private Connection with(Endpoint changed) {
    return new Connection(coordinator, changed, keys, checkpoints);
  }

  private static Address address(String text) {
    return Arguments.check(() -> Address.parse(text));
  }

  private record Log(String name) implements AgentLog {
    @Override
    public void warn(String line) {
      log(System.Logger.Level.WARNING, line);
    }

    @Override
    public void info(String line) {
      log(System.Logger.Level.INFO, line);
    }

    private void log(System.Logger.Level level, String line) {
      System.getLogger("io.saddlemesh").log(level, Text.printable(name + ": " + line));
    }
  }
}
