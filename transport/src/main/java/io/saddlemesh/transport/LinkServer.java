package io.saddlemesh.transport;

import static java.util.Objects.requireNonNull;

import io.grpc.Attributes;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServerStreamTracer;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.PartyCertificate;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A party's gRPC server: its one streaming method, with standard health and reflection. */
public final class LinkServer {
  /** Takes a link that someone dialled, on the loop. */
  public interface Acceptor<Q, A> {
    Link.Listener<Q> accept(Link<A> link, Attributes caller);
  }

  private static final long HANG_UP_MILLIS = 500;

  private final Server server;
  private final Address address;

  /**
   * Starts listening. It hands a listener's own failures to {@code faults}.
   *
   * @throws BadInputException if the address cannot be had
   */
  public <Q, A> LinkServer(
      NetworkLoop loop,
      Endpoint endpoint,
      StreamingRpc<Q, A> rpc,
      Acceptor<Q, A> acceptor,
      LinkSecurity.OutOfDate outOfDate,
      Consumer<Throwable> faults) {
    Address listen = requireNonNull(endpoint.listen());
    InetSocketAddress socket = new InetSocketAddress(listen.host(), listen.port());
    if (socket.isUnresolved()) {
      throw new BadInputException("cannot listen on " + listen + ": the host is not known");
    }
    String service = requireNonNull(rpc.method().getServiceName());
    ServiceDescriptor descriptor =
        ServiceDescriptor.newBuilder(service)
            .setSchemaDescriptor(rpc.schema())
            .addMethod(rpc.method())
            .build();
    server =
        NettyServerBuilder.forAddress(socket, endpoint.security().server(outOfDate))
            .bossEventLoopGroup(loop.group())
            .workerEventLoopGroup(loop.group())
            .channelType(NioServerSocketChannel.class)
            .directExecutor()
            .flowControlWindow(CallLink.WINDOW_BYTES)
            .addStreamTracerFactory(
                new ServerStreamTracer.Factory() {
                  @Override
                  public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
                    return new ByteTracer();
                  }
                })
            .maxInboundMessageSize(rpc.largest())
            .addService(
                ServerServiceDefinition.builder(descriptor)
                    .addMethod(
                        rpc.method(),
                        (call, headers) ->
                            new ServerLink<>(loop, faults, call, endpoint.security())
                                .open(acceptor))
                    .build())
            .fallbackHandlerRegistry(new StandardServices(service))
            .build();
    try {
      server.start();
    } catch (IOException e) {
      throw new BadInputException("cannot listen on " + listen + ": " + cause(e, listen), e);
    }
    address = new Address(listen.host(), server.getPort());
  }

  /** The address listened on, with the port that was got. */
  public Address address() {
    return address;
  }

  /** Frees the port, after a moment for what was sent to leave. Not to be called on the loop. */
  public void stop() {
    try {
      if (!server.shutdown().awaitTermination(HANG_UP_MILLIS, TimeUnit.MILLISECONDS)) {
        server.shutdownNow();
      }
    } catch (InterruptedException e) {
      server.shutdownNow();
      Thread.currentThread().interrupt();
    }
  }

  private static String cause(IOException e, Address listen) {
    String reason = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
    if (reason.contains("in use")) {
      return "port " + listen.port() + " is already in use";
    }
    return reason.contains("assign")
        ? "this machine has no such address; listen on 0.0.0.0 and advertise the public one"
        : reason;
  }

  /** Tells a call's link of bytes as they arrive. The call finds it in its context. */
  private static final class ByteTracer extends ServerStreamTracer {
    static final Context.Key<ByteTracer> CURRENT = Context.key("byte tracer");

    @Nullable CallLink<?, ?> link;

    @Override
    public Context filterContext(Context context) {
      return context.withValue(CURRENT, this);
    }

    @Override
    public void inboundWireSize(long bytes) {
      if (link != null && bytes > 0) {
        link.bytesArrived();
      }
    }

    @Override
    public void streamClosed(Status status) {
      if (link != null) {
        link.reportOutOfMemory(status);
      }
    }
  }

  private static final class ServerLink<Q, A> extends CallLink<A, Q> {
    private final ServerCall<Q, A> call;
    private final LinkSecurity security;

    ServerLink(
        NetworkLoop loop,
        Consumer<Throwable> faults,
        ServerCall<Q, A> call,
        LinkSecurity security) {
      super(loop, faults);
      this.security = security;
      this.call = call;
    }

    ServerCall.Listener<Q> open(Acceptor<Q, A> acceptor) {
      call.sendHeaders(new Metadata());
      listen(acceptor.accept(this, call.getAttributes()));
      requireNonNull(ByteTracer.CURRENT.get()).link = this;
      call.request(Integer.MAX_VALUE);
      return new ServerCall.Listener<>() {
        @Override
        public void onMessage(Q message) {
          received(message);
        }

        @Override
        public void onHalfClose() {
          broke("the other end closed the link");
        }

        @Override
        public void onCancel() {
          broke("the link broke");
        }

        @Override
        public void onComplete() {
          broke("a message was malformed or too large");
        }
      };
    }

    @Override
    public @Nullable PartyCertificate certificate() {
      return security.certificate(call.getAttributes());
    }

    @Override
    void write(A message) {
      call.sendMessage(message);
    }

    @Override
    void hangUp(String cause) {
      call.close(Status.ABORTED.withDescription(cause), new Metadata());
    }
  }
}
