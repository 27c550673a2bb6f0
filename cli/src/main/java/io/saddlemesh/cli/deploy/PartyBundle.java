package io.saddlemesh.cli.deploy;

import io.saddlemesh.cli.certs.KeyFiles;
import io.saddlemesh.cli.certs.StagedFiles;
import io.saddlemesh.cli.config.yaml.YamlWriter;
import io.saddlemesh.common.PartyNames;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.LinkSecurity;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that one party is given.
 *
 * @param folder the name of its folder
 * @param address null for an agent that opens no port
 * @param settings the keys of its YAML file
 * @param rows its own rows of data or of a programme, if it has any
 * @param callers the parties that may dial it
 * @param serves whether it is a standing agent
 */
record PartyBundle(
    String party,
    String folder,
    @Nullable Address address,
    Map<String, Object> settings,
    @Nullable Rows rows,
    KeyFiles keys,
    List<String> callers,
    boolean serves) {

  /** The key of a programme. */
  static final String PROGRAM = "program";

  /** A file, with the key that names it and the settings other than {@code file} that read it. */
  record Rows(String key, String file, byte[] bytes, Map<String, Object> settings) {}

  boolean isCoordinator() {
    return party.equals(LinkSecurity.COORDINATOR);
  }

  String label() {
    return PartyNames.label(party);
  }

  String fileName() {
    return isCoordinator() ? "coordinator.yaml" : "agent.yaml";
  }

  /**
   * The party's YAML file, with its rows in a place that ends in '/', or is empty for beside it.
   */
  String yaml(String rowsIn) {
    Map<String, Object> all = new LinkedHashMap<>(settings);
    if (rows != null) {
      Map<String, Object> data = new LinkedHashMap<>(Map.of("file", rowsIn + rows.file()));
      data.putAll(rows.settings());
      all.put(rows.key(), data);
    }
    return YamlWriter.write(all);
  }

  /** Adds the party's folder, whose objective, rows and key are for their owner alone. */
  void addTo(StagedFiles output, Path out) {
    Path own = out.resolve(folder);
    output.addSecret(own.resolve(fileName()), yaml(""));
    if (rows != null) {
      output.addSecret(own.resolve(rows.file()), rows.bytes());
    }
    keys.addTo(output, own);
  }

  /** The arguments that start the party in a container, as the items of a YAML list. */
  String containerCommand(String files, String results) {
    return isCoordinator()
        ? "coordinator, "
            + files
            + "/"
            + fileName()
            + ", --out="
            + results
            + ", --overwrite, --supervised"
        : "agent, " + files + "/" + fileName() + ", --out=" + results + (serves ? ", --serve" : "");
  }
}
