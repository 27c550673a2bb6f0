package io.saddlemesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import io.saddlemesh.cli.certs.TestPki;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.ResultJson;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.Signer;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Endpoint;
import io.saddlemesh.transport.LinkSecurity;
import io.saddlemesh.transport.NetworkLoop;
import io.saddlemesh.transport.tls.Pem;
import io.saddlemesh.wire.v1.OracleGrpc;
import io.saddlemesh.wire.v1.OracleProto.EvaluateRequest;
import io.saddlemesh.wire.v1.OracleProto.EvaluateResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Three deployed sites under TLS: what each accepts, keeps and records. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SiteControlsTest {
  private static final List<String> NAMES = List.of("agent-1", "agent-2", "agent-3");

  private record Ended(int code, String said) {}

  @TempDir Path folder;
  private final Map<String, TestPki.Holder> keys = new HashMap<>();
  private final BlockingQueue<String> notes = new LinkedBlockingQueue<>();
  private final NetworkLoop loop = new NetworkLoop();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, String> targets = new HashMap<>();
  private TestPki pki;
  private GrpcCoordinator coordinator;

  /** Each site has 23 rows, of which 3 are of the ward icu and 11 of the class yes. */
  @BeforeEach
  void writeRows() throws IOException {
    pki = new TestPki(folder);
    SplittableRandom random = new SplittableRandom(1);
    for (String name : NAMES) {
      keys.put(name, pki.lasting(name, 60));
      StringBuilder rows = new StringBuilder("dose,ward,ill\n");
      for (int r = 0; r < 23; r++) {
        rows.append(
            random.nextDouble()
                + (r < 3 ? ",icu," : ",general,")
                + (r % 2 == 1 ? "yes\n" : "no\n"));
      }
      Files.writeString(folder.resolve(name + ".csv"), rows);
    }
  }

  @AfterEach
  void stop() {
    if (coordinator != null) {
      coordinator.interrupt();
      coordinator.outcome().join();
    }
    loop.close();
    threads.shutdown();
  }

  private void startCoordinator(Privacy privacy) throws IOException {
    startCoordinator(
        RunSettings.of(Graphs.path(3), MethodSpec.DEFAULT, StopRule.DEFAULT)
            .with(RunSettings.PRIVACY, privacy));
  }

  private void startCoordinator(RunSettings settings) throws IOException {
    RunObserver observer =
        new RunObserver() {
          @Override
          public void note(String line) {
            notes.add(line);
          }

          @Override
          public void progress(Progress progress) {}
        };
    RunSetup setup =
        new RunSetup(settings, Map.of(), RunSetup.unrecorded(settings).store(), observer);
    LinkSecurity tls = pki.lasting(LinkSecurity.COORDINATOR, 60).load();
    coordinator =
        new GrpcCoordinator(setup, new Endpoint(Address.ANY_LOOPBACK_PORT, null, tls, false), loop);
  }

  private String write(String name, String accept) throws IOException {
    TestPki.Holder own = keys.get(name);
    String text =
        """
        version: 1
        name: %s
        accept: {%s}
        coordinator: %s
        tls: {ca: '%s', certificate: '%s', key: '%s'}
        model: {loss: logistic, inference: classical}
        data: {file: %1$s.csv, target: %7$s, categorical: [ward], baseline: first}
        """
            .formatted(
                name,
                accept,
                coordinator.address(),
                own.ca(),
                own.certificate(),
                own.key(),
                targets.getOrDefault(name, "ill"));
    return Files.writeString(folder.resolve(name + ".yaml"), text).toString();
  }

  private static Ended execute(String... arguments) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text, true);
    return new Ended(Main.execute(out, out, arguments), text.toString());
  }

  /** Runs all sites, of which the last has the policy and keeps a folder. */
  private Ended study(Privacy privacy, String accept) throws Exception {
    startCoordinator(privacy);
    List<Future<Ended>> others = new ArrayList<>();
    for (String name : NAMES.subList(0, 2)) {
      String file = write(name, "");
      others.add(threads.submit(() -> execute("agent", file)));
    }
    Ended last =
        execute("agent", write("agent-3", accept), "--out", folder.resolve("kept").toString());
    for (Future<Ended> other : others) {
      other.get();
    }
    return last;
  }

  private List<JsonNode> audit(String event) throws IOException {
    List<JsonNode> entries = new ArrayList<>();
    for (String line : Files.readAllLines(folder.resolve("kept/audit.jsonl"))) {
      if (line.endsWith("}")) {
        entries.add(new ObjectMapper().readTree(line));
      }
    }
    return entries.stream().filter(entry -> entry.get("event").asText().equals(event)).toList();
  }

  private String sha256(String name) throws Exception {
    return Hashes.of(Pem.certificates(keys.get(name).certificate()).get(0).getEncoded());
  }

  @Test
  void aSiteHearsAndKeepsTheWarningThatAnotherNamesADifferentOutcome() throws Exception {
    Path rows = folder.resolve("agent-1.csv");
    Files.writeString(rows, Files.readString(rows).replace("dose,ward,ill", "dose,ward,bled"));
    targets.put("agent-1", "bled");
    Ended site = study(Privacy.MASKED, "");

    String warning = "'bled' at agent-1, but 'ill' at agent-2, agent-3";
    assertThat(site.said()).contains(warning);
    assertThat(
            ResultFile.read(folder.resolve("kept/result.json"), path -> 99)
                .content()
                .warnings()
                .orElseThrow())
        .singleElement()
        .asString()
        .contains(warning);
    assertThat(audit("plan").get(0).at("/outcome/target").asText()).isEqualTo("bled or ill");
  }

  @Test
  void aSiteKeepsTheResultAndARecordOfWhatItSent() throws Exception {
    Files.createDirectory(folder.resolve("kept"));
    Files.writeString(folder.resolve("kept/audit.jsonl"), "{\"event\":\"start\"}\n{\"torn");
    Ended site =
        study(
            Privacy.MASKED,
            "privacy: masked, sites: [agent-1, agent-2], root: agent-2, vectors: false, min-rows: 23, min-count: 3, max-variables-per-row: 0.14");
    assertThat(site.code()).as(site.said()).isZero();
    assertThat(site.said()).contains("Std. Error").doesNotContain("warning");

    RunResult central = coordinator.outcome().join().result();
    ResultJson kept = ResultFile.read(folder.resolve("kept/result.json"), path -> 99).content();
    assertThat(kept.x()).isEqualTo(central.answer().x());
    assertThat(kept.graph().root()).contains("agent-2");
    assertThat(kept.inference().orElseThrow().standardErrors())
        .isEqualTo(central.answer().inference().standardErrors());
    assertThat(folder.resolve("kept/coefficients.csv")).exists();
    assertThat(
            execute(
                    "predict",
                    folder.resolve("kept").toString(),
                    folder.resolve("agent-1.csv").toString())
                .said())
        .startsWith("label,probability")
        .hasLineCount(24);

    assertThat(audit("start")).hasSize(2);
    JsonNode plan = audit("plan").get(0);
    assertThat(plan.get("root").asText()).isEqualTo("agent-2");
    assertThat(plan.get("privacy").asText()).isEqualTo("masked");
    assertThat(plan.get("sites").findValuesAsText("sha256"))
        .containsExactly(sha256("agent-1"), sha256("agent-2"), sha256("agent-3"));
    assertThat(audit("peer"))
        .map(peer -> peer.get("peer").asText())
        .containsExactly("coordinator", "agent-2");
    assertThat(audit("peer").get(0).at("/certificate/subject").asText()).contains("coordinator");
    assertThat(audit("peer").get(1).at("/certificate/sha256").asText())
        .isEqualTo(sha256("agent-2"));
    assertThat(Files.readString(folder.resolve("kept/audit.jsonl")))
        .contains(
            "\"newton.sums\",\"masked\":true", "columns.levels\",\"masked\":false,\"count\":2")
        .doesNotContain("icu", "dose");
  }

  @Test
  void aSiteRefusesAPlanBeforeItsValuesLeave() throws Exception {
    for (String key : List.of("privacy: masked", "vectors: false")) {
      Ended site = study(Privacy.PLAIN, key);
      String named = "accept." + key.substring(0, key.indexOf(':'));
      assertThat(site.code()).isEqualTo(2);
      assertThat(site.said()).contains(named);
      assertThat(coordinator.outcome().join().explanation()).contains("agent-3", named);
      assertThat(audit("plan")).isEmpty();
      assertThat(audit("sent")).allMatch(sent -> sent.get("peer").asText().equals("coordinator"));
      assertThat(audit("sent").toString().contains("fingerprint"))
          .isEqualTo(key.startsWith("vectors"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "MASKED | sites: [agent-1, east] | accept.sites requires rows from east",
        "PLAIN | sites: [agent-1] | only a masked run can prove",
        "MASKED | root: [agent-1, agent-3] | makes agent-2 the root",
        "PLAIN | root: agent-1 | not in accept.root"
      })
  void aSiteRefusesARunWithoutItsPartnersOrWithAnotherRoot(
      Privacy privacy, String accept, String cause) throws Exception {
    Ended site = study(privacy, accept);

    assertThat(site.code()).isEqualTo(2);
    assertThat(site.said()).contains(cause);
    assertThat(audit("sent")).allMatch(sent -> sent.get("peer").asText().equals("coordinator"));
  }

  @Test
  void everyCallToARemoteOracleIsInTheAuditLog() throws Exception {
    AtomicLong calls = new AtomicLong();
    OracleGrpc.OracleImplBase zero =
        new OracleGrpc.OracleImplBase() {
          @Override
          public void evaluate(EvaluateRequest request, StreamObserver<EvaluateResponse> reply) {
            calls.incrementAndGet();
            reply.onNext(EvaluateResponse.newBuilder().addSubgradient(0).build());
            reply.onCompleted();
          }
        };
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(zero)
            .build()
            .start();
    String address = "127.0.0.1:" + server.getPort();
    startCoordinator(RunSettings.of(Graphs.path(1), MethodSpec.DEFAULT, StopRule.DEFAULT));
    Path file = Path.of(write("agent-1", ""));
    String objective = "dimension: 1\nobjective: {kind: remote, address: '" + address + "'}\n";
    Files.writeString(file, Files.readString(file).replaceAll("(?s)model:.*", objective));
    try {
      Ended site = execute("agent", file.toString(), "--out", folder.resolve("kept").toString());
      assertThat(site.code()).as(site.said()).isZero();
    } finally {
      server.shutdownNow();
    }

    List<JsonNode> sent =
        audit("sent").stream()
            .filter(each -> each.get("peer").asText().equals("the oracle at " + address))
            .toList();
    assertThat(sent.stream().mapToLong(each -> each.get("messages").asLong()).sum())
        .isPositive()
        .isEqualTo(calls.get());
    assertThat(sent.get(0).findValuesAsText("kind")).containsExactly("oracle.x", "oracle.budget");
  }

  @Test
  void theLevelsOfOtherSitesCanMakeTooManyVariables() throws Exception {
    Files.writeString(
        folder.resolve("agent-1.csv"), "0.5,maternity,no\n", StandardOpenOption.APPEND);
    assertThat(study(Privacy.MASKED, "max-variables-per-row: 0.14").code()).isEqualTo(2);
    assertThat(coordinator.outcome().join().explanation())
        .contains("agent-3", "4 variables", "accept.max-variables-per-row")
        .doesNotContain("23", "0.14");
  }

  @Test
  void limitsOnRowsAreCheckedBeforeRegisteringAndNoCountLeaves() throws Exception {
    startCoordinator(Privacy.PLAIN);
    String[][] limits = {
      {"min-rows", "24", "it has 23 rows"},
      {
        "min-count",
        "12",
        "the class 'yes' has 11 rows, the level 'icu' of column 'ward' has 3 rows"
      },
      {"max-variables-per-row", "0.13", "3 variables, and it has 23 rows"}
    };
    for (String[] limit : limits) {
      String file = write("agent-3", limit[0] + ": " + limit[1]);
      for (Ended site :
          List.of(
              execute("check", file),
              execute("agent", file, "--out", folder.resolve("kept").toString()))) {
        assertThat(site.code()).isEqualTo(2);
        assertThat(site.said()).contains("agent-3.yaml:3: accept." + limit[0], limit[2]);
      }
      assertThat(notes.take())
          .isEqualTo("agent-3 cannot join: it refuses to take part under its accept." + limit[0]);
    }
    assertThat(audit("sent").toString()).contains("cannot-start.fault").doesNotContain("register");
  }

  @Test
  void aSignatureHoldsOnlyForItsStatementItsPartyAndATrustedAuthority() throws Exception {
    Signer checker = keys.get("agent-1").load().signer();
    Signer honest = keys.get("agent-2").load().signer();
    Signer stranger = new TestPki(folder).valid("agent-2").load().signer();
    byte[] statement = {1};
    byte[] signature = honest.sign(statement);
    assertThat(checker.verify("agent-2", honest.certificates(), statement, signature).sha256())
        .isEqualTo(sha256("agent-2"));
    assertThatThrownBy(
            () -> checker.verify("agent-2", honest.certificates(), new byte[] {2}, signature))
        .hasMessageContaining("does not match");
    assertThatThrownBy(() -> checker.verify("agent-3", honest.certificates(), statement, signature))
        .hasMessageContaining("wrong name");
    assertThatThrownBy(
            () ->
                checker.verify(
                    "agent-2", stranger.certificates(), statement, stranger.sign(statement)))
        .hasMessageContaining("wrong CA");
    assertThatThrownBy(() -> checker.verify("agent-2", List.of(), statement, signature))
        .hasMessageContaining("no agent's certificate");
  }
}
