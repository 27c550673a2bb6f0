package io.saddlemesh.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.settings.RunSettings;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers the dashboard's requests. None of them changes the run. */
final class Routes implements HttpHandler {
  private static final String HTML = "text/html; charset=utf-8";
  private static final String JSON = "application/json";

  private interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  private final AccessPolicy access;
  private final LiveRun run;
  private final RunSettings settings;
  private final Supplier<Progress> progress;

  Routes(AccessPolicy access, LiveRun run, RunSettings settings, Supplier<Progress> progress) {
    this.access = access;
    this.run = run;
    this.settings = settings;
    this.progress = progress;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Headers headers = exchange.getRequestHeaders();
      if (!access.admitsHost(headers.getFirst("Host"))) {
        refuse(exchange, 403, "The Host header must be localhost, 127.0.0.1 or [::1].");
      } else if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD");
        refuse(exchange, 405, "The dashboard is read-only.");
      } else if (access.admitsToken(headers.getFirst("Authorization"), query(exchange, "token"))) {
        route(exchange);
      } else {
        askForToken(exchange);
      }
    }
  }

  private void route(HttpExchange exchange) throws IOException {
    switch (exchange.getRequestURI().getPath()) {
      case "/" -> send(exchange, 200, HTML, out -> Page.write(run.pageData(), out));
      case "/api/page" -> sendUpdate(exchange);
      case "/api/status" ->
          send(
              exchange, 200, JSON, out -> Json.write(StatusJson.of(progress.get(), settings), out));
      case "/metrics" ->
          send(
              exchange,
              200,
              Metrics.CONTENT_TYPE,
              out -> Metrics.write(progress.get(), settings, out));
      default -> refuse(exchange, 404, "Not found. There are /, /api/status and /metrics.");
    }
  }

  private void sendUpdate(HttpExchange exchange) throws IOException {
    String variable = Objects.requireNonNullElse(query(exchange, "variable"), "0");
    if (!variable.matches("\\d{1,9}")) {
      refuse(exchange, 400, "The variable must be a position, from 0.");
      return;
    }
    try {
      String viewer = Objects.requireNonNullElse(query(exchange, "viewer"), "");
      Map<String, @Nullable Object> update = run.update(viewer, Integer.parseInt(variable));
      send(exchange, 200, JSON, out -> Json.write(update, out));
      run.sent(viewer, update);
    } catch (BadInputException e) {
      refuse(exchange, 503, String.valueOf(e.getMessage()));
    }
  }

  private static void askForToken(HttpExchange exchange) throws IOException {
    exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer realm=\"saddlemesh\"");
    if (exchange.getRequestURI().getPath().equals("/")) {
      send(exchange, 401, HTML, out -> out.write(Page.resource("token.html")));
    } else {
      refuse(exchange, 401, "Send the token as 'Authorization: Bearer TOKEN' or as ?token=TOKEN.");
    }
  }

  private static @Nullable String query(HttpExchange exchange, String key) {
    String query = Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
    for (String pair : query.split("&", -1)) {
      if (pair.startsWith(key + "=")) {
        return URLDecoder.decode(pair.substring(key.length() + 1), UTF_8);
      }
    }
    return null;
  }

  private static void refuse(HttpExchange exchange, int code, String why) throws IOException {
    send(
        exchange,
        code,
        "text/plain; charset=utf-8",
        out -> out.write((why + "\n").getBytes(UTF_8)));
  }

  private static void send(HttpExchange exchange, int code, String type, Body body)
      throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type);
    headers.set("Cache-Control", "no-store");
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("X-Frame-Options", "DENY");
    headers.set("Referrer-Policy", "no-referrer");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(code, -1);
      return;
    }
    exchange.sendResponseHeaders(code, 0);
    try (OutputStream out = exchange.getResponseBody()) {
      body.writeTo(out);
    }
  }
}
