package io.saddlemesh.cli.config;

import io.saddlemesh.agent.node.Party;
import io.saddlemesh.cli.config.section.FileParty;
import io.saddlemesh.cli.config.section.GraphReader;
import io.saddlemesh.cli.config.section.SettingsCheck;
import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.coordinator.layout.Agreement;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.data.Table;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.transport.AddressTypes;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/**
 * A whole problem in one file: the organiser's settings and every party's.
 *
 * @param parties by name, in the graph's order
 * @param hashes the SHA-256 of every file read
 * @param notes what was assumed or left out, as lines for people
 * @param agreement what the parties will agree on
 * @param data each data file, by whose it is
 * @param jars the code that the parties were given
 */
public record ProblemFile(
    Path file,
    RunSettings settings,
    Map<String, Party> parties,
    Map<String, String> hashes,
    List<String> notes,
    Agreement agreement,
    Map<String, Source> data,
    MethodJars jars) {
  /** A data file, and one line on what it was found to hold. */
  public record Source(Table table, String description) {}

  public Layout layout() {
    return agreement.layout();
  }

  /** Reads a problem for the built-in methods. */
  public static ProblemFile read(Path file) {
    return read(file, MethodJars.NONE);
  }

  /**
   * Reads a problem and its data, and checks all that can be known before a run. It dials nothing.
   *
   * @throws BadInputException naming the file, the line and the cause
   */
  public static ProblemFile read(Path file, MethodJars jars) {
    return read(file, FileKind.PROBLEM.read(file), jars);
  }

  /** The same for a document that may differ from what its file holds. */
  static ProblemFile read(Path file, ConfigDocument document, MethodJars jars) {
    RunSettings settings =
        new RunSettings(GraphReader.read(document), RunSettings.PARAMETERS.read(document.top()));
    SettingsCheck.ofCode(document.top(), settings.method(), jars.methods());
    document.hashes().putAll(jars.hashes());
    List<String> names = settings.graph().names();
    PartiesReader reader = new PartiesReader(document, names);
    Map<String, FileParty> parties = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      parties.put(names.get(i), reader.party(i));
    }
    Agreement agreement = reader.agree(parties);
    SettingsCheck.ofRun(document.top(), settings, jars.methods(), parties, agreement.layout());
    checkFit(document.top(), settings, agreement.layout().dimension());
    return new ProblemFile(
        file,
        settings,
        Collections.unmodifiableMap(parties),
        Collections.unmodifiableMap(document.hashes()),
        List.copyOf(new LinkedHashSet<>(document.notes())),
        agreement,
        Collections.unmodifiableMap(reader.sources()),
        jars);
  }

  /** Reads one party of a file that {@link #read} has accepted, and no other party's own data. */
  public static FileParty readParty(Path file, String name) {
    ConfigDocument document = FileKind.PROBLEM.read(file);
    List<String> names = GraphReader.read(document).names();
    if (!names.contains(name)) {
      throw document.top().get("graph").error("there is no agent '" + name + "'");
    }
    return new PartiesReader(document, names).party(names.indexOf(name));
  }

  /** Whether a party has a term that dials a service. */
  public boolean hasRemoteTerm(String name) {
    return parties.get(name) instanceof FileParty party
        && party.local().terms().stream()
            .flatMap(term -> term.values().present())
            .anyMatch(parameter -> parameter.type().equals(AddressTypes.DIALABLE));
  }

  /** Checks the settings that depend on the number of variables. */
  private static void checkFit(ConfigSection top, RunSettings settings, int dimension) {
    if (top.has("method") && !top.get("method").isScalar()) {
      top.section("method")
          .find("metric")
          .ifPresent(metric -> metric.check(() -> settings.requireMetricFits(dimension)));
    }
    int given = settings.reference().length;
    if (given != 0 && given != dimension && top.get("reference").isList()) {
      throw top.get("reference")
          .error("this has dimension " + given + ", but the problem has dimension " + dimension);
    }
  }
}
