package io.saddlemesh.cli.deploy;

import io.grpc.CallOptions;
import io.grpc.ChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import io.saddlemesh.protocol.PeerMessage;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Channels;
import io.saddlemesh.transport.StreamingRpc;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Calls one of a test's own parties on loopback with a message of the test's choosing. */
record Caller(ChannelCredentials credentials, Address to) {
  /** Sends one message, and returns the first answer or else the status, as text. */
  <Q, A> String ask(MethodDescriptor<Q, A> method, Q message) throws Exception {
    CompletableFuture<String> answer = new CompletableFuture<>();
    StreamObserver<A> listener =
        new StreamObserver<>() {
          @Override
          public void onNext(A value) {
            answer.complete(value.toString());
          }

          @Override
          public void onError(Throwable failure) {
            answer.complete(failure.getMessage());
          }

          @Override
          public void onCompleted() {
            answer.complete("no answer");
          }
        };
    ManagedChannel channel = Channels.to(Channels.resolve(to).get(0), credentials).build();
    try {
      StreamObserver<Q> sender =
          ClientCalls.asyncBidiStreamingCall(
              channel.newCall(method, CallOptions.DEFAULT), listener);
      sender.onNext(message);
      if (method.getType().clientSendsOneMessage()) {
        sender.onCompleted();
      }
      return answer.get(2, TimeUnit.MINUTES);
    } finally {
      channel.shutdownNow();
    }
  }

  String register(int protocol, String agent) throws Exception {
    return ask(
        StreamingRpc.SESSION.method(),
        new ToCoordinator.Register(
            protocol, agent, 1, "127.0.0.1:1", 0, "f", new Offer(2, null), null));
  }

  String register(String agent) throws Exception {
    return register(ToCoordinator.PROTOCOL, agent);
  }

  String hello(String agent) throws Exception {
    return ask(StreamingRpc.EXCHANGE.method(), new PeerMessage.Hello(agent, 1, 1));
  }
}
