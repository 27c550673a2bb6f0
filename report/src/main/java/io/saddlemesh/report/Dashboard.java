package io.saddlemesh.report;

import com.sun.net.httpserver.HttpServer;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.transport.Address;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Serves a run's page live, with /api/status and /metrics. It works on its own threads, from the
 * trace on disk and an immutable {@link Progress}, so the run never waits for a client.
 */
public final class Dashboard implements AutoCloseable {
  private static final Duration REQUEST_DEADLINE = Duration.ofSeconds(20);

  private final HttpServer server;
  private final RequestThreads threads = new RequestThreads(REQUEST_DEADLINE);
  private final LiveRun run;
  private final String url;

  private Dashboard(HttpServer server, LiveRun run, String url) {
    this.server = server;
    this.run = run;
    this.url = url;
  }

  /**
   * Starts to serve.
   *
   * @param token asked of every request; if null or blank, none is asked on loopback, and beyond
   *     loopback one is made up and is part of {@link #url()}
   * @param progress called on the dashboard's threads; it must not wait for the run
   * @throws BadInputException if the address cannot be listened on
   */
  public static Dashboard start(
      Address address,
      @Nullable String token,
      Path outFolder,
      RunSettings settings,
      Supplier<Progress> progress) {
    AccessPolicy access = new AccessPolicy(address, token);
    LiveRun run = new LiveRun(outFolder, settings, progress);
    HttpServer server = listen(address);
    Address shown =
        new Address(
            address.isWildcard() ? "localhost" : address.host(), server.getAddress().getPort());
    Dashboard dashboard = new Dashboard(server, run, "http://" + shown + "/" + access.query());
    server.createContext("/", new Routes(access, run, settings, progress));
    server.setExecutor(dashboard.threads);
    server.start();
    return dashboard;
  }

  private static HttpServer listen(Address address) {
    InetSocketAddress socket = new InetSocketAddress(address.host(), address.port());
    String cannot = "the dashboard cannot listen on " + address + ": ";
    if (socket.isUnresolved()) {
      throw new BadInputException(cannot + "the host is not known");
    }
    try {
      return HttpServer.create(socket, 0);
    } catch (IOException e) {
      String cause =
          String.valueOf(e.getMessage()).contains("in use")
              ? "port " + address.port() + " is in use; choose another with --dashboard=HOST:PORT"
              : e.getMessage();
      throw new BadInputException(cannot + cause, e);
    }
  }

  /** The address to open in a browser. */
  public String url() {
    return url;
  }

  /**
   * Stops serving. The pages that are open first get up to 1.5 s to fetch the end of the run, so
   * write result.json before this call.
   */
  @Override
  public void close() {
    try {
      run.end();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      server.stop(0);
      threads.close();
    }
  }
}
