package io.saddlemesh.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.TlsChannelCredentials;
import io.saddlemesh.common.Threads;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.PeerMessage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real links on loopback, to a server that answers each message with a long one. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LinksTest {
  private static final PeerMessage LONG = new PeerMessage.Frame(1, 1, 0, 0, new double[100_000]);
  private static final Executor THREADS = task -> Threads.named("test").newThread(task).start();

  private final NetworkLoop loop = new NetworkLoop();
  private final Recorder atServer = new Recorder();
  private final CompletableFuture<Throwable> fault = new CompletableFuture<>();
  private final LinkServer server =
      new LinkServer(
          loop,
          Endpoint.LOOPBACK,
          StreamingRpc.EXCHANGE,
          (link, caller) ->
              new MessageFilter<>(
                  message -> {
                    link.send(LONG);
                    return message;
                  },
                  atServer),
          LinkSecurity.OutOfDate.IGNORED,
          atServer.message::completeExceptionally);

  @AfterEach
  void stop() {
    server.stop();
    loop.close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eachEndHearsTheBytesOfAMessageThatIsNotWhole(boolean towardsServer) throws IOException {
    try (ServerSocket proxy = listen();
        Socket back = new Socket(server.address().host(), server.address().port())) {
      Recorder atCaller = new Recorder();
      dial(dialler(proxy.getLocalPort()), atCaller);
      try (Socket front = proxy.accept()) {
        pump(front, back, towardsServer ? 400_000 : Integer.MAX_VALUE);
        pump(back, front, towardsServer ? Integer.MAX_VALUE : 400_000);

        Recorder starved = towardsServer ? atServer : atCaller;
        starved.heardBytesAgain.join();
        assertThat(starved.message).isNotDone();
      }
    }
  }

  @Test
  void oneDialGoesOnToTheAddressThatListens() throws IOException {
    Recorder atCaller = new Recorder();
    dial(dialler(closedPort(), closedPort(), server.address().port()), atCaller);

    assertThat(atCaller.message.join()).isInstanceOf(PeerMessage.Frame.class);
  }

  @Test
  void aDialFailsWhenNoAddressListens() throws IOException {
    Recorder atCaller = new Recorder();
    dial(dialler(closedPort(), closedPort()), atCaller);

    assertThat(atCaller.closed.join()).isEqualTo("nothing listens at localhost:1");
  }

  @Test
  void anAddressThatStaysSilentIsDialledLastNextTime() throws IOException {
    try (ServerSocket silent = listen()) {
      Dialler dialler = dialler(silent.getLocalPort(), server.address().port());
      dial(dialler, new Recorder());
      try (Socket first = silent.accept()) {
        assertThat(first.getInputStream().read()).isNotNegative();
        for (int again = 0; again < 2; again++) {
          Recorder atCaller = new Recorder();
          dial(dialler, atCaller);
          assertThat(atCaller.message.join()).isInstanceOf(PeerMessage.Frame.class);
        }
      }
    }
  }

  @Test
  void aLinkGoesThroughAProxyThatLooksTheNameUp() throws IOException {
    try (ServerSocket proxy = listen();
        Socket back = new Socket(server.address().host(), server.address().port())) {
      Recorder atCaller = dialThrough(proxy.getLocalPort());
      try (Socket front = proxy.accept()) {
        assertThat(answer(front, "200 OK"))
            .startsWith("CONNECT far_away.test:7000 ")
            .contains("Basic bWU6cHc=");
        pump(front, back, Integer.MAX_VALUE);
        pump(back, front, Integer.MAX_VALUE);
        assertThat(atCaller.message.join()).isInstanceOf(PeerMessage.Frame.class);
      }
    }
  }

  @Test
  void aProxyThatRefusesOrIsDownIsNamed() throws IOException {
    try (ServerSocket proxy = listen()) {
      Recorder atCaller = dialThrough(proxy.getLocalPort());
      try (Socket front = proxy.accept()) {
        answer(front, "403 Forbidden\r\nContent-Length: 0");
        assertThat(atCaller.closed.join())
            .contains("opens no tunnel to far_away.test:7000 (status: 403 Forbidden)", "NO_PROXY");
      }
    }
    assertThat(dialThrough(closedPort()).closed.join()).matches("the proxy .* does not answer.*");
  }

  @Test
  void theServersNameIsSentInTls() throws IOException {
    try (ServerSocket balancer = listen()) {
      ManagedChannel channel =
          Channels.to(
                  balancer.getLocalSocketAddress(),
                  new Address("hub.test", 443),
                  TlsChannelCredentials.create())
              .build();
      channel.getState(true);
      try (Socket caller = balancer.accept()) {
        byte[] header = caller.getInputStream().readNBytes(5);
        byte[] hello =
            caller.getInputStream().readNBytes((header[3] & 0xff) << 8 | (header[4] & 0xff));
        assertThat(new String(hello, StandardCharsets.ISO_8859_1)).contains("hub.test");
      } finally {
        channel.shutdownNow();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anEndThatRunsOutOfMemoryWhileItReadsFailsItsParty(boolean isServer) {
    StreamingRpc<PeerMessage, PeerMessage> sound = StreamingRpc.EXCHANGE;
    MethodDescriptor.Marshaller<PeerMessage> full =
        new MethodDescriptor.Marshaller<>() {
          @Override
          public InputStream stream(PeerMessage message) {
            return sound.method().streamRequest(message);
          }

          @Override
          public PeerMessage parse(InputStream stream) {
            throw new OutOfMemoryError("Java heap space");
          }
        };
    StreamingRpc<PeerMessage, PeerMessage> starved =
        new StreamingRpc<>(
            sound.method().toBuilder(full, full).build(), sound.schema(), sound.largest());
    LinkServer other =
        new LinkServer(
            loop,
            Endpoint.LOOPBACK,
            starved,
            (link, caller) -> new Recorder(),
            LinkSecurity.OutOfDate.IGNORED,
            fault::complete);
    Dialler dialler = dialler((isServer ? other : server).address().port());
    loop.execute(
        () ->
            dialler
                .dial(
                    isServer ? sound : starved, "far", new Address("localhost", 1), new Recorder())
                .send(LONG));

    assertThat(fault.join()).isInstanceOf(OutOfMemoryError.class);
    other.stop();
  }

  @Test
  void nativeLibrariesAreLeftOutOnlyOnMusl() {
    String[] keys = {"handler.ssl.noOpenSsl", "transport.noNative"};
    assertThat(NettySettings.of("7f00-7f01 r-xp 0 08:01 7 /lib/ld-musl-x86_64.so.1"))
        .containsKeys(keys);
    assertThat(NettySettings.of("7f00-7f01 r-xp 0 08:01 7 /lib64/ld-linux-x86-64.so.2"))
        .doesNotContainKeys(keys);
  }

  /** A dialler for which every name stands for these ports of loopback. */
  private Dialler dialler(Integer... ports) {
    return new Dialler(
        loop,
        Endpoint.LOOPBACK,
        THREADS,
        fault::complete,
        address ->
            List.of(ports).stream()
                .map(port -> new InetSocketAddress(server.address().host(), port))
                .toList(),
        address -> null);
  }

  private void dial(Dialler dialler, Recorder listener) {
    loop.execute(
        () ->
            dialler
                .dial(StreamingRpc.EXCHANGE, "far", new Address("localhost", 1), listener)
                .send(LONG));
  }

  private Recorder dialThrough(int proxyPort) {
    Map<String, String> environment = Map.of("HTTPS_PROXY", "http://me:pw@127.0.0.1:" + proxyPort);
    Dialler dialler =
        new Dialler(
            loop,
            new Endpoint(null, null, LinkSecurity.PLAINTEXT, true),
            THREADS,
            fault::complete,
            address -> {
              assertThat(address.isLoopback()).isTrue();
              return Channels.resolve(address);
            },
            to -> HttpProxy.of(to, environment, new Properties()));
    Recorder listener = new Recorder();
    loop.execute(
        () ->
            dialler
                .dial(StreamingRpc.EXCHANGE, "far", new Address("far_away.test", 7000), listener)
                .send(LONG));
    return listener;
  }

  /** Reads a request to a proxy, and answers it with a status. */
  private static String answer(Socket caller, String status) throws IOException {
    StringBuilder request = new StringBuilder();
    while (request.indexOf("\r\n\r\n") < 0) {
      request.append((char) caller.getInputStream().readNBytes(1)[0]);
    }
    caller
        .getOutputStream()
        .write(("HTTP/1.1 " + status + "\r\n\r\n").getBytes(StandardCharsets.US_ASCII));
    return request.toString();
  }

  private ServerSocket listen() throws IOException {
    return new ServerSocket(0, 1, InetAddress.getByName(server.address().host()));
  }

  private int closedPort() throws IOException {
    try (ServerSocket socket = listen()) {
      return socket.getLocalPort();
    }
  }

  /** Passes on about so many bytes, and then no more. */
  private static void pump(Socket from, Socket to, int limit) throws IOException {
    InputStream in = from.getInputStream();
    OutputStream out = to.getOutputStream();
    THREADS.execute(
        () -> {
          byte[] piece = new byte[8192];
          try {
            for (int done = 0, n; done < limit && (n = in.read(piece)) > 0; done += n) {
              out.write(piece, 0, n);
            }
          } catch (IOException closed) {
            // The test is over.
          }
        });
  }

  private static final class Recorder implements Link.Listener<PeerMessage> {
    final CompletableFuture<PeerMessage> message = new CompletableFuture<>();
    final CompletableFuture<String> closed = new CompletableFuture<>();
    final CompletableFuture<Boolean> heardBytesAgain = new CompletableFuture<>();
    private final AtomicInteger arrivals = new AtomicInteger();

    @Override
    public void onBytes() {
      if (arrivals.incrementAndGet() > 1) {
        heardBytesAgain.complete(true);
      }
    }

    @Override
    public void onMessage(PeerMessage heard) {
      message.complete(heard);
    }

    @Override
    public void onClosed(String cause) {
      closed.complete(cause);
      message.completeExceptionally(new AssertionError(cause));
    }
  }
}
