package io.saddlemesh.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.result.SolverHistory;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.coordinator.trace.TraceFile;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.transport.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class DashboardTest {
  private static final String ODD_NAME = "b \"2\"\n\\";
  private static final Address EVERYWHERE = new Address("0.0.0.0", 0);
  private static final List<String> PATHS = List.of("/", "/api/page", "/api/status", "/metrics");
  private static final RunSettings SETTINGS =
      RunSettings.of(
          new Graph(List.of("a", ODD_NAME), List.of(new Graph.Edge(0, 1, 1))),
          MethodSpec.DEFAULT,
          StopRule.DEFAULT);
  private static final Progress PROGRESS =
      new Progress(
          null,
          41,
          44,
          1.5,
          new RoundStatistics(12.5, 0.25, 1, 1, 0, 9, Double.NaN),
          new SolverHistory(
              List.of(
                  SolverAttempt.of("newton", 3, "it stalled"),
                  new SolverAttempt("interior-point", 7, "", 12, 0.5, 0.25, Double.NaN))),
          "waiting for b",
          List.of(
              new Progress.Agent("a", Progress.State.LINK_DOWN, 42, List.of(ODD_NAME), 800, 0.5, 1),
              new Progress.Agent(ODD_NAME, Progress.State.FROZEN, 41, List.of(), 700, 0.25, 1)),
          List.of(new Progress.Recovery(1, 30, 20, "a restarted")),
          List.of());

  @TempDir Path folder;
  private Dashboard dashboard;

  private record Reply(int code, String body) {}

  @AfterEach
  void stop() {
    dashboard.close();
  }

  @Test
  void statusSaysWhoHoldsTheRunUp() throws IOException {
    start(Address.ANY_LOOPBACK_PORT, null);
    JsonNode status = new ObjectMapper().readTree(get("/api/status").body());

    assertThat(status.get("status").asText()).isEqualTo("running");
    assertThat(status.get("round").asLong()).isEqualTo(41);
    assertThat(status.get("waiting").asText()).isEqualTo("waiting for b");
    assertThat(status.at("/latest/gap").isNull()).isTrue();
    assertThat(status.get("solver").asText()).isEqualTo("interior-point");
    assertThat(status.at("/iterate/dual_residual").asDouble()).isEqualTo(0.25);
    assertThat(status.at("/gave_up/0/reason").asText()).isEqualTo("it stalled");
    assertThat(status.at("/agents/0/state").asText()).isEqualTo("link-down");
    assertThat(status.at("/agents/0").fieldNames())
        .toIterable()
        .containsExactly(
            "name",
            "state",
            "round",
            "links_down",
            "bytes_sent",
            "seconds_computing",
            "seconds_waiting");
    assertThat(status.at("/latest").fieldNames())
        .toIterable()
        .containsExactly(
            "objective", "disagreement", "step", "epsilon_asked", "epsilon", "work", "gap");
    assertThat(status.at("/agents/0/links_down/0").asText()).isEqualTo(ODD_NAME);
    assertThat(status.at("/recoveries/0/to").asLong()).isEqualTo(20);
  }

  @Test
  void metricsAreInPrometheusTextWithNamesEscaped() throws IOException {
    start(Address.ANY_LOOPBACK_PORT, null);

    assertThat(get("/metrics").body().lines())
        .contains(
            "saddlemesh_round 41.0",
            "saddlemesh_objective 12.5",
            "saddlemesh_status{method=\"prox\",status=\"running\"} 1.0",
            "saddlemesh_recoveries_total 1.0",
            "saddlemesh_agents{state=\"frozen\"} 1.0",
            "# TYPE saddlemesh_agent_sent_bytes_total counter",
            "saddlemesh_agent_sent_bytes_total{agent=\"a\"} 800.0",
            "saddlemesh_agent_up{agent=\"b \\\"2\\\"\\n\\\\\"} 0.0")
        .noneMatch(line -> line.startsWith("saddlemesh_gap"));
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:9999, 200", "127.0.0.1, 200", "[::1]:80, 200", "[::1], 200",
    "site.example, 403", "localhost.site.example:80, 403", "127.0.0.1.site.example, 403", "'', 403"
  })
  void onLoopbackTheHostHeaderMustNameLoopback(String host, int code) throws IOException {
    start(Address.ANY_LOOPBACK_PORT, null);

    for (String path : code == 200 ? List.of("/") : PATHS) {
      assertThat(ask("GET " + path, "Host: " + host).code()).as(path).isEqualTo(code);
    }
  }

  @Test
  void isReadOnlyAndServesNoFiles() throws IOException {
    Files.writeString(folder.resolve(TraceFile.NAME), "round\n");
    start(Address.ANY_LOOPBACK_PORT, null);

    assertThat(ask("POST /api/status", "Host: localhost").code()).isEqualTo(405);
    assertThat(ask("HEAD /", "Host: localhost")).isEqualTo(new Reply(200, ""));
    assertThat(get("/trace.csv").code()).isEqualTo(404);
    assertThat(get("/api/page?variable=-1").code()).isEqualTo(400);
  }

  @Test
  void beyondLoopbackEveryPathNeedsTheToken() throws IOException {
    start(EVERYWHERE, "s3+cret");

    assertThat(dashboard.url()).doesNotContain("cret");
    for (String path : PATHS) {
      assertThat(get(path).code()).isEqualTo(401);
      assertThat(get(path + "?token=s3").code()).isEqualTo(401);
      assertThat(get(path + "?token=s3%2Bcret").code()).isEqualTo(200);
      assertThat(get(path + "?token=s3+cret").code()).isEqualTo(200);
      assertThat(ask("GET " + path, "Host: coordinator", "Authorization: Bearer s3+cret").code())
          .isEqualTo(200);
      assertThat(ask("GET " + path, "Host: coordinator", "Authorization: Bearer ").code())
          .isEqualTo(401);
    }
  }

  @Test
  void beyondLoopbackAMissingTokenIsMadeUp() throws IOException {
    start(EVERYWHERE, "");

    assertThat(dashboard.url()).matches("http://localhost:\\d+/\\?token=[0-9a-f]{32}");
    assertThat(get("/api/status?token=").code()).isEqualTo(401);
    assertThat(get("/api/status?" + URI.create(dashboard.url()).getQuery()).code()).isEqualTo(200);
  }

  @Test
  void aPortInUseIsNamed() {
    start(Address.ANY_LOOPBACK_PORT, null);

    assertThatThrownBy(() -> start(new Address("127.0.0.1", port()), null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("port " + port() + " is in use");
  }

  @Test
  void aStuckClientHoldsUpNeitherOthersNorTheEnd() throws IOException {
    start(Address.ANY_LOOPBACK_PORT, null);
    try (Socket stuck = connect()) {
      stuck.getOutputStream().write("GET /api/sta".getBytes(UTF_8));

      assertThat(get("/api/page").code()).isEqualTo(200);
      dashboard.close();
      assertThat(stuck.getInputStream().read()).as("closed by the server").isEqualTo(-1);
    }
  }

  private void start(Address address, String token) {
    dashboard = Dashboard.start(address, token, folder, SETTINGS, () -> PROGRESS);
  }

  private int port() {
    return URI.create(dashboard.url()).getPort();
  }

  private Socket connect() throws IOException {
    return new Socket(InetAddress.getLoopbackAddress(), port());
  }

  private Reply get(String path) throws IOException {
    return ask("GET " + path, "Host: localhost");
  }

  /** Java's HTTP clients do not let the Host header be chosen. */
  private Reply ask(String request, String... headers) throws IOException {
    try (Socket socket = connect()) {
      String head = request + " HTTP/1.0\r\n" + String.join("\r\n", headers) + "\r\n\r\n";
      socket.getOutputStream().write(head.getBytes(UTF_8));
      String reply = new String(socket.getInputStream().readAllBytes(), UTF_8);
      return new Reply(
          Integer.parseInt(reply.substring(9, 12)), reply.substring(reply.indexOf("\r\n\r\n") + 4));
    }
  }
}
