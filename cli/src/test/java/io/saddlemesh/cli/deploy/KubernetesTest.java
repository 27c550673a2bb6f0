package io.saddlemesh.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.saddlemesh.cli.DeployCommand;
import io.saddlemesh.cli.Prerequisite;
import io.saddlemesh.cli.certs.Commands;
import io.saddlemesh.cli.config.AgentFile;
import io.saddlemesh.common.PartyNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks the manifests against fabric8's model of the Kubernetes API. */
class KubernetesTest {
  /** The model keeps unknown fields in a catch-all; without it, each one is an error. */
  private static final ObjectMapper STRICT =
      YAMLMapper.builder()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
          .annotationIntrospector(
              new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return false;
                }
              })
          .build();

  private static final String LONG_NAME =
      "A name that is far longer than any that Kubernetes would take for a Service";

  /** Makes a script exit with 9 where it would wait. */
  private static final String STILL_WAITING = "sleep() { exit 9; };";

  @TempDir Path folder;

  @Test
  void everyPartysObjectsFitTheModelAndEachOther() throws IOException {
    deploy(SampleProblems.regression(folder, 30, SampleProblems.HOSTILE, "no", LONG_NAME));

    for (String party : List.of("coordinator", SampleProblems.HOSTILE, "no", LONG_NAME)) {
      List<JsonNode> objects = manifest(party);
      assertThat(objects).hasSize(5);
      Job job = read(objects, Job.class);
      Service service = read(objects, Service.class);
      Map<String, String> labels = job.getSpec().getTemplate().getMetadata().getLabels();
      PodSpec pod = job.getSpec().getTemplate().getSpec();
      Container container = pod.getContainers().get(0);

      assertThat(service.getSpec().getSelector()).isEqualTo(labels);
      assertThat(service.getSpec().getPorts().get(0).getTargetPort().getStrVal())
          .isEqualTo(container.getPorts().get(0).getName());
      assertThat(read(objects, NetworkPolicy.class).getSpec().getPodSelector().getMatchLabels())
          .isEqualTo(labels);
      assertThat(pod.getVolumes().get(0).getSecret().getSecretName())
          .isEqualTo(read(objects, Secret.class).getMetadata().getName());
      assertThat(pod.getVolumes().get(0).getSecret().getDefaultMode())
          .isEqualTo(Integer.parseInt("440", 8));
      assertThat(pod.getVolumes().get(1).getPersistentVolumeClaim().getClaimName())
          .isEqualTo(read(objects, PersistentVolumeClaim.class).getMetadata().getName());
      assertThat(container.getVolumeMounts())
          .extracting("name")
          .isEqualTo(pod.getVolumes().stream().map(volume -> volume.getName()).toList());
      assertThat(pod.getSecurityContext().getRunAsNonRoot()).isTrue();
      assertThat(pod.getRestartPolicy()).isEqualTo("Never");
      assertThat(container.getResources().getRequests()).containsOnlyKeys("cpu", "memory");
      assertThat(container.getLivenessProbe().getExec().getCommand())
          .last()
          .asString()
          .contains("SADDLEMESH_HEALTH_FILE");
    }
    Pod reader = read(documents(folder.resolve("out/results-reader.yaml")), Pod.class);
    assertThat(reader.getSpec().getVolumes().get(0).getPersistentVolumeClaim().getClaimName())
        .isEqualTo(nameOf("coordinator"));
  }

  @Test
  void aMountedSecretIsAWholeAgentThatAdmitsOnlyItsNeighbours() throws IOException {
    deploy(SampleProblems.regression(folder, 30, SampleProblems.HOSTILE, "no", LONG_NAME));
    List<JsonNode> objects = manifest(SampleProblems.HOSTILE);
    Secret secret = read(objects, Secret.class);
    Path mount = Files.createDirectory(folder.resolve("mount"));
    for (var file : secret.getStringData().entrySet()) {
      Files.writeString(mount.resolve(file.getKey()), file.getValue());
    }
    Files.write(
        mount.resolve("data.csv"), Base64.getDecoder().decode(secret.getData().get("data.csv")));

    AgentFile agent = AgentFile.read(mount.resolve("agent.yaml"), Map.of());
    assertThat(agent.settings().name()).isEqualTo(SampleProblems.HOSTILE);
    assertThat(agent.coordinator()).hasToString(nameOf("coordinator") + ":7000");
    assertThat(agent.endpoint().advertise().host())
        .isEqualTo(read(objects, Service.class).getMetadata().getName());
    var from = read(objects, NetworkPolicy.class).getSpec().getIngress().get(0).getFrom().get(0);
    assertThat(from.getPodSelector().getMatchExpressions().get(0).getValues())
        .containsExactly(nameOf("no"));
  }

  @Test
  void rowsTooLargeForASecretGoToTheVolume() throws IOException {
    String said = deploy(SampleProblems.regression(folder, 60_000, "ann", "bob", "cat"));

    List<JsonNode> objects = manifest("ann");
    assertThat(read(objects, Secret.class).getData()).isEmpty();
    assertThat(read(objects, Secret.class).getStringData().get("agent.yaml"))
        .contains("/var/lib/saddlemesh/data.csv");
    assertThat(read(objects, Job.class).getSpec().getTemplate().getSpec().getInitContainers())
        .extracting("name")
        .containsExactly("rows");
    assertThat(said)
        .contains(
            "kubectl exec -i job/" + nameOf("ann") + " -c rows",
            folder.resolve("out/ann/data.csv").toString());
    assertThat(folder.resolve("out/ann/data.csv")).isNotEmptyFile();
  }

  @Test
  void theCheckCatchesAMisspeltFieldAndAWrongType() throws IOException {
    deploy(SampleProblems.terms(folder, 10, ""));
    String text = Files.readString(folder.resolve("out/manifests/ann.yaml"));
    for (String broken :
        List.of(text.replace("mountPath", "mountpath"), text.replace("Limit: 5", "Limit: '5'"))) {
      List<JsonNode> objects = documents(Files.writeString(folder.resolve("broken.yaml"), broken));
      assertThatThrownBy(() -> read(objects, Job.class)).isInstanceOf(IOException.class);
    }
  }

  @Test
  void halfOfTheRowsAreNeitherPutInPlaceNorTakenForAll() throws Exception {
    String said = deploy(SampleProblems.regression(folder, 60_000, "ann", "bob", "cat"));
    Path volume = Files.createDirectory(folder.resolve("volume"));
    String copy =
        "kubectl() { shift 6; \"$@\"; };"
            + line(said, nameOf("ann") + " -c rows")
                .replace("/var/lib/saddlemesh", volume.toString());
    Container init =
        read(manifest("ann"), Job.class)
            .getSpec()
            .getTemplate()
            .getSpec()
            .getInitContainers()
            .get(0);
    String wait =
        STILL_WAITING + init.getCommand().get(2).replace("/var/lib/saddlemesh", volume.toString());
    Path rows = folder.resolve("out/ann/data.csv");
    String whole = Files.readString(rows);
    String half = whole.substring(0, whole.indexOf('\n', whole.length() / 2) + 1);

    Files.writeString(rows, half);
    assertThat(shell(copy)).contains("not whole").endsWith("exit 1");
    assertThat(volume.resolve("data.csv")).doesNotExist();
    Files.writeString(volume.resolve("data.csv"), half);
    assertThat(shell(wait)).endsWith("exit 9");

    Files.writeString(rows, whole);
    assertThat(shell(copy)).isEqualTo("exit 0");
    assertThat(shell(wait)).endsWith("exit 0");
  }

  @Test
  void thePrintedWaitEndsHoweverTheRunEnds() throws Exception {
    String wait = STILL_WAITING + line(deploy(SampleProblems.terms(folder, 10, "")), "jsonpath");

    assertThat(shell("kubectl() { echo FailureTarget Failed; };" + wait))
        .isEqualTo("Failed\nexit 0");
    assertThat(shell("kubectl() { echo SuccessCriteriaMet Complete; };" + wait))
        .isEqualTo("Complete\nexit 0");
    assertThat(shell("kubectl() { echo no such job >&2; false; };" + wait))
        .isEqualTo("no such job\nexit 0");
    assertThat(shell("kubectl() { true; };" + wait)).isEqualTo("exit 9");
  }

  @Test
  void aChangedProblemSharesNoObjectWithTheEarlierOne() throws IOException {
    Path problem = SampleProblems.regression(folder, 30, "ann", "bob", "cat");
    Set<String> first = objectNames(problem);
    assertThat(objectNames(problem)).isEqualTo(first);

    Path rows = folder.resolve("rows.csv");
    Files.writeString(rows, Files.readString(rows).replace("1000.25", "1000.75"));
    Set<String> second = objectNames(problem);
    assertThat(second).doesNotContainAnyElementsOf(first);

    Files.writeString(problem, Files.readString(problem) + "\ntrace: {every: 7}\n");
    assertThat(objectNames(problem)).doesNotContainAnyElementsOf(second);
  }

  @Test
  void standingSitesAreDeploymentsThatOutlastAChangedProblem() throws IOException {
    Path problem = SampleProblems.regression(folder, 30, "ann", "bob", "cat");
    String said = deploy(problem, "--serve");
    JsonNode site = manifest("ann").get(4);
    PodTemplateSpec pod = STRICT.treeToValue(site.at("/spec/template"), PodTemplateSpec.class);
    LabelSelector selector = STRICT.treeToValue(site.at("/spec/selector"), LabelSelector.class);

    assertThat(site.get("kind").asText()).isEqualTo("Deployment");
    assertThat(selector.getMatchLabels()).isEqualTo(pod.getMetadata().getLabels());
    assertThat(pod.getSpec().getRestartPolicy()).isEqualTo("Always");
    assertThat(pod.getSpec().getContainers().get(0).getArgs()).contains("--serve");
    assertThat(read(manifest("coordinator"), Job.class).getSpec().getBackoffLimit()).isPositive();
    assertThat(said).contains("kubectl delete job/" + nameOf("coordinator"));

    String name = nameOf("ann");
    Files.writeString(problem, Files.readString(problem).replace("l2: 0.1", "l2: 2"));
    deploy(problem, "--serve");
    assertThat(nameOf("ann")).isEqualTo(name);
  }

  private Set<String> objectNames(Path problem) throws IOException {
    deploy(problem);
    List<JsonNode> objects = new ArrayList<>(documents(folder.resolve("out/results-reader.yaml")));
    for (String party : List.of("coordinator", "ann", "bob", "cat")) {
      objects.addAll(manifest(party));
    }
    return objects.stream()
        .map(each -> each.at("/metadata/name").asText())
        .collect(Collectors.toSet());
  }

  private String nameOf(String party) throws IOException {
    return read(manifest(party), Service.class).getMetadata().getName();
  }

  private static String line(String said, String word) {
    return said.lines().filter(line -> line.contains(word)).findFirst().orElseThrow();
  }

  /** Runs a script, and returns its output followed by its exit status. */
  private static String shell(String script) throws Exception {
    Prerequisite.need(System.getProperty("os.name").equals("Linux"), "sh and sha256sum");
    Process process = new ProcessBuilder("sh", "-c", script).redirectErrorStream(true).start();
    return new String(process.getInputStream().readAllBytes(), UTF_8) + "exit " + process.waitFor();
  }

  private String deploy(Path problem, String... more) {
    Stream<Object> arguments =
        Stream.of(
            problem,
            "--out",
            folder.resolve("out"),
            "--overwrite",
            "--target",
            "kubernetes",
            "--image",
            "saddlemesh:1");
    return Commands.run(new DeployCommand(), Stream.concat(arguments, Stream.of(more)).toArray());
  }

  private List<JsonNode> manifest(String party) throws IOException {
    return documents(folder.resolve("out/manifests/" + PartyNames.label(party) + ".yaml"));
  }

  private static List<JsonNode> documents(Path file) throws IOException {
    return STRICT.readerFor(JsonNode.class).<JsonNode>readValues(Files.readString(file)).readAll();
  }

  private static <T extends HasMetadata> T read(List<JsonNode> objects, Class<T> kind)
      throws IOException {
    JsonNode node =
        objects.stream()
            .filter(each -> each.get("kind").asText().equals(HasMetadata.getKind(kind)))
            .findFirst()
            .orElseThrow();
    T object = STRICT.treeToValue(node, kind);
    assertThat(object.getApiVersion()).isEqualTo(HasMetadata.getApiVersion(kind));
    assertThat(object.getMetadata().getName()).matches("[a-z]([a-z0-9-]{0,61}[a-z0-9])?");
    return object;
  }
}
