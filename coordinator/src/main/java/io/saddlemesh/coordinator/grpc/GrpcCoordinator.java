package io.saddlemesh.coordinator.grpc;

import io.grpc.Attributes;
import io.grpc.Grpc;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.Threads;
import io.saddlemesh.coordinator.clock.Coordinator;
import io.saddlemesh.coordinator.clock.run.RunHandle;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.MalformedMessageException;
import io.saddlemesh.protocol.ProtocolVersions;
import io.saddlemesh.protocol.Ticks;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.LinkServer;
import io.saddlemesh.transport.MessageFilter;
import io.saddlemesh.transport.NetworkLoop;
import io.saddlemesh.transport.StreamingRpc;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** A running coordinator: a gRPC server that the agents dial. */
public final class GrpcCoordinator implements RunHandle {
  private final Endpoint endpoint;
  private final NetworkLoop loop;
  private final RunObserver observer;
  private final CompletableFuture<RunOutcome> outcome = new CompletableFuture<>();
  private final Coordinator coordinator;
  private final LinkServer server;
  private final Future<?> ticks;

  /**
   * Starts a coordinator on a loop.
   *
   * @throws BadInputException if it cannot listen
   */
  public GrpcCoordinator(RunSetup setup, Endpoint endpoint, NetworkLoop loop) {
    this.endpoint = endpoint;
    this.loop = loop;
    observer = setup.observer();
    endpoint.security().warnings().forEach(line -> observer.note("warning: " + line));
    coordinator = new Coordinator(setup, this::exit);
    server =
        new LinkServer(
            loop,
            endpoint,
            StreamingRpc.SESSION,
            this::accept,
            (isAgent, fault) -> loop.execute(() -> coordinator.explainAbsence(isAgent, fault)),
            e -> fail(FailureMessages.describe(e)));
    ticks = loop.repeat(Ticks.MILLIS, coordinator::tick);
  }

  /** The address listened on. */
  public Address address() {
    return server.address();
  }

  @Override
  public CompletableFuture<RunOutcome> outcome() {
    return outcome;
  }

  @Override
  public void interrupt() {
    loop.execute(coordinator::interrupt);
  }

  /** Ends the run as failed. */
  public void fail(String cause) {
    loop.execute(() -> coordinator.fail(cause));
  }

  private Link.Listener<ToCoordinator> accept(Link<ToAgent> link, Attributes caller) {
    return new MessageFilter<>(
        message -> vouchFor(message, link, caller), coordinator.accept(link));
  }

  /** Lets a message that names an agent pass only if the caller is that agent. */
  private ToCoordinator vouchFor(ToCoordinator message, Link<ToAgent> link, Attributes caller) {
    String agent;
    if (message instanceof ToCoordinator.Register register) {
      agent = register.agent();
    } else if (message instanceof ToCoordinator.CannotStart notice) {
      agent = notice.agent();
    } else if (message instanceof ToCoordinator.Enquiry enquiry) {
      agent = enquiry.agent();
    } else {
      return message;
    }
    try {
      Optional<String> refusal = endpoint.security().refusal(caller, agent);
      if (refusal.isPresent()) {
        throw new BadInputException(refusal.get());
      }
      // An agent of an unknown version is refused for that, whatever its other fields mean.
      return message instanceof ToCoordinator.Register register
              && ProtocolVersions.isKnown(register.protocol())
              && !register.address().isEmpty()
          ? locate(register, caller)
          : message;
    } catch (BadInputException e) {
      String cause = FailureMessages.describe(e);
      observer.note("refused " + agent + ": " + cause);
      link.send(new ToAgent.Refusal(cause));
      throw new MalformedMessageException(cause);
    }
  }

  /** Puts the host that a call comes from in place of a wildcard. */
  private static ToCoordinator.Register locate(ToCoordinator.Register register, Attributes caller) {
    Address address = Address.parse(register.address());
    if (address.isWildcard()
        && caller.get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR) instanceof InetSocketAddress from) {
      address = new Address(from.getAddress().getHostAddress(), address.port());
    }
    return new ToCoordinator.Register(
        register.protocol(),
        register.agent(),
        register.instance(),
        address.toString(),
        register.generation(),
        register.fingerprint(),
        register.offer(),
        register.acceptedMetric());
  }

  private void exit(RunOutcome last) {
    Runnable stop =
        () -> {
          server.stop();
          ticks.cancel(false);
          outcome.complete(last);
        };
    Threads.named("exit").newThread(stop).start();
  }
}
