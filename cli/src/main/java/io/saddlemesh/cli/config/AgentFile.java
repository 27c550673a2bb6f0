package io.saddlemesh.cli.config;

import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.PlanPolicy;
import io.saddlemesh.agent.node.RequiredParties;
import io.saddlemesh.agent.study.StudyTable;
import io.saddlemesh.cli.config.section.DataSettingsReader;
import io.saddlemesh.cli.config.section.Dimension;
import io.saddlemesh.cli.config.section.EndpointReader;
import io.saddlemesh.cli.config.section.FileKeys;
import io.saddlemesh.cli.config.section.FileParty;
import io.saddlemesh.cli.config.section.FileParty.Rows;
import io.saddlemesh.cli.config.section.LocalProblemSpec;
import io.saddlemesh.cli.config.section.ProgramSpec;
import io.saddlemesh.cli.config.section.RowLimits;
import io.saddlemesh.cli.config.section.SettingsCheck;
import io.saddlemesh.cli.config.section.StudyReader;
import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.PartyNames;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.coordinator.graph.GraphBuilder;
import io.saddlemesh.data.Table;
import io.saddlemesh.data.Tables;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.protocol.plan.Feature;
import io.saddlemesh.protocol.plan.Features;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.Endpoint;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One party's own file.
 *
 * @param state the folder for its checkpoints
 * @param notes what was assumed or left out, as lines for people
 */
public record AgentFile(
    AgentSettings settings,
    Address coordinator,
    Endpoint endpoint,
    Path state,
    List<String> notes) {

  /** Reads the file of an agent with the built-in methods. */
  public static AgentFile read(Path file, Map<String, String> environment) {
    return read(file, environment, Methods.BUILT_IN);
  }

  /**
   * Reads the file, its data and its keys. It dials nothing.
   *
   * @param environment in which SADDLEMESH_COORDINATOR, _LISTEN, _ADVERTISE and _STATE override
   *     keys
   * @throws BadInputException naming the file, the line and the cause
   */
  public static AgentFile read(Path file, Map<String, String> environment, Methods methods) {
    ConfigDocument document = FileKind.AGENT.read(file);
    ConfigSection top = document.top();
    String name = name(top.get("name"));
    EndpointReader network = new EndpointReader(top, environment);
    Endpoint endpoint = network.agent(name);
    Path usualState = file.resolveSibling("state").resolve(PartyNames.label(name));
    Path state =
        network
            .override("state")
            .map(Path::of)
            .orElseGet(() -> Objects.requireNonNullElse(FileKeys.STATE.find(top), usualState));
    StudyTable table = StudyReader.ofAgent(document, name);
    FileParty party = party(document, table != null).with(table);
    SettingsCheck.ofFeatures(top, party.features());
    PlanPolicy accepts = policy(top, party, methods);
    AgentSettings settings =
        new AgentSettings(name, party, FileKeys.PATIENCE.read(top), accepts, methods);
    Address coordinator = network.coordinator();
    RowLimits.check(top, party, accepts).ifPresent(document.notes()::add);
    List<String> own = new ArrayList<>(document.notes());
    endpoint.security().warnings().forEach(line -> own.add(Notes.warning(line)));
    return new AgentFile(
        settings.with(party.noting(own)),
        coordinator,
        endpoint,
        state,
        List.copyOf(document.notes()));
  }

  private static PlanPolicy policy(ConfigSection top, FileParty party, Methods methods) {
    List<String> neighbours = FileKeys.ACCEPT_NEIGHBOURS.find(top);
    MetricKind metric = FileKeys.ACCEPT_METRIC.find(top);
    Privacy privacy = FileKeys.ACCEPT_PRIVACY.read(top);
    Features needed =
        Features.NONE
            .withIf(top.has("program"), Feature.PROGRAMME)
            .withIf(privacy == Privacy.MASKED, Feature.MASKED);
    requirePlan(top, "privacy", needed.and(party.features()));
    if (metric != null && metric != MetricKind.FULL) {
      requirePlan(top, "metric", needed.with(Feature.LESSER_METRIC, metric.label()));
    }
    RequiredParties parties =
        new RequiredParties(
            names(top, "sites", FileKeys.ACCEPT_SITES), names(top, "root", FileKeys.ACCEPT_ROOT));
    if (!parties.sites().isEmpty()) {
      requirePlan(top, "sites", needed.with(Feature.MASKED).and(party.features()));
    }
    return new PlanPolicy(
        neighbours == null ? null : new TreeSet<>(neighbours),
        metric,
        privacy,
        FileKeys.ACCEPT_VECTORS.read(top),
        Objects.requireNonNullElse(RowLimits.VARIABLES_PER_ROW.find(top), Double.POSITIVE_INFINITY),
        acceptedMethods(top, methods, needed),
        parties);
  }

  /** The distinct names under a key of {@code accept}; empty only if the key is absent. */
  private static List<String> names(ConfigSection top, String key, Parameter<List<String>> list) {
    List<String> names = list.find(top);
    if (names != null && names.isEmpty()) {
      throw top.section("accept")
          .get(key)
          .error("this names nobody; list the agents, or leave the key out");
    }
    return names == null ? List.of() : names.stream().distinct().toList();
  }

  private static @Nullable Set<String> acceptedMethods(
      ConfigSection top, Methods methods, Features needed) {
    if (FileKeys.ACCEPT_METHODS.find(top) == null) {
      return null;
    }
    ConfigValue list = top.section("accept").get("methods");
    Set<String> names = new TreeSet<>();
    for (ConfigValue item : list.items()) {
      String name = item.text().toLowerCase(Locale.ROOT);
      methods
          .lack(name)
          .ifPresent(
              cause -> {
                throw item.error(cause);
              });
      names.add(name);
    }
    if (names.isEmpty()) {
      throw list.error("this names no method, so no plan could be accepted");
    }
    if (!names.contains(MethodSpec.PROX.name())) {
      requirePlan(top, "methods", needed.with(Feature.FIRST_ORDER, names.iterator().next()));
    }
    return names;
  }

  /**
   * Refuses a key under {@code accept} that leaves only runs with these features, if none can be.
   */
  private static void requirePlan(ConfigSection top, String key, Features features) {
    Optional<String> obstacle = features.obstacle();
    if (obstacle.isPresent()) {
      throw top.section("accept").get(key).error("no plan could be accepted: " + obstacle.get());
    }
  }

  private static String name(ConfigValue value) {
    String name = value.text();
    return value.blamed(() -> GraphBuilder.checkName(name));
  }

  private static FileParty party(ConfigDocument document, boolean studies) {
    ConfigSection top = document.top();
    ProgramSpec program = ProgramSpec.read(document, top);
    Dimension dimension = new Dimension(top);
    LocalProblemSpec local = LocalProblemSpec.read(top, dimension.size(), dimension);
    local.check(top, local.dimension());
    if (top.has("model")) {
      return new FileParty(local, rows(document, FileKeys.MODEL.read(top)), null);
    }
    if (top.has("data") && !studies) {
      throw PartiesReader.withoutModel(top.get("data"), "accept.studies or accept.columns");
    }
    if (local.isEmpty() && program == null && !top.has("data")) {
      document
          .notes()
          .add("this agent has no objective, set, model or programme, so it only relays");
    }
    return new FileParty(local, null, program);
  }

  private static Rows rows(ConfigDocument document, ModelSpec model) {
    if (!document.top().has("data")) {
      document.notes().add("this agent has a model but no data");
      return new Rows(model, Tables.empty(model));
    }
    ConfigSection data = DataSettingsReader.settings(document.top().get("data"), DataSpec.KEYS);
    // Sites pass the same settings round, and none can see whether another has the column.
    Table table = DataSettingsReader.table(document, data, model, true);
    for (String column : table.absentColumns()) {
      document
          .notes()
          .add(
              Notes.warning(
                  "`ignore` names the column '"
                      + column
                      + "', which this agent's data does not have"));
    }
    return new Rows(model, table);
  }
}
