package io.saddlemesh.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.cli.certs.PartyFolders;
import io.saddlemesh.cli.certs.StagedFiles;
import io.saddlemesh.cli.config.yaml.YamlWriter;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.LinkSecurity;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A manifest for each party: a Job, or a standing agent's Deployment, with its Secret, volume,
 * Service and NetworkPolicy.
 */
record Kubernetes(Image image, KubernetesNames names, boolean standing) implements Target {
  /** What fits in a Secret of 1 MiB, even when it is measured in base64. */
  private static final int LARGEST_SECRET = 750_000;

  private static final int MIB = 1 << 20;
  private static final String VOLUME = "/var/lib/saddlemesh/";
  private static final String MANIFESTS = "manifests";
  private static final String READER = "results-reader.yaml";
  private static final String PROBE =
      "[sh, -c, 'test \"$(stat -c %Y \"$SADDLEMESH_HEALTH_FILE\")\" -ge \"$(expr \"$(date +%s)\" - 10)\"']";
  private static final String POD =
      """
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      """;

  @Override
  public Address address(String party) {
    return new Address(names.party(party), PORT);
  }

  @Override
  public List<String> add(List<PartyBundle> bundles, Path out, StagedFiles output) {
    List<String> lines = new ArrayList<>(howToBuild(out));
    lines.add("Start the run:");
    lines.add("  kubectl apply --server-side -f " + Target.quote(out.resolve(MANIFESTS)));
    List<String> copies = new ArrayList<>();
    for (PartyBundle bundle : bundles) {
      PartyBundle.Rows rows = bundle.rows();
      PartyBundle.Rows apart = rows != null && rows.bytes().length > room(bundle) ? rows : null;
      output.addSecret(
          out.resolve(MANIFESTS).resolve(bundle.label() + ".yaml"), manifest(bundle, apart));
      if (apart != null) {
        Path file = out.resolve(bundle.folder()).resolve(apart.file());
        output.addSecret(file, apart.bytes());
        copies.add(copyCommand(bundle, apart, file));
      }
    }
    if (!copies.isEmpty()) {
      lines.add("Copy the rows, once 'kubectl get pods' shows these pods as Init:0/1:");
      lines.addAll(copies);
    }
    String coordinator = names.party(LinkSecurity.COORDINATOR);
    output.add(out.resolve(READER), reader(coordinator));
    for (PartyBundle bundle : bundles) {
      if (!bundle.isCoordinator() && !bundle.serves()) {
        output.add(
            out.resolve(bundle.folder()).resolve(READER), reader(names.party(bundle.party())));
      }
    }
    image.addSources(List.of(out), output);
    lines.addAll(howToFinish(coordinator, Target.quote(out.resolve(READER))));
    lines.addAll(standing ? howToGoOn(coordinator, out) : howToDelete());
    return lines;
  }

  /** A pod that mounts a party's volume, so that its results can be copied. */
  private String reader(String claim) {
    return Template.fill(
        "kubernetes-reader.txt",
        Map.of(
            "pod",
            POD,
            "container",
            container(),
            "claim",
            claim,
            "name",
            names.reader(),
            "labels",
            names.labels(names.reader())));
  }

  /**
   * cat takes a broken stream for the end of the file, so the copy is checked before it is used.
   */
  private String copyCommand(PartyBundle bundle, PartyBundle.Rows rows, Path file) {
    return ("  kubectl exec -i %s -c rows -- sh -c 'cat >%s.part && sha256sum %2$s.part | grep -q ^%s"
            + " && mv %2$s.part %2$s || { echo the copy is not whole, so repeat it >&2; exit 1; }' <%s")
        .formatted(
            (bundle.serves() ? "deployment/" : "job/") + names.party(bundle.party()),
            VOLUME + rows.file(),
            Hashes.of(rows.bytes()),
            Target.quote(file));
  }

  /** kubectl's own wait takes one condition, and a Job that has failed never becomes complete. */
  private List<String> howToFinish(String coordinator, String reader) {
    String conditions = "'{.status.conditions[?(@.status==\"True\")].type}'";
    return List.of(
        "Wait until the run is Complete or has Failed, and read the logs:",
        "  while state=$(kubectl get job/%s -o jsonpath=%s) && ! echo \"$state\" | grep -Eow 'Complete|Failed'; do sleep 5; done"
            .formatted(coordinator, conditions),
        "  kubectl logs --prefix --tail=20 " + names.selector(),
        "Fetch the results:",
        "  kubectl apply -f " + reader,
        "  kubectl wait --for=condition=ready --timeout=5m pod/" + names.reader(),
        "  kubectl cp %s:%s %s"
            .formatted(names.reader(), VOLUME + PartyFolders.RESULTS, PartyFolders.RESULTS),
        "  kubectl delete -f " + reader);
  }

  private List<String> howToGoOn(String coordinator, Path out) {
    String manifest = Target.quote(out.resolve(MANIFESTS).resolve("coordinator.yaml"));
    return List.of(
        "The agents stay up. For a further run, change the settings in " + manifest + ", and:",
        "  kubectl delete job/%s && kubectl apply --server-side -f %s"
            .formatted(coordinator, manifest),
        "Fetch an agent's own results and audit log, with its name for NAME:",
        "  kubectl exec deployment/%s -- tar -cC %s %s | tar -x"
            .formatted(names.party("name").replace("name", "NAME"), VOLUME, PartyFolders.RESULTS),
        "To delete the sites, with their volumes and logs:",
        "  kubectl delete deployment,job,service,networkpolicy,secret,pvc " + names.selector());
  }

  private List<String> howToDelete() {
    return List.of(
        "Fetch each agent's own results and audit log in the same way, with the "
            + READER
            + " in its folder.",
        "Then delete the run, with its volumes and logs:",
        "  kubectl delete job,service,networkpolicy,secret,pvc " + names.selector());
  }

  private List<String> howToBuild(Path out) {
    if (!image.isBuilt()) {
      return List.of("The cluster must be able to pull the image " + image.name() + ".");
    }
    return List.of(
        "Build the image and load it on every node, or push it and deploy again with --image:",
        "  docker build -t " + image.name() + " " + Target.quote(out.resolve(PartyFolders.IMAGE)));
  }

  /** The bytes that a party's Secret has left for rows. */
  private static int room(PartyBundle bundle) {
    int room = LARGEST_SECRET - bundle.yaml("").getBytes(UTF_8).length;
    if (room < 0) {
      throw new BadInputException(
          "the settings of '"
              + bundle.party()
              + "' are too large for a Kubernetes Secret; deploy with --target compose");
    }
    return room;
  }

  private String manifest(PartyBundle bundle, PartyBundle.@Nullable Rows apart) {
    String name = names.party(bundle.party());
    Map<String, String> texts = bundle.keys().byName();
    texts.put(bundle.fileName(), bundle.yaml(apart == null ? "" : VOLUME));
    PartyBundle.Rows rows = bundle.rows();
    long size = rows == null ? 0 : rows.bytes().length / MIB;
    Map<String, String> values = new HashMap<>();
    values.put("name", name);
    values.put("labels", names.labels(name));
    values.put("texts", YamlWriter.write(texts));
    values.put("rows", rows == null || apart != null ? "" : secretData(rows));
    values.put("wait", apart == null ? "" : waitFor(apart));
    values.put("storage", (1024 + size) + "Mi");
    values.put("memory", (192 + 6 * size) + "Mi");
    values.put(
        "workload",
        Template.fill(
            bundle.serves() ? "kubernetes-deployment.txt" : "kubernetes-job.txt", values));
    values.put("port", Integer.toString(PORT));
    values.put("callers", callers(bundle));
    values.put(
        "command", bundle.containerCommand("/etc/saddlemesh", VOLUME + PartyFolders.RESULTS));
    values.putAll(Map.of("pod", POD, "container", container(), "probe", PROBE));
    return Template.fill("kubernetes.txt", values);
  }

  /** A selector cannot be empty, so an agent without neighbours admits only itself. */
  private String callers(PartyBundle bundle) {
    List<String> callers = bundle.callers().isEmpty() ? List.of(bundle.party()) : bundle.callers();
    return callers.stream().map(names::party).collect(Collectors.joining(", "));
  }

  private static String secretData(PartyBundle.Rows rows) {
    return "data:\n  "
        + rows.file()
        + ": \""
        + Base64.getEncoder().encodeToString(rows.bytes())
        + "\"";
  }

  private String waitFor(PartyBundle.Rows rows) {
    return Template.fill(
        "kubernetes-wait.txt",
        Map.of(
            "container",
            container(),
            "file",
            VOLUME + rows.file(),
            "hash",
            Hashes.of(rows.bytes())));
  }

  private String container() {
    return """
        image: "%s"
        securityContext:
          allowPrivilegeEscalation: false
          readOnlyRootFilesystem: true
          capabilities: {drop: [ALL]}
        """
        .formatted(image.name());
  }
}
