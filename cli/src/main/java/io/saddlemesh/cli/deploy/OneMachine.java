package io.saddlemesh.cli.deploy;

import io.saddlemesh.cli.certs.PartyFolders;
import io.saddlemesh.cli.certs.StagedFiles;
import io.saddlemesh.common.PartyNames;
import io.saddlemesh.transport.Address;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One compose project, whose containers reach each other by their service names. */
record OneMachine(Image image, boolean standing) implements Target {
  /** Docker passes its own proxy on, which knows nothing of the project's network. */
  private static final String NO_PROXY = "environment: {no_proxy: \"*\"}";

  @Override
  public Address address(String party) {
    return new Address(PartyNames.label(party), PORT);
  }

  @Override
  public List<String> add(List<PartyBundle> bundles, Path out, StagedFiles output) {
    List<ComposeFile.Service> services = new ArrayList<>();
    for (PartyBundle bundle : bundles) {
      bundle.addTo(output, out);
      services.add(new ComposeFile.Service(bundle, "./" + bundle.folder(), NO_PROXY));
    }
    output.add(out.resolve(ComposeFile.NAME), ComposeFile.write(services, image));
    image.addSources(List.of(out), output);

    List<String> lines =
        new ArrayList<>(
            List.of(
                image.isBuilt()
                    ? "This builds the image and runs all parties:"
                    : "This runs all parties from the image " + image.name() + ":",
                "  cd "
                    + Target.quote(out)
                    + " && "
                    + ComposeFile.upCommand(image)
                    + (standing ? " --detach" : ""),
                "The results will be in "
                    + out.resolve(PartyFolders.RESULTS)
                    + ", and each agent's own, with its audit log, in its folder."));
    if (standing) {
      lines.add(
          "The agents stay up. For a further run, change the files in the parties' folders, and:");
      lines.add("  docker compose up coordinator");
    }
    return lines;
  }
}
