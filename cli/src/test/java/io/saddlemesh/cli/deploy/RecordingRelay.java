package io.saddlemesh.cli.deploy;

import io.saddlemesh.common.Threads;
import io.saddlemesh.transport.Address;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** Passes connections on to a port of loopback, and keeps every byte of both directions. */
final class RecordingRelay implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<ByteArrayOutputStream> streams = new CopyOnWriteArrayList<>();

  RecordingRelay(String target) throws IOException {
    int port = Address.parse(target).port();
    Threads.named("relay").newThread(() -> serve(port)).start();
  }

  String address() {
    return "127.0.0.1:" + server.getLocalPort();
  }

  /** All that has passed, with one character for each byte. */
  String traffic() {
    return streams.stream()
        .map(each -> each.toString(StandardCharsets.ISO_8859_1))
        .collect(Collectors.joining());
  }

  private void serve(int port) {
    while (!server.isClosed()) {
      try {
        join(server.accept(), port);
      } catch (IOException e) {
        // The relay is closed, or the target does not listen yet and will be dialled again.
      }
    }
  }

  private void join(Socket near, int port) throws IOException {
    try {
      Socket far = new Socket(InetAddress.getLoopbackAddress(), port);
      Threads.named("relay").newThread(() -> copy(near, far)).start();
      Threads.named("relay").newThread(() -> copy(far, near)).start();
    } catch (IOException e) {
      near.close();
      throw e;
    }
  }

  private void copy(Socket from, Socket to) {
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    streams.add(kept);
    byte[] block = new byte[1 << 16];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int read; (read = from.getInputStream().read(block)) > 0; ) {
        kept.write(block, 0, read);
        to.getOutputStream().write(block, 0, read);
      }
    } catch (IOException e) {
      // One end has gone, which ends the other too.
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
