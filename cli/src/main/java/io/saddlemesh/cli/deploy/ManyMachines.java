package io.saddlemesh.cli.deploy;

import io.saddlemesh.cli.certs.PartyFolders;
import io.saddlemesh.cli.certs.StagedFiles;
import io.saddlemesh.transport.Address;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A folder for each party that holds all it needs, to be copied to its machine. */
record ManyMachines(Map<String, Address> addresses, Image image, boolean standing)
    implements Target {
  @Override
  public @Nullable Address address(String party) {
    return addresses.get(party);
  }

  @Override
  public List<String> add(List<PartyBundle> bundles, Path out, StagedFiles output) {
    List<String> lines =
        new ArrayList<>(List.of("Copy each folder to its party's machine, and let the port in:"));
    int width = bundles.stream().mapToInt(bundle -> bundle.folder().length()).max().orElse(0);
    for (PartyBundle bundle : bundles) {
      Path own = out.resolve(bundle.folder());
      bundle.addTo(output, out);
      var service = new ComposeFile.Service(bundle, ".", network(bundle.address()));
      output.add(own.resolve(ComposeFile.NAME), ComposeFile.write(List.of(service), image));
      lines.add(
          "  "
              + own
              + " ".repeat(width - bundle.folder().length())
              + (bundle.address() == null ? "  needs no inbound port" : "  to  " + bundle.address())
              + (bundle.folder().equals(bundle.party()) ? "" : "  (" + bundle.party() + ")"));
    }
    image.addSources(bundles.stream().map(bundle -> out.resolve(bundle.folder())).toList(), output);
    lines.addAll(howToRun());
    if (standing) {
      lines.add("The agents stay up, so a further run needs only the coordinator to be started.");
      lines.add("Under Docker, a site that has changed its files hands them to its agent with:");
      lines.add("  docker compose up prepare_files");
    }

    return lines;
  }

  /** A container's own network has no IPv6, and a loopback that is not the machine's. */
  private String network(@Nullable Address own) {
    boolean needsHost =
        addresses.values().stream()
            .anyMatch(each -> each.isLoopback() || each.host().contains(":"));
    if (needsHost) {
      return "network_mode: host";
    }
    return own == null ? "" : "ports: [\"" + own.port() + ":" + own.port() + "\"]";
  }

  private List<String> howToRun() {
    String program =
        image.isBuilt() ? "java -jar " + PartyFolders.IMAGE + "/saddlemesh.jar" : "saddlemesh";
    return List.of(
        "Then run in each folder, in any order:",
        "  " + ComposeFile.upCommand(image),
        image.isBuilt()
            ? "That builds the image from the jar in the folder. Without Docker, run one of:"
            : "Each machine must have or be able to pull the image "
                + image.name()
                + ". Without Docker, run one of:",
        "  "
            + program
            + " agent agent.yaml --out "
            + PartyFolders.RESULTS
            + (standing ? " --serve" : ""),
        "  " + program + " coordinator coordinator.yaml --out " + PartyFolders.RESULTS,
        "Each party's results, and an agent's audit log, will be in its folder, under "
            + PartyFolders.RESULTS
            + ".");
  }
}
