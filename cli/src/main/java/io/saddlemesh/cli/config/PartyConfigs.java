package io.saddlemesh.cli.config;

import io.saddlemesh.cli.config.section.DataSettingsReader;
import io.saddlemesh.cli.config.section.FileKeys;
import io.saddlemesh.cli.config.section.FileParty;
import io.saddlemesh.cli.config.section.ProgramSpec;
import io.saddlemesh.cli.config.section.StudyReader;
import io.saddlemesh.cli.config.yaml.YamlTree;
import io.saddlemesh.cli.config.yaml.YamlWriter;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.YamlNode;
import io.saddlemesh.config.YamlScalars;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.data.Table;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.protocol.layout.Study;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;

/**
 * A problem file taken apart into what each party needs to know, as plain data for {@link
 * YamlWriter}. Files made of these parts give the same bits as the whole.
 */
public final class PartyConfigs {
  private static final double LARGEST_EXACT = 1e15;

  private final ProblemFile problem;
  private final ConfigSection top;

  private PartyConfigs(ProblemFile problem) {
    this.problem = problem;
    this.top = FileKind.PROBLEM.read(problem.file()).top();
  }

  public static PartyConfigs of(ProblemFile problem) {
    return new PartyConfigs(problem);
  }

  /** The graph and the run settings, naming no file. */
  public Map<String, Object> organiser() {
    Map<String, Object> settings = new LinkedHashMap<>();
    copy(top, FileKeys.RUN.keys(), settings);
    settings.put("graph", graph());
    top.find(RunSettings.ANALYSES.key())
        .ifPresent(value -> settings.put(RunSettings.ANALYSES.key(), asText(value)));
    return settings;
  }

  /** One agent's keys dimension, objective, set, start and model. */
  public Map<String, Object> agent(String name) {
    Map<String, Object> settings = new LinkedHashMap<>();
    copy(top, List.of("dimension"), settings);
    copy(top.section("agents").section(name), FileKeys.LOCAL_PROBLEM.keys(), settings);
    copy(top, List.of("model"), settings);
    return settings;
  }

  /** The agent's own rows, or its shard of the shared file; empty if it was given no data. */
  public Optional<Table> table(String name) {
    boolean shared =
        top.has("data")
            && DataSettingsReader.settings(top.get("data"), FileKeys.SHARED_DATA).has("file");
    if (!shared && !top.section("agents").section(name).has("data")) {
      return Optional.empty();
    }
    FileParty party = (FileParty) Objects.requireNonNull(problem.parties().get(name));
    return Optional.ofNullable(party.rows()).map(FileParty.Rows::table);
  }

  /** The settings under {@code data} of a study's site; empty for any other agent. */
  public Optional<ConfigSection> studyData(String name) {
    ConfigSection agent = top.section("agents").section(name);
    if (!top.has(RunSettings.ANALYSES.key()) || !agent.has("data")) {
      return Optional.empty();
    }
    ConfigSection own = DataSettingsReader.settings(agent.get("data"), DataSpec.KEYS);
    Map<String, YamlNode.Entry> settings = new LinkedHashMap<>(top.section("data").entries());
    settings.putAll(own.entries());
    return Optional.of(new ConfigSection(own.value(), settings));
  }

  /**
   * The keys under {@code accept} by which a site consents to the study, if there is one. A
   * standing site also consents to any further study on the same columns.
   */
  public Map<String, Object> consent(boolean standing) {
    Study study = RunSettings.ANALYSES.find(top);
    if (study == null) {
      return Map.of();
    }
    List<String> hashes = List.of(study.hash());
    return standing
        ? Map.of("studies", hashes, "columns", List.copyOf(new TreeSet<>(StudyReader.columns(top))))
        : Map.of("studies", hashes);
  }

  /** A section with every value as the text that was written, on which a study's hash depends. */
  public static Map<String, Object> asText(ConfigSection section) {
    Map<String, Object> settings = new LinkedHashMap<>();
    section
        .keys()
        .forEach(key -> section.find(key).ifPresent(value -> settings.put(key, asText(value))));
    return settings;
  }

  private static Object asText(ConfigValue value) {
    if (value.isList()) {
      return value.items().stream().map(PartyConfigs::asText).toList();
    }
    return value.isScalar() ? value.text() : asText(value.section());
  }

  /** The file of the agent's programme; empty if it has none. */
  public Optional<Path> programFile(String name) {
    if (top.has("program")) {
      throw top.get("program")
          .error(
              "a pooled programme is for 'saddlemesh run'; to deploy, give each agent a 'program' of its own, so that no site gets the others' rows");
    }
    FileParty party = (FileParty) Objects.requireNonNull(problem.parties().get(name));
    return Optional.ofNullable(party.program()).map(ProgramSpec::file);
  }

  /** The keys of {@code program} other than {@code file}. */
  public Map<String, Object> programNames(String name) {
    ConfigSection program = top.section("agents").section(name).section("program");
    return ProgramSpec.settings(program, PartyConfigs::asText);
  }

  private Map<String, Object> graph() {
    Graph graph = problem.settings().graph();
    ConfigSection written = top.section("graph");
    Map<String, Object> settings = new LinkedHashMap<>();
    if (written.has("kind")) {
      copy(written, FileKeys.GENERATED_GRAPH.keys(), settings);
      if (!written.has("agents") || written.get("agents").isList()) {
        settings.put("agents", graph.names());
      }
      settings.compute("root", (key, copied) -> graph.root());
      return settings;
    }
    settings.put("agents", graph.names());
    if (graph.isFixedAndUndirected()) {
      settings.put("edges", named(graph.edges(), graph.names()));
    } else {
      // An undirected graph is then written with both directions of each edge.
      settings.put("direction", "keep");
      settings.put(
          "sequence",
          graph.sequence().graphs().stream()
              .map(arcs -> Map.of("edges", named(arcs, graph.names())))
              .toList());
    }
    settings.compute("root", (key, none) -> graph.root());
    return settings;
  }

  private static List<List<Object>> named(List<Graph.Edge> edges, List<String> names) {
    List<List<Object>> named = new ArrayList<>();
    for (Graph.Edge edge : edges) {
      String from = names.get(edge.from());
      String to = names.get(edge.to());
      named.add(edge.weight() == 1 ? List.of(from, to) : List.of(from, to, edge.weight()));
    }
    return named;
  }

  private static void copy(ConfigSection from, Collection<String> keys, Map<String, Object> into) {
    for (String key : keys) {
      from.find(key)
          .filter(value -> !YamlTree.isBlank(value.node()))
          .ifPresent(value -> into.put(key, plain(value)));
    }
  }

  /** Only for values that hold no names, since a name such as 007 would become a number. */
  private static Object plain(ConfigValue value) {
    if (value.isList()) {
      return value.items().stream().map(PartyConfigs::plain).toList();
    }
    if (!value.isScalar()) {
      Map<String, Object> settings = new LinkedHashMap<>();
      copy(value.section(), value.section().keys(), settings);
      return settings;
    }
    double number = YamlScalars.number(value.text());
    if (Double.isNaN(number)) {
      return Objects.requireNonNullElse(YamlScalars.truth(value.text()), value.text());
    }
    // The comparison tells -0.0, which has to stay as it is, from 0.
    if (Math.abs(number) < LARGEST_EXACT && Double.compare((double) (long) number, number) == 0) {
      return (long) number;
    }
    return number;
  }
}
