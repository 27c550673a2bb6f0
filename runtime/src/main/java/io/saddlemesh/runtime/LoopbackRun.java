package io.saddlemesh.runtime;

import io.saddlemesh.agent.grpc.GrpcAgent;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.coordinator.clock.run.RunHandle;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.NetworkLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A whole run in one JVM, with every agent as its own gRPC service on loopback. */
public final class LoopbackRun implements RunHandle {
  private final List<NetworkLoop> loops = new ArrayList<>();
  private final List<GrpcAgent> agents = new ArrayList<>();
  private final GrpcCoordinator coordinator;
  private final CompletableFuture<RunOutcome> outcome;

  /** Starts a run of the given agents, which are best listed in the graph's order. */
  public LoopbackRun(RunSetup setup, List<LocalAgent> parties) {
    NetworkLoop clock = new NetworkLoop();
    coordinator = new GrpcCoordinator(setup, Endpoint.LOOPBACK, clock);
    int count = Math.min(parties.size(), Runtime.getRuntime().availableProcessors());
    Stream.generate(NetworkLoop::new).limit(count).forEach(loops::add);
    try {
      for (LocalAgent party : parties) {
        NetworkLoop loop = loops.get(agents.size() * count / parties.size());
        start(party, loop, line -> clock.execute(() -> setup.observer().note(line)));
      }
    } catch (BadInputException e) {
      coordinator.fail(FailureMessages.describe(e));
    }
    loops.add(clock);
    outcome = coordinator.outcome().thenApplyAsync(this::stop);
  }

  @Override
  public CompletableFuture<RunOutcome> outcome() {
    return outcome;
  }

  @Override
  public void interrupt() {
    coordinator.interrupt();
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void start(LocalAgent party, NetworkLoop loop, Consumer<String> notes) {
    String name = party.settings().name();
    GrpcAgent agent =
        new GrpcAgent(
            party.settings(),
            Endpoint.LOOPBACK,
            coordinator.address(),
            party.state(),
            loop,
            line -> notes.accept(name + ": " + line));
    agents.add(agent);
    agent
        .exit()
        .thenAccept(
            exit -> {
              if (exit.status() == Status.FAILED) {
                coordinator.fail(name + ": " + exit.explanation());
              }
            });
  }

  private RunOutcome stop(RunOutcome last) {
    agents.forEach(GrpcAgent::interrupt);
    agents.forEach(agent -> agent.exit().join());
    loops.forEach(NetworkLoop::close);
    return last;
  }
}
