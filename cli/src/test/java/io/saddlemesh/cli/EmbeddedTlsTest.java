package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.api.Agent;
import io.saddlemesh.api.Connection;
import io.saddlemesh.cli.certs.KeyFiles;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.LinkSecurity;
import io.saddlemesh.transport.NetworkLoop;
import io.saddlemesh.transport.tls.MutualTls;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** An agent embedded through the Java API uses the files that the certs command writes. */
@Timeout(120)
class EmbeddedTlsTest {
  @TempDir Path folder;

  private Path file(String party, String name) {
    return folder.resolve(party).resolve(name);
  }

  @Test
  void anEmbeddedAgentJoinsOverTls() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    assertThat(
            Main.execute(
                nowhere, nowhere, "certs", "create", "agent-1", "--out", folder.toString()))
        .isZero();
    String own = LinkSecurity.COORDINATOR;
    LinkSecurity tls =
        MutualTls.load(
            file(own, KeyFiles.CA),
            file(own, KeyFiles.certificateName(own)),
            file(own, KeyFiles.keyName(own)),
            own);
    RunSettings settings = RunSettings.of(Graphs.path(1), MethodSpec.DEFAULT, StopRule.exactly(5));
    try (NetworkLoop loop = new NetworkLoop()) {
      Endpoint endpoint = new Endpoint(Address.ANY_LOOPBACK_PORT, null, tls, false);
      GrpcCoordinator coordinator =
          new GrpcCoordinator(RunSetup.unrecorded(settings), endpoint, loop);
      Connection connection =
          Connection.to(coordinator.address().toString())
              .withTls(
                  file("agent-1", KeyFiles.CA),
                  file("agent-1", KeyFiles.certificateName("agent-1")),
                  file("agent-1", KeyFiles.keyName("agent-1")));
      var ending =
          Agent.of("agent-1", 1).within(new double[] {2}, new double[] {2}).join(connection);
      assertThat(ending.x()).as(ending.explanation()).containsExactly(2);
      assertThat(coordinator.outcome().join().exitCode()).isZero();
    }
  }
}
