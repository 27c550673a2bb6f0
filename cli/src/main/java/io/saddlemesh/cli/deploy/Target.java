package io.saddlemesh.cli.deploy;

import io.saddlemesh.cli.certs.StagedFiles;
import io.saddlemesh.transport.Address;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a deployment runs. */
sealed interface Target permits OneMachine, ManyMachines, Kubernetes {
  /** The port of a party that has a network address to itself. */
  int PORT = 7000;

  /** Where the others reach a party; null for an agent that opens no port. */
  @Nullable Address address(String party);

  /** Whether the agents stay up for one run after another. */
  boolean standing();

  /** Adds the files for all parties, the coordinator first, and returns what to tell the user. */
  List<String> add(List<PartyBundle> bundles, Path out, StagedFiles output);

  /** A path as one word for a POSIX shell. */
  static String quote(Path path) {
    String text = path.toString();
    return text.matches("[\\w./][\\w./+-]*") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
