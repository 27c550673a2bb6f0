package io.saddlemesh.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.agent.study.Consent;
import io.saddlemesh.cli.DeployCommand;
import io.saddlemesh.cli.certs.Commands;
import io.saddlemesh.cli.certs.PartyFolders;
import io.saddlemesh.cli.config.AgentFile;
import io.saddlemesh.cli.config.CoordinatorFile;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.layout.Study;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.transport.tls.MutualTls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** What deploy writes. No address in here is ever dialled. */
class DeployCommandTest {
  private static final String HOSTS =
      """
      # one machine each
      coordinator hub.example:7000
      ann  192.0.2.1:7001  # behind NAT
      bob\t[2001:db8::2]:7002

      cat cat_host.example:7003
      """;

  @TempDir Path folder;

  @Test
  void eachFolderStandsAloneWithItsPartysOwnPart() throws IOException {
    String said = deploy(SampleProblems.terms(folder, 10, "patience: 9s"), HOSTS);
    Path bob = Files.move(folder.resolve("out/bob"), folder.resolve("elsewhere"));
    AgentFile file = AgentFile.read(bob.resolve("agent.yaml"), Map.of());

    assertThat(said)
        .contains("[2001:db8::2]:7002", "docker compose up", "pull the image saddlemesh:1");
    assertThat(bob.toFile().list())
        .containsExactlyInAnyOrder(
            "agent.yaml", "ca.pem", "bob.crt", "bob.key", "docker-compose.yml");
    assertThat(file.coordinator()).hasToString("hub.example:7000");
    assertThat(file.endpoint().listen()).hasToString("[::]:7002");
    assertThat(file.endpoint().advertise()).hasToString("[2001:db8::2]:7002");
    assertThat(file.endpoint().security()).isInstanceOf(MutualTls.class);
    assertThat(file.settings().accepts().neighbours()).containsExactlyInAnyOrder("ann", "cat");
    assertThat(file.settings().accepts().metric()).isEqualTo(MetricKind.SCALAR);
    assertThat(file.settings().patience()).hasSeconds(9);
    assertThat(Files.readString(bob.resolve("agent.yaml")))
        .contains("-3.375")
        .doesNotContain("1.125", "7.625");

    Path organiser = folder.resolve("out/coordinator/coordinator.yaml");
    assertThat(CoordinatorFile.read(organiser, Map.of()).settings().graph().names())
        .containsExactly("ann", "bob", "cat");
    assertThat(Files.readString(organiser)).doesNotContain("center");
  }

  @Test
  void rowsAreSharedOutAndSecretsAreTheOwnersAlone() throws IOException {
    deploy(SampleProblems.regression(folder, 30, "ann", "bob", "cat"), HOSTS);

    Path ann = folder.resolve("out/ann");
    assertThat(Files.readString(ann.resolve("data.csv")))
        .contains("1000.25", "1009.25")
        .doesNotContain("1010.25");
    assertThat(AgentFile.read(ann.resolve("agent.yaml"), Map.of()).settings().accepts().metric())
        .isEqualTo(MetricKind.FULL);
    for (String secret : List.of("ann.key", "data.csv", "agent.yaml", "../authority/ca-key.pem")) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(ann.resolve(secret))))
          .isEqualTo("rw-------");
    }
  }

  @Test
  void everySiteKeepsItsResultsAndAMaskedOnePinsTheSitesWithRows() throws IOException {
    Path problem = SampleProblems.regression(folder, 30, "ann", "bob", "cat");
    Files.writeString(problem, Files.readString(problem) + "\nprivacy: masked\n");

    assertThat(deploy(problem, HOSTS)).contains("agent agent.yaml --out results");

    Path ann = folder.resolve("out/ann");
    var required =
        AgentFile.read(ann.resolve("agent.yaml"), Map.of()).settings().accepts().parties();
    assertThat(required.sites()).containsExactly("ann", "bob", "cat");
    assertThat(required.roots()).containsExactly("ann", "bob", "cat");
    assertThat(ann.resolve("docker-compose.yml"))
        .content()
        .contains("agent.yaml, --out=/results]", "./results:/results:z", "./results:/sites/ann:z");
  }

  @Test
  void standingSitesServeAndAreRestartedButTheCoordinatorIsNot() throws IOException {
    String said = deploy(SampleProblems.terms(folder, 10, ""), HOSTS, "--serve");

    assertThat(said).contains("agent agent.yaml --out results --serve");
    assertThat(folder.resolve("out/ann/docker-compose.yml"))
        .content()
        .contains("--out=/results, --serve]", "restart: unless-stopped");
    assertThat(folder.resolve("out/coordinator/docker-compose.yml"))
        .content()
        .doesNotContain("--serve", "unless-stopped");
  }

  @Test
  void aStudysSitesGetTheirOwnTablesAndConsentToIt() throws IOException {
    Path problem = SampleProblems.study(folder);
    deploy(problem, HOSTS);
    Path organiser = folder.resolve("out/coordinator/coordinator.yaml");
    Study study =
        CoordinatorFile.read(organiser, Map.of()).settings().values().get(RunSettings.ANALYSES);

    assertThat(folder.resolve("out/bob/data.csv"))
        .hasSameBinaryContentAs(folder.resolve("bob.csv"));
    assertThat(folder.resolve("out/bob/agent.yaml")).content().contains("missing-values", "999");
    assertThat(consentOfBob().studies()).containsExactly(study.hash());
    assertThat(consentOfBob().columns()).isNull();

    deploy(problem, HOSTS, "--serve", "--overwrite");
    assertThat(consentOfBob().columns()).containsExactlyInAnyOrder("y", "dose", "age");
  }

  private Consent consentOfBob() {
    return AgentFile.read(folder.resolve("out/bob/agent.yaml"), Map.of())
        .settings()
        .party()
        .studyTable()
        .consent();
  }

  @Test
  void namesStayText() throws IOException {
    List<String> names = List.of(SampleProblems.HOSTILE, "no", "results");
    Path out = folder.resolve("out");
    Commands.run(
        new DeployCommand(),
        SampleProblems.regression(folder, 30, names.toArray(String[]::new)),
        "--out",
        out,
        "--image",
        "saddlemesh:1");

    String compose = Files.readString(out.resolve("docker-compose.yml"));
    Map<?, ?> project =
        (Map<?, ?>) new Load(LoadSettings.builder().build()).loadFromString(compose);
    assertThat((Map<?, ?>) project.get("services")).hasSize(5);
    assertThat(compose.lines().filter(line -> line.matches(" *- \"?\\./.*")))
        .hasSize(12)
        .allMatch(mount -> mount.matches(".*[:,]z\"?"));
    assertThat(compose).doesNotContain("HOME", "$(touch", "../").contains("\"no\":");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("out", "problem.yaml", "rows.csv");
    PartyFolders.of(names)
        .forEach(
            (name, own) ->
                assertThat(
                        AgentFile.read(out.resolve(own).resolve("agent.yaml"), Map.of())
                            .settings()
                            .name())
                    .isEqualTo(name));
  }

  @Test
  void anEarlierDeploymentIsReplacedOnlyWhenAskedAndKeepsItsCa() throws IOException {
    Path problem = SampleProblems.terms(folder, 10, "");
    deploy(problem, HOSTS);
    String ca = Files.readString(folder.resolve("out/ann/ca.pem"));
    String key = Files.readString(folder.resolve("out/ann/ann.key"));

    assertThatThrownBy(() -> deploy(problem, HOSTS)).hasMessageContaining("--overwrite");
    assertThat(folder.resolve("out/ann/ann.key")).hasContent(key);
    deploy(problem, HOSTS, "--overwrite");
    assertThat(Files.readString(folder.resolve("out/ann/ann.key"))).isNotEqualTo(key);
    assertThat(folder.resolve("out/ann/ca.pem")).hasContent(ca);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                    | hosts.txt: no address for cat
          kat cat.example:1     | hosts.txt:6: expected NAME HOST:PORT, where NAME is one of ann, bob, cat
          cat                   | hosts.txt:6: expected NAME HOST:PORT
          cat cat.example       | is not HOST:PORT
          cat 2001:db8::3:7000  | in brackets
          ann ann.example:1     | hosts.txt:6: 'ann' has an address already
          cat 192.0.2.1:7001    | hosts.txt:6: 'ann' has 192.0.2.1:7001 already
          cat 0.0.0.0:7003      | nobody can dial
          cat localhost:7003    | no other machine can reach a loopback address
          """)
  void aBadHostsFileIsRefusedBeforeAnythingIsWritten(String lastLine, String message)
      throws IOException {
    Path problem = SampleProblems.terms(folder, 10, "");
    assertThatThrownBy(() -> deploy(problem, HOSTS.replace("cat cat_host.example:7003", lastLine)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aSiteWithNoInboundPortDialsAllItsLinks() throws IOException {
    Path problem = SampleProblems.terms(folder, 10, "");
    String hosts = HOSTS.replace("cat cat_host.example:7003", "cat none");
    assertThatThrownBy(() -> deploy(problem, hosts.replaceFirst("(?m)^\\s*bob\\s.*", "bob none")))
        .hasMessageContainingAll("hosts.txt:6: bob and cat are neighbours", "a star round");
    assertThatThrownBy(
            () ->
                deploy(
                    problem, hosts.replaceFirst("(?m)^\\s*coordinator\\s.*", "coordinator none")))
        .hasMessageContaining("it needs a port");

    assertThat(deploy(problem, hosts)).contains("needs no inbound port");
    Path site = folder.resolve("out/cat");
    assertThat(AgentFile.read(site.resolve("agent.yaml"), Map.of()).endpoint().listen()).isNull();
    assertThat(site.resolve("docker-compose.yml")).content().doesNotContain("ports:");
  }

  @Test
  void aHostsFileFromWindowsMayHoldAnyNames() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("hosts.txt"),
            "\uFEFFSt Mary a.example:1\r\nSt b.example:2\r\n#3  c.example:3 # x\r\n");
    assertThat(Hosts.read(file, List.of("St", "St Mary", "#3"), Graphs.ring(3)))
        .hasToString("{St Mary=a.example:1, St=b.example:2, #3=c.example:3}");
  }

  private String deploy(Path problem, String hosts, String... more) throws IOException {
    Path file = Files.writeString(folder.resolve("hosts.txt"), hosts);
    Stream<Object> arguments =
        Stream.of(
            problem, "--out", folder.resolve("out"), "--hosts", file, "--image", "saddlemesh:1");
    return Commands.run(new DeployCommand(), Stream.concat(arguments, Stream.of(more)).toArray());
  }
}
