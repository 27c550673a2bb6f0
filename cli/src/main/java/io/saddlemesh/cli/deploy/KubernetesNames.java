package io.saddlemesh.cli.deploy;

import io.saddlemesh.cli.config.PartyConfigs;
import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.cli.config.yaml.YamlWriter;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.PartyNames;

/**
 * The names and labels of one deployment's objects. They hold a hash of the problem and the image,
 * so that a changed problem shares no Job, volume or address with an earlier one in its namespace.
 */
record KubernetesNames(String hash) {
  /** Enough to tell the deployments in one namespace apart. */
  private static final int HASH_DIGITS = 8;

  /** What is left of Kubernetes' 63 characters beside "mesh-" and the hash. */
  private static final int LONGEST_LABEL = 49;

  /** The end of a long party label, which tells it from others. */
  private static final int LABEL_END = 17;

  static KubernetesNames of(ProblemFile problem, Image image) {
    PartyConfigs configs = PartyConfigs.of(problem);
    StringBuilder all =
        new StringBuilder(image.name()).append(YamlWriter.write(configs.organiser()));
    problem
        .parties()
        .forEach(
            (name, party) ->
                all.append(party.fingerprint()).append(YamlWriter.write(configs.agent(name))));
    return new KubernetesNames(Hashes.of(all.toString()).substring(0, HASH_DIGITS));
  }

  /** Standing sites keep their objects from run to run, so only names go into their hash. */
  static KubernetesNames ofSites(ProblemFile problem) {
    String all = problem.file().getFileName() + " " + problem.settings().graph().names();
    return new KubernetesNames(Hashes.of(all).substring(0, HASH_DIGITS));
  }

  /** The name of a party's objects. */
  String party(String party) {
    String label = PartyNames.label(party);
    if (label.length() > LONGEST_LABEL) {
      label =
          label.substring(0, LONGEST_LABEL - LABEL_END)
              + label.substring(label.length() - LABEL_END);
    }
    return "mesh-" + label + "-" + hash;
  }

  String reader() {
    return "saddlemesh-results-" + hash;
  }

  /** The labels of the object with this name, as a YAML mapping. */
  String labels(String name) {
    return "{app.kubernetes.io/name: saddlemesh, app.kubernetes.io/instance: %s, app.kubernetes.io/part-of: mesh-%s}"
        .formatted(name, hash);
  }

  /** The option of kubectl that selects all objects of the deployment. */
  String selector() {
    return "-l app.kubernetes.io/part-of=mesh-" + hash;
  }
}
