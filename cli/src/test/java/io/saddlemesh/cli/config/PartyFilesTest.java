package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.common.PartyNames;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Endpoint;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Agent and coordinator files. Reading one dials nothing. */
class PartyFilesTest extends Fixture {
  private static final String LOCAL = "name: North Site\ncoordinator: localhost:7000\n";
  private static final String REMOTE = "name: north\ncoordinator: hub.example:7000\n";

  @Test
  void partiesStayOnLoopbackUnlessToldOtherwise() {
    assertThat(agent(LOCAL).endpoint()).isEqualTo(Endpoint.LOOPBACK);
    assertThat(coordinator(PAIR).endpoint().listen()).hasToString("127.0.0.1:7000");
    assertThat(agent(REMOTE + "plaintext: true").endpoint().listen()).hasToString("0.0.0.0:7001");
    assertThat(coordinator(PAIR + "plaintext: true").endpoint().listen())
        .hasToString("0.0.0.0:7000");
  }

  @Test
  void plaintextBeyondLoopbackIsRefusedWithAdvice() {
    refused(() -> agent(REMOTE), 2, "beyond loopback", "tls", "plaintext: true");
    refused(() -> agent(LOCAL + "listen: 0.0.0.0:7001"), 3, "beyond loopback");
    refused(() -> agent(LOCAL + "advertise: north.example:7001"), 3, "beyond loopback");
    refused(() -> coordinator(PAIR + "listen: '[::]:7000'"), 2, "beyond loopback");
    Path file = write("agent.yaml", LOCAL);
    refused(
        () -> AgentFile.read(file, Map.of("SADDLEMESH_COORDINATOR", "hub.example:1")),
        2,
        "SADDLEMESH_COORDINATOR",
        "beyond loopback");
  }

  @Test
  void addressesThatCannotWorkAreRefused() {
    refused(() -> agent(REMOTE + "plaintext: true\nadvertise: 0.0.0.0:7001"), 4, "nobody can dial");
    refused(() -> agent(LOCAL + "advertise: localhost:7001"), 3, "fixed port");
    refused(() -> agent(LOCAL + "advertise: localhost:7001\nlisten: none"), 3, "nobody dials");
    refused(() -> agent(LOCAL + "listen: 7001"), 3, "HOST:PORT");
    refused(() -> agent(LOCAL + "plaintext: true\ntls: {}"), 3, "contradicts");
    refused(() -> agent(LOCAL + "tls: {ca: absent.pem}"), 3, "there is no file");
    refused(() -> agent("name: coordinator"), 1, "the coordinator's");
  }

  @Test
  void theEnvironmentOverridesAddressesAndState() {
    AgentFile read =
        AgentFile.read(
            write("agent.yaml", "name: a\nlisten: localhost:1\nstate: here"),
            Map.of(
                "SADDLEMESH_COORDINATOR",
                "[::1]:2",
                "SADDLEMESH_LISTEN",
                "127.0.0.1:3",
                "SADDLEMESH_ADVERTISE",
                "",
                "SADDLEMESH_STATE",
                "there"));
    assertThat(read.coordinator()).isEqualTo(new Address("::1", 2));
    assertThat(read.endpoint().listen().port()).isEqualTo(3);
    assertThat(read.endpoint().advertise()).isNull();
    assertThat(read.state()).isEqualTo(Path.of("there"));
  }

  @Test
  void anAgentPinsWhatItAcceptsAndKeepsItsStateBesideItsFile() {
    AgentFile read =
        agent(LOCAL + "accept: {neighbours: [7, south], metric: diagonal}\npatience: 30");
    assertThat(read.settings().accepts().neighbours()).containsExactly("7", "south");
    assertThat(read.settings().accepts().metric()).isEqualTo(MetricKind.DIAGONAL);
    assertThat(read.settings().patience()).hasSeconds(30);
    assertThat(read.state())
        .isEqualTo(folder.resolve("state").resolve(PartyNames.label("North Site")));
  }

  @Test
  void anAgentWithoutAModelCarriesItsShareOfThePenalties() {
    write("rows.csv", "x,y\n1,2\n");
    Layout layout =
        problem(PAIR + "model: {loss: squared, l1: 6}\ndata: {file: rows.csv, target: y}").layout();
    assertThat(agent(LOCAL).settings().party().problem(layout, 2).value(new double[] {1, 0}))
        .isEqualTo(3);
  }

  @Test
  void setsThatMeetOnlyInHigherDimensionsWaitForTheAgreedOne() {
    assertThat(
            agent(LOCAL + "set: [{kind: simplex}, {kind: box, upper: 0.5}]")
                .settings()
                .party()
                .offer()
                .dimension())
        .isZero();
  }
}
