package io.saddlemesh.runtime;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.node.AgentNode;
import io.saddlemesh.agent.node.ThreadedHost;
import io.saddlemesh.agent.node.host.AgentExit;
import io.saddlemesh.agent.node.host.AgentLog;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.Threads;
import io.saddlemesh.coordinator.clock.Coordinator;
import io.saddlemesh.coordinator.clock.run.RunHandle;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.result.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * A whole run with no sockets. The agents are dealt out in blocks to a few loops, and the
 * coordinator has a loop of its own.
 */
public final class MemoryRun implements RunHandle {
  /** Below so many variables over all agents, a second loop costs more than it saves. */
  private static final long VARIABLES_FOR_A_LOOP = 5_000;

  /** Oracles may block, so there are more workers than cores on a small machine. */
  private static final int FEWEST_WORKERS = 16;

  private static final int AGENTS_IN_A_BLOCK = 16;
  private static final int STORERS = 2;

  private final CompletableFuture<RunOutcome> outcome = new CompletableFuture<>();
  private final Map<String, Host> hosts = new HashMap<>();
  private final List<MemoryLoop> loops = new ArrayList<>();
  private final Executor clock;
  private final Coordinator coordinator;
  private final Executor workers;
  private final Executor storers;
  private final RunObserver observer;

  /** Starts a run of the given agents, which are best listed in the graph's order. */
  public MemoryRun(RunSetup setup, List<LocalAgent> agents) {
    observer = setup.observer();
    int cores = Runtime.getRuntime().availableProcessors();
    workers = Threads.pool("worker", Math.min(agents.size(), Math.max(cores, FEWEST_WORKERS)));
    storers = Threads.pool("store", STORERS);
    coordinator = new Coordinator(setup, this::exit);
    MemoryLoop own = new MemoryLoop(this::fail);
    own.onTick(coordinator::tick);
    clock = own.newBlock();
    loops.add(own);
    int count = loopsFor(agents, cores);
    for (int i = 0; i < count; i++) {
      loops.add(loopOf(agents.subList(i * agents.size() / count, (i + 1) * agents.size() / count)));
    }
    loops.forEach(MemoryLoop::start);
  }

  @Override
  public CompletableFuture<RunOutcome> outcome() {
    return outcome;
  }

  @Override
  public void interrupt() {
    clock.execute(coordinator::interrupt);
  }

  private MemoryLoop loopOf(List<LocalAgent> agents) {
    MemoryLoop loop = new MemoryLoop(this::fail);
    for (int from = 0; from < agents.size(); from += AGENTS_IN_A_BLOCK) {
      Executor block = loop.newBlock();
      for (LocalAgent agent :
          agents.subList(from, Math.min(from + AGENTS_IN_A_BLOCK, agents.size()))) {
        Host host = new Host(agent, block);
        hosts.put(agent.settings().name(), host);
        loop.onTick(host.node::tick);
        host.post(host.node::start);
      }
    }
    return loop;
  }

  private static int loopsFor(List<LocalAgent> agents, int cores) {
    int dimension = 1;
    for (LocalAgent agent : agents) {
      dimension = Math.max(dimension, agent.settings().party().offer().dimension());
    }
    // An agent's own bookkeeping weighs about as much as twenty variables.
    long variables = agents.size() * (dimension + 20L);
    return (int) Math.min(Math.min(cores, agents.size()), 1 + variables / VARIABLES_FOR_A_LOOP);
  }

  private void fail(Throwable fault) {
    clock.execute(() -> coordinator.fail(FailureMessages.describe(fault)));
  }

  private void exit(RunOutcome last) {
    loops.forEach(MemoryLoop::close);
    outcome.complete(last);
  }

  private final class Host extends ThreadedHost {
    private final String name;
    private final Executor block;
    private final AgentNode node;

    Host(LocalAgent agent, Executor block) {
      super(block, agent.settings().party(), workers, storers);
      this.block = block;
      name = agent.settings().name();
      node = new AgentNode(agent.settings(), this, agent.state());
    }

    @Override
    protected AgentNode node() {
      return node;
    }

    @Override
    public String address() {
      return name;
    }

    @Override
    public Link<ToCoordinator> dialCoordinator(Link.Listener<ToAgent> listener) {
      return MemoryLink.dial(block, listener, clock, coordinator::accept);
    }

    @Override
    public Link<PeerMessage> dial(
        String neighbour, String address, Link.Listener<PeerMessage> listener) {
      Host far = requireNonNull(hosts.get(address));
      return MemoryLink.dial(block, listener, far.block, far.node::accept);
    }

    @Override
    public AgentLog log() {
      return line -> clock.execute(() -> observer.note(name + ": " + line));
    }

    @Override
    public void exit(AgentExit exit) {
      if (exit.status() == Status.FAILED) {
        clock.execute(() -> coordinator.fail(name + ": " + exit.explanation()));
      }
    }
  }
}
