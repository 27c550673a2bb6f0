package io.saddlemesh.cli.deploy;

import io.saddlemesh.cli.certs.PartyFolders;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Writes a compose file that works with docker-compose 1.29 and with Compose v2. Each bind mount
 * has the option z, without which SELinux denies a container its files.
 */
final class ComposeFile {
  static final String NAME = "docker-compose.yml";

  /**
   * One party's container.
   *
   * @param folder the party's folder, relative to the compose file
   * @param network the lines that say how it reaches the others, and how it is reached
   */
  record Service(PartyBundle bundle, String folder, String network) {}

  private static final String RESULTS = "- ./" + PartyFolders.RESULTS + ":/results:z";

  private ComposeFile() {}

  static String upCommand(Image image) {
    return "docker compose up" + (image.isBuilt() ? " --build" : "");
  }

  static String write(List<Service> services, Image image) {
    boolean hasResults = services.stream().anyMatch(service -> service.bundle().isCoordinator());
    boolean hasSites = services.stream().anyMatch(service -> !service.bundle().isCoordinator());
    return Template.fill(
        "compose.txt",
        Map.of(
            "up",
            upCommand(image),
            "image",
            image.name(),
            "build",
            image.isBuilt()
                ? "build: {context: " + PartyFolders.IMAGE + ", args: [BASE_IMAGE]}"
                : "",
            "pull",
            image.isBuilt() ? "pull_policy: never" : "",
            "results",
            (hasSites ? Template.read("compose-sites.txt") + "\n" : "")
                + (hasResults ? Template.read("compose-results.txt") : ""),
            "mounts",
            each(services, ComposeFile::mounts) + "\n" + (hasResults ? RESULTS : ""),
            "services",
            each(services, ComposeFile::service),
            "volumes",
            each(services, service -> "party-" + service.bundle().label() + ":")));
  }

  private static String each(List<Service> services, Function<Service, String> text) {
    return services.stream().map(text).collect(Collectors.joining("\n"));
  }

  private static String mounts(Service service) {
    String label = service.bundle().label();
    return "- \"%s:/from/%s:ro,z\"\n- \"party-%2$s:/to/%2$s\"".formatted(service.folder(), label)
        + (service.bundle().isCoordinator() ? "" : "\n" + siteResults(service, "/sites/" + label));
  }

  /** Mounts the folder in which an agent keeps its result, audit log and any solution. */
  private static String siteResults(Service service, String at) {
    return "- \"%s/%s:%s:z\"".formatted(service.folder(), PartyFolders.RESULTS, at);
  }

  private static String service(Service service) {
    PartyBundle bundle = service.bundle();
    return Template.fill(
        "compose-service.txt",
        Map.of(
            "label", bundle.label(),
            "command", bundle.containerCommand("/var/lib/saddlemesh/files", "/results"),
            "restart", bundle.serves() ? "restart: unless-stopped" : "",
            "network", service.network(),
            "results", bundle.isCoordinator() ? RESULTS : siteResults(service, "/results")));
  }
}
