package io.saddlemesh.bench.baseline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.CallOptions;
import io.grpc.Drainable;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.nio.NioIoHandler;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;

/**
 * One process of a ring that only exchanges bytes over grpc-java: one event loop, a direct executor
 * and no protobuf. It prints its port, reads its successor's, and prints its rounds a second over
 * the last third of the rounds. It exits when its standard input ends.
 */
public final class BareRing {
  private static final MethodDescriptor<byte[], byte[]> EXCHANGE =
      MethodDescriptor.newBuilder(new Bytes(), new Bytes())
          .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
          .setFullMethodName("Ring/Exchange")
          .build();

  private final long rounds;
  private final byte[] message;
  private final List<StreamObserver<byte[]>> links = new ArrayList<>();
  private final long[] heard = new long[2];
  private long round;
  private long warmSince;

  private BareRing(long rounds, int bytes) {
    this.rounds = rounds;
    message = new byte[bytes];
  }

  /** Takes the number of rounds and the bytes in a message. */
  public static void main(String[] args) throws IOException {
    BareRing ring = new BareRing(Long.parseLong(args[0]), Integer.parseInt(args[1]));
    EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    InetAddress loopback = InetAddress.getLoopbackAddress();
    ServerCalls.BidiStreamingMethod<byte[], byte[]> accept =
        link -> {
          ring.add(link);
          return ring.receiver(0);
        };
    Server server =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(loopback, 0), InsecureServerCredentials.create())
            .bossEventLoopGroup(loop)
            .workerEventLoopGroup(loop)
            .channelType(NioServerSocketChannel.class)
            .directExecutor()
            .addService(
                ServerServiceDefinition.builder("Ring")
                    .addMethod(EXCHANGE, ServerCalls.asyncBidiStreamingCall(accept))
                    .build())
            .build()
            .start();
    System.out.println(server.getPort());
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    var channel =
        NettyChannelBuilder.forAddress(
                new InetSocketAddress(loopback, Integer.parseInt(in.readLine())),
                InsecureChannelCredentials.create())
            .eventLoopGroup(loop)
            .channelType(NioSocketChannel.class)
            .directExecutor()
            .build();
    loop.execute(
        () ->
            ring.add(
                ClientCalls.asyncBidiStreamingCall(
                    channel.newCall(EXCHANGE, CallOptions.DEFAULT), ring.receiver(1))));
    in.transferTo(Writer.nullWriter());
    System.exit(0);
  }

  private void add(StreamObserver<byte[]> link) {
    links.add(link);
    if (links.size() == 2) {
      send();
      advance();
    }
  }

  private void send() {
    for (StreamObserver<byte[]> link : links) {
      link.onNext(message);
    }
  }

  private void advance() {
    while (links.size() == 2 && round < rounds && Math.min(heard[0], heard[1]) > round) {
      round++;
      if (round == rounds - rounds / 3) {
        warmSince = System.nanoTime();
      }
      if (round < rounds) {
        send();
      } else {
        long warm = rounds / 3;
        System.out.println(warm * 1e9 / (System.nanoTime() - warmSince));
      }
    }
  }

  private StreamObserver<byte[]> receiver(int side) {
    return new StreamObserver<>() {
      @Override
      public void onNext(byte[] value) {
        heard[side]++;
        advance();
      }

      @Override
      public void onError(Throwable fault) {
        if (round < rounds) {
          System.err.println("the ring broke: " + fault);
          System.exit(1);
        }
      }

      @Override
      public void onCompleted() {}
    };
  }

  private static final class Bytes implements MethodDescriptor.Marshaller<byte[]> {
    @Override
    public InputStream stream(byte[] value) {
      return new Outgoing(value);
    }

    @Override
    public byte[] parse(InputStream stream) {
      try {
        byte[] value = new byte[stream.available()];
        stream.readNBytes(value, 0, value.length);
        return value;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static final class Outgoing extends ByteArrayInputStream
      implements KnownLength, Drainable {
    Outgoing(byte[] value) {
      super(value);
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      return (int) transferTo(target);
    }
  }
}
