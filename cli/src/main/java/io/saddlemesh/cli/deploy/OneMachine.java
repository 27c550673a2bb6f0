package io.saddlemesh.cli.deploy;

import io.saddlemesh.cli.certs.Folders;
import io.saddlemesh.cli.certs.Output;
import io.saddlemesh.common.Names;
import io.saddlemesh.transport.Address;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One compose project, whose containers reach each other by their service names. */
record OneMachine(Image image) implements Target {
  @Override
  public Address address(String party) {
    return new Address(Names.label(party), PORT);
  }

  @Override
  public List<String> add(List<Bundle> bundles, Path out, Output output) {
    List<ComposeFile.Service> services = new ArrayList<>();
    for (Bundle bundle : bundles) {
      bundle.addTo(output, out);
      services.add(new ComposeFile.Service(bundle, "./" + bundle.folder(), ""));
    }
    output.add(out.resolve(ComposeFile.NAME), ComposeFile.write(services, image));
    image.addSources(List.of(out), output);
    return List.of(
        image.isBuilt()
            ? "This builds the image and runs all parties:"
            : "This runs all parties from the image " + image.name() + ":",
        "  cd " + Target.quote(out) + " && " + ComposeFile.upCommand(image),
        "The results will be in " + out.resolve(Folders.RESULTS) + ".");
  }
}
