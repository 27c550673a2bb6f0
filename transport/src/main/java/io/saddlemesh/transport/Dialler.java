package io.saddlemesh.transport;

import static java.util.Objects.requireNonNull;

import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ClientStreamTracer;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.grpc.netty.shaded.io.netty.handler.proxy.ProxyConnectException;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.PartyCertificate;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Dials links for one party, each on a fresh channel, so that no backoff or old address lingers. A
 * dial tries each address of its host in turn, until one takes the call. Behind an {@link
 * HttpProxy}, those are the addresses of the proxy.
 */
public final class Dialler {
  private static final long HANG_UP_MILLIS = 1_000;

  private final NetworkLoop loop;
  private final Endpoint endpoint;
  private final Executor blocking;
  private final Consumer<Throwable> faults;
  private final HostAddresses hosts;
  private final Function<Address, @Nullable HttpProxy> proxies;
  private final List<CompletableFuture<Void>> calls = new ArrayList<>();

  /** Looks names up on {@code blocking}, and hands a listener's own failures to {@code faults}. */
  public Dialler(
      NetworkLoop loop, Endpoint endpoint, Executor blocking, Consumer<Throwable> faults) {
    this(
        loop,
        endpoint,
        blocking,
        faults,
        Channels::resolve,
        to -> HttpProxy.of(to, System.getenv(), System.getProperties()));
  }

  Dialler(
      NetworkLoop loop,
      Endpoint endpoint,
      Executor blocking,
      Consumer<Throwable> faults,
      HostAddresses.Resolver resolver,
      Function<Address, @Nullable HttpProxy> proxies) {
    this.proxies = proxies;
    hosts = new HostAddresses(resolver);
    this.loop = loop;
    this.endpoint = endpoint;
    this.blocking = blocking;
    this.faults = faults;
  }

  /** Dials an address at which only {@code party} is accepted. */
  public <Q, A> Link<Q> dial(
      StreamingRpc<Q, A> rpc, String party, Address to, Link.Listener<A> listener) {
    Dial<Q, A> dial = new Dial<>(rpc, party, to);
    dial.listen(listener);
    if (isPlaintext() && !endpoint.plaintextAnywhere() && !to.isLoopback()) {
      dial.broke(to + " is beyond loopback, which needs tls or plaintext: true");
    } else {
      blocking.execute(dial::resolve);
    }
    return dial;
  }

  /** Completes when the links closed so far have delivered what was sent, or given up on it. */
  public CompletableFuture<Void> drained() {
    // A call that ran out of memory may never report its end.
    return CompletableFuture.allOf(calls.toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, 3 * HANG_UP_MILLIS, TimeUnit.MILLISECONDS);
  }

  private boolean isPlaintext() {
    return endpoint.security() == LinkSecurity.PLAINTEXT;
  }

  private final class Dial<Q, A> extends CallLink<Q, A> {
    private final StreamingRpc<Q, A> rpc;
    private final String party;
    private final Address to;
    private final Deque<InetSocketAddress> untried = new ArrayDeque<>();

    /** What is sent again to the next address, until one has taken the call. */
    private final List<Q> unanswered = new ArrayList<>();

    private boolean answered;
    private @Nullable HttpProxy proxy;
    private @Nullable Status failure;
    private @Nullable ManagedChannel channel;
    private @Nullable ClientCall<Q, A> call;

    Dial(StreamingRpc<Q, A> rpc, String party, Address to) {
      super(loop, faults);
      this.rpc = rpc;
      this.party = party;
      this.to = to;
    }

    void resolve() {
      try {
        proxy = proxies.apply(to);
        untried.addAll(hosts.of(proxy == null ? to : proxy.address));
        connect();
      } catch (UnknownHostException e) {
        broke(
            (proxy == null ? "the host " + to.host() : "the proxy " + proxy.address.host())
                + " is not known");
      } catch (BadInputException e) {
        broke("cannot use the proxy: " + e.getMessage());
      }
    }

    private void connect() {
      InetSocketAddress socket = untried.remove();
      try {
        ManagedChannel made =
            Channels.to(
                    proxy == null ? socket : proxy.tunnel(socket, to),
                    to,
                    endpoint.security().client(party))
                .eventLoopGroup(loop.group())
                .channelType(NioSocketChannel.class)
                .directExecutor()
                .flowControlWindow(WINDOW_BYTES)
                .maxInboundMessageSize(rpc.largest())
                .build();
        loop.execute(() -> begin(made, socket));
      } catch (RuntimeException e) {
        broke("cannot dial " + to + ": " + e.getMessage());
      }
    }

    private void begin(ManagedChannel made, InetSocketAddress socket) {
      if (isClosed()) {
        made.shutdownNow();
        return;
      }
      CompletableFuture<Void> over = new CompletableFuture<>();
      calls.add(over);
      hosts.dialled(socket);
      channel = made;
      call = made.newCall(rpc.method(), CallOptions.DEFAULT.withStreamTracerFactory(new Tracing()));
      call.start(new Answers(socket, over), new Metadata());
      call.request(Integer.MAX_VALUE);
      unanswered.forEach(call::sendMessage);
    }

    @Override
    void write(Q message) {
      if (!answered) {
        unanswered.add(message);
      }
      if (call != null) {
        call.sendMessage(message);
      }
    }

    @Override
    public @Nullable PartyCertificate certificate() {
      return call == null ? null : endpoint.security().certificate(call.getAttributes());
    }

    /** Goes on to the next address, or breaks the link with the cause that says most. */
    private void ended(Status status) {
      reportOutOfMemory(status);
      if (failure == null || answered || !(status.getCause() instanceof SocketException)) {
        failure = status;
      }
      if (answered || untried.isEmpty() || isClosed()) {
        broke(explain(failure));
      } else {
        requireNonNull(channel).shutdownNow();
        call = null;
        blocking.execute(this::connect);
      }
    }

    @Override
    void hangUp(String cause) {
      if (call != null && channel != null) {
        call.halfClose();
        channel.shutdown();
        loop.later(HANG_UP_MILLIS, channel::shutdownNow);
      }
    }

    private String explain(Status status) {
      Optional<String> insecure = endpoint.security().explain(status.asRuntimeException());
      if (insecure.isPresent()) {
        return to + ": " + insecure.get();
      }
      if (status.getCode() == Status.Code.ABORTED || status.isOk()) {
        return Objects.requireNonNullElse(status.getDescription(), to + " closed the link");
      }
      Throwable cause = status.getCause();
      if (proxy != null && cause instanceof ConnectException) {
        // Netty's message names both ends, and then the proxy's answer.
        String answer = String.valueOf(cause.getMessage()).replaceFirst(".* => [^,]*, ", "");
        return "the proxy %s %s; if %s needs no proxy, add it to NO_PROXY"
            .formatted(
                proxy.address,
                cause instanceof ProxyConnectException
                    ? "opens no tunnel to " + to + " (" + answer + ")"
                    : "does not answer",
                to.host());
      }
      if (cause instanceof ConnectException) {
        boolean refused = String.valueOf(cause.getMessage()).contains("refused");
        return (refused ? "nothing listens at " : "no answer from ") + to;
      }
      String detail =
          Objects.requireNonNullElse(
              cause != null ? cause.getMessage() : status.getDescription(),
              "the connection was closed");
      boolean dropped = !answered && isPlaintext() && status.getCode() == Status.Code.UNAVAILABLE;
      return to + ": " + detail + (dropped ? " (does the other end use TLS?)" : "");
    }

    private final class Tracing extends ClientStreamTracer.Factory {
      @Override
      public ClientStreamTracer newClientStreamTracer(
          ClientStreamTracer.StreamInfo info, Metadata headers) {
        return new ClientStreamTracer() {
          @Override
          public void inboundWireSize(long bytes) {
            if (bytes > 0) {
              bytesArrived();
            }
          }
        };
      }
    }

    private final class Answers extends ClientCall.Listener<A> {
      private final InetSocketAddress socket;
      private final CompletableFuture<Void> over;
      private boolean heard;

      Answers(InetSocketAddress socket, CompletableFuture<Void> over) {
        this.socket = socket;
        this.over = over;
      }

      @Override
      public void onHeaders(Metadata headers) {
        loop.execute(
            () -> {
              answered = true;
              unanswered.clear();
            });
      }

      @Override
      public void onMessage(A message) {
        if (!heard) {
          heard = true;
          hosts.answered(socket);
        }
        received(message);
      }

      @Override
      public void onClose(Status status, Metadata trailers) {
        loop.execute(
            () -> {
              ended(status);
              over.complete(null);
              calls.removeIf(CompletableFuture::isDone);
            });
      }
    }
  }
}
