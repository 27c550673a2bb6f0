package io.saddlemesh.agent.grpc;

import io.grpc.Attributes;
import io.saddlemesh.agent.node.AgentNode;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.agent.node.ThreadedHost;
import io.saddlemesh.agent.node.host.AgentExit;
import io.saddlemesh.agent.node.host.AgentLog;
import io.saddlemesh.agent.node.host.AgentOutput;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Threads;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.MalformedMessageException;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.Signer;
import io.saddlemesh.protocol.Ticks;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.storage.Folder;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.ArrayPool;
import io.saddlemesh.transport.Dialler;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.FrameChunking;
import io.saddlemesh.transport.LinkSecurity;
import io.saddlemesh.transport.LinkServer;
import io.saddlemesh.transport.MessageFilter;
import io.saddlemesh.transport.NetworkLoop;
import io.saddlemesh.transport.StreamingRpc;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A running agent: a gRPC server for the neighbours that dial it, and links to the others. */
public final class GrpcAgent {
  static final Executor WORKERS = Executors.newCachedThreadPool(Threads.named("worker"));

  private final Endpoint endpoint;
  private final Address coordinator;
  private final AgentLog log;
  private final CompletableFuture<AgentExit> exited = new CompletableFuture<>();
  private final Host host;
  private final AgentNode node;
  private final Dialler dialler;
  private final @Nullable LinkServer server;
  private final Future<?> ticks;
  private int longestFrame;

  /**
   * Starts an agent on a loop, which it may share with others.
   *
   * @throws BadInputException if it cannot listen
   */
  public GrpcAgent(
      AgentSettings settings,
      Endpoint endpoint,
      Address coordinator,
      Folder state,
      NetworkLoop loop,
      AgentLog log) {
    this(settings, endpoint, coordinator, state, AgentOutput.NONE, loop, log);
  }

  /** The same, for an owner who keeps a record of the run. */
  public GrpcAgent(
      AgentSettings settings,
      Endpoint endpoint,
      Address coordinator,
      Folder state,
      AgentOutput output,
      NetworkLoop loop,
      AgentLog log) {
    this.endpoint = endpoint;
    this.coordinator = coordinator;
    this.log = log;
    endpoint.security().warnings().forEach(line -> log.warn("warning: " + line));
    host = new Host(loop, settings.party());
    node = new AgentNode(settings, host, state, output);
    dialler = new Dialler(loop, endpoint, WORKERS, node::fail);
    server =
        endpoint.listen() == null
            ? null
            : new LinkServer(
                loop,
                endpoint,
                StreamingRpc.EXCHANGE,
                this::accept,
                LinkSecurity.OutOfDate.IGNORED,
                node::fail);
    host.post(node::start);
    ticks = loop.repeat(Ticks.MILLIS, host::tick);
  }

  /** The address listened on; empty if the agent opens no port. */
  public Optional<Address> address() {
    return Optional.ofNullable(server).map(LinkServer::address);
  }

  /** Completes when the agent has exited and its port is free. */
  public CompletableFuture<AgentExit> exit() {
    return exited;
  }

  public void interrupt() {
    host.post(node::interrupt);
  }

  private Link.Listener<PeerMessage> accept(Link<PeerMessage> link, Attributes caller) {
    Link.Listener<PeerMessage> listener = joining(node.accept(FrameChunking.splitting(link)));
    return new MessageFilter<>(message -> authenticate(message, caller), listener);
  }

  private PeerMessage authenticate(PeerMessage message, Attributes caller) {
    if (message instanceof PeerMessage.Hello hello) {
      Optional<String> refusal = endpoint.security().refusal(caller, hello.agent());
      if (refusal.isPresent()) {
        log.warn("refused a link: " + refusal.get());
        throw new MalformedMessageException(refusal.get());
      }
    }
    return message;
  }

  private Link.Listener<PeerMessage> joining(Link.Listener<PeerMessage> listener) {
    return FrameChunking.joining(listener, () -> longestFrame);
  }

  private final class Host extends ThreadedHost {
    Host(NetworkLoop loop, Party party) {
      super(loop, party, WORKERS, WORKERS);
    }

    void tick() {
      guarded(node::tick);
    }

    @Override
    protected AgentNode node() {
      return node;
    }

    @Override
    public String address() {
      return Optional.ofNullable(endpoint.advertise())
          .or(GrpcAgent.this::address)
          .map(Address::toString)
          .orElse("");
    }

    @Override
    public Link<ToCoordinator> dialCoordinator(Link.Listener<ToAgent> listener) {
      return dialler.dial(StreamingRpc.SESSION, LinkSecurity.COORDINATOR, coordinator, listener);
    }

    @Override
    public Link<PeerMessage> dial(
        String neighbour, String address, Link.Listener<PeerMessage> listener) {
      return FrameChunking.splitting(
          dialler.dial(
              StreamingRpc.EXCHANGE, neighbour, Address.parse(address), joining(listener)));
    }

    @Override
    public @Nullable Signer signer() {
      return endpoint.security().signer();
    }

    @Override
    public void limitFrames(int values) {
      longestFrame = values;
    }

    @Override
    public void release(double[] values) {
      ArrayPool.give(values);
    }

    @Override
    public AgentLog log() {
      return log;
    }

    @Override
    public void exit(AgentExit exit) {
      CompletableFuture<Void> drained = dialler.drained();
      WORKERS.execute(
          () -> {
            if (server != null) {
              server.stop();
            }
            drained.join();
            ticks.cancel(false);
            exited.complete(exit);
          });
    }
  }
}
