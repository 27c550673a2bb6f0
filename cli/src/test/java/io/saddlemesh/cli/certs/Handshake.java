package io.saddlemesh.cli.certs;

import io.grpc.Attributes;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/**
 * One call over loopback to a server made for it.
 *
 * @param caller what the server saw, or null if the call never arrived
 * @param failure what the client saw, or null if it got its answer
 */
record Handshake(Attributes caller, Throwable failure) {
  static Handshake of(ChannelCredentials client, ServerCredentials credentials) throws Exception {
    AtomicReference<Attributes> caller = new AtomicReference<>();
    ServerInterceptor witness =
        new ServerInterceptor() {
          @Override
          public <Q, A> ServerCall.Listener<Q> interceptCall(
              ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
            caller.set(call.getAttributes());
            return next.startCall(call, headers);
          }
        };
    Server server =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), credentials)
            .addService(new HealthStatusManager().getHealthService())
            .intercept(witness)
            .build()
            .start();
    ManagedChannel channel =
        Grpc.newChannelBuilderForAddress("127.0.0.1", server.getPort(), client)
            .proxyDetector(address -> null)
            .build();
    try {
      var unused =
          HealthGrpc.newBlockingStub(channel)
              .withDeadlineAfter(60, TimeUnit.SECONDS)
              .check(HealthCheckRequest.getDefaultInstance());
      return new Handshake(caller.get(), null);
    } catch (StatusRuntimeException e) {
      return new Handshake(caller.get(), e);
    } finally {
      channel.shutdownNow();
      server.shutdownNow().awaitTermination();
    }
  }
}
