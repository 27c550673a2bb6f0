package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlemesh.cli.certs.TestPki;
import io.saddlemesh.cli.config.AgentContact;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.StartFault;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Dialler;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.LinkSecurity;
import io.saddlemesh.transport.NetworkLoop;
import io.saddlemesh.transport.StreamingRpc;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the site and the organiser are told when an agent cannot start, or soon will not. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AgentCommandTest implements RunObserver {
  private static final String NAME = "agent-1";
  private static final String TERM = "objective: {kind: squared-distance, center: 2}";

  @TempDir Path folder;
  private final BlockingQueue<String> notes = new LinkedBlockingQueue<>();
  private final BlockingQueue<String> waits = new LinkedBlockingQueue<>();
  private final NetworkLoop loop = new NetworkLoop();
  private TestPki pki;
  private GrpcCoordinator coordinator;
  private String said;

  @Override
  public void note(String line) {
    notes.add(line);
  }

  @Override
  public void progress(Progress progress) {
    waits.add(progress.waiting());
  }

  @BeforeEach
  void startCoordinator() throws Exception {
    pki = new TestPki(folder);
    RunSettings settings = RunSettings.of(Graphs.path(1), MethodSpec.DEFAULT, StopRule.exactly(5));
    RunSetup setup = new RunSetup(settings, Map.of(), RunSetup.unrecorded(settings).store(), this);
    LinkSecurity tls = pki.lasting(LinkSecurity.COORDINATOR, 3).load();
    coordinator =
        new GrpcCoordinator(setup, new Endpoint(Address.ANY_LOOPBACK_PORT, null, tls, false), loop);
    assertThat(notes.take()).startsWith("warning: ").contains("expires within 3 days");
  }

  @AfterEach
  void stopCoordinator() {
    coordinator.interrupt();
    coordinator.outcome().join();
    loop.close();
  }

  private Path write(TestPki.Holder keys, String lines) throws IOException {
    return Files.writeString(
        folder.resolve("agent.yaml"),
        "version: 1\nname: %s\ncoordinator: %s\ntls: {ca: '%s', certificate: '%s', key: '%s'}\n%s\n"
            .formatted(
                NAME, coordinator.address(), keys.ca(), keys.certificate(), keys.key(), lines));
  }

  private int execute(String command, Path file, String... options) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    int code =
        Main.execute(
            out,
            out,
            Stream.concat(Stream.of(command, file.toString()), Stream.of(options))
                .toArray(String[]::new));
    said = text.toString();
    return code;
  }

  /** Dials once as an agent that cannot start, and waits until the link has ended. */
  private void sendNotice(TestPki.Holder keys) throws IOException {
    AgentContact contact = AgentContact.read(write(keys, TERM), Map.of()).orElseThrow();
    CompletableFuture<String> closed = new CompletableFuture<>();
    Link.Listener<ToAgent> listener =
        new Link.Listener<>() {
          @Override
          public void onMessage(ToAgent answer) {}

          @Override
          public void onClosed(String cause) {
            closed.complete(cause);
          }
        };
    Dialler dialler =
        new Dialler(loop, contact.endpoint(), Runnable::run, closed::completeExceptionally);
    loop.execute(
        () ->
            dialler
                .dial(
                    StreamingRpc.SESSION, LinkSecurity.COORDINATOR, coordinator.address(), listener)
                .send(new ToCoordinator.CannotStart(NAME, StartFault.INPUT)));
    closed.join();
  }

  @Test
  void theOrganiserHearsTheKindOfEachFaultAndTheMendedAgentJoins() throws Exception {
    TestPki.Holder keys = pki.lasting(NAME, 60);
    Files.writeString(folder.resolve("rows.csv"), "a,y\n1,2\n2,3\n3,4\nprivate,5\n");

    assertThat(
            execute(
                "agent", write(keys, "model: {loss: squared}\ndata: {file: rows.csv, target: y}")))
        .isEqualTo(2);
    assertThat(said).contains("rows.csv", "The coordinator knows");
    assertThat(notes.take()).contains(NAME, "input").doesNotContain("private", "rows.csv");
    while (!waits.take().startsWith("agent-1 (it refused its own input")) {
      assertThat(coordinator.outcome()).isNotDone();
    }

    assertThat(execute("agent", write(keys, TERM + "\nstate: rows.csv"))).isEqualTo(1);
    assertThat(notes.take()).contains(NAME, "state folder");
    assertThat(execute("agent", write(keys, TERM + "\nlisten: " + coordinator.address())))
        .isEqualTo(2);
    assertThat(notes.take()).contains(NAME, "cannot listen");
    assertThat(execute("agent", write(keys, "objektive: 1"))).isEqualTo(2);
    assertThat(notes.take()).contains(NAME, "input");

    assertThat(execute("agent", write(keys, TERM))).as(said).isZero();
    assertThat(said).doesNotContain("warning");
  }

  @Test
  void aCertificateThatIsOutOfDateIsNamedAndChangesNothing() throws Exception {
    sendNotice(pki.early(NAME));
    assertThat(notes.take()).contains(NAME, "not yet valid");
    assertThat(execute("agent", write(pki.expired(NAME), TERM))).isEqualTo(2);
    assertThat(List.copyOf(notes)).singleElement().asString().contains(NAME, "expired");

    assertThat(execute("agent", write(pki.valid(NAME), TERM))).as(said).isZero();
    assertThat(coordinator.outcome().join().result().timing().recoveries()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"accept: {privacy: masked}", "objektive: 1"})
  void aRunThatFailsLeavesNoEarlierAnswerInPlace(String fault) throws Exception {
    Path result = folder.resolve("kept/result.json");
    String kept = result.getParent().toString();
    assertThat(execute("agent", write(pki.valid(NAME), TERM), "--out", kept)).as(said).isZero();
    String earlier = Files.readString(result);
    JsonNode stamp = new ObjectMapper().readTree(earlier).get("run");
    assertThat(stamp.get("id").asText()).matches("\\p{XDigit}{16}");
    assertThat(stamp.get("time").asText()).endsWith("Z");
    assertThat(stamp.get("input").asText()).hasSize(64);

    coordinator.outcome().join();
    notes.clear();
    startCoordinator();
    assertThat(execute("agent", write(pki.valid(NAME), TERM + "\n" + fault), "--out", kept))
        .isEqualTo(2);
    assertThat(result).doesNotExist();
    assertThat(folder.resolve("kept/result.json.previous")).hasContent(earlier);
  }

  @Test
  void nobodyElseCanSpeakForAnAgent() throws Exception {
    Path ca = pki.valid(NAME).ca();
    TestPki other = new TestPki(folder);
    for (TestPki.Holder keys :
        List.of(
            other.expired(NAME).trusting(ca),
            other.valid(NAME).trusting(ca),
            pki.expired("stranger"),
            pki.valid("stranger"))) {
      sendNotice(keys);
    }

    assertThat(execute("agent", write(pki.valid(NAME), TERM))).as(said).isZero();
    assertThat(notes).singleElement().asString().contains("refused", "wrong name");
  }

  @Test
  void checkAndStartWarnWithinFourteenDaysOfExpiry() throws Exception {
    assertThat(execute("check", write(pki.lasting(NAME, 15), TERM))).isZero();
    assertThat(said).doesNotContain("warning");

    Path file = write(pki.lasting(NAME, 14), TERM);
    for (String command : List.of("check", "agent")) {
      assertThat(execute(command, file)).as(said).isZero();
      assertThat(said).containsPattern("warning.*party.crt.*expires within 14 days");
    }
  }
}
