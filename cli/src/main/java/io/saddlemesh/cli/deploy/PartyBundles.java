package io.saddlemesh.cli.deploy;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.cli.certs.KeyFiles;
import io.saddlemesh.cli.config.PartyConfigs;
import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.settings.DefaultMetric;
import io.saddlemesh.data.Table;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.protocol.plan.MetricKind;
import io.saddlemesh.protocol.plan.Privacy;
import io.saddlemesh.storage.DiskFolder;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.AddressTypes;
import io.saddlemesh.transport.LinkSecurity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Splits a problem file, so that each party gets its own part and nothing of another's. */
final class PartyBundles {
  private final ProblemFile problem;
  private final PartyConfigs configs;
  private final Target target;
  private final Map<String, List<String>> neighbours = new LinkedHashMap<>();

  PartyBundles(ProblemFile problem, Target target) {
    this.problem = problem;
    this.configs = PartyConfigs.of(problem);
    this.target = target;
    Graph graph = problem.settings().graph();
    graph.names().forEach(name -> neighbours.put(name, new ArrayList<>()));
    for (Graph.Edge edge : graph.edges()) {
      String from = graph.names().get(edge.from());
      String to = graph.names().get(edge.to());
      neighboursOf(from).add(to);
      neighboursOf(to).add(from);
    }
  }

  /** The coordinator, then the agents in the graph's order. */
  static List<String> parties(ProblemFile problem) {
    return Stream.concat(
            Stream.of(LinkSecurity.COORDINATOR), problem.settings().graph().names().stream())
        .toList();
  }

  PartyBundle of(String folder, KeyFiles keys) {
    String party = keys.party();
    Address address = target.address(party);
    if (party.equals(LinkSecurity.COORDINATOR)) {
      return new PartyBundle(
          party,
          folder,
          address,
          organiser(requireNonNull(address)),
          null,
          keys,
          List.copyOf(neighbours.keySet()),
          false);
    }
    PartyBundle.Rows rows =
        configs
            .table(party)
            .map(PartyBundles::rows)
            .or(
                () ->
                    configs
                        .programFile(party)
                        .map(
                            file -> asItIs(PartyBundle.PROGRAM, file, configs.programNames(party))))
            .or(() -> configs.studyData(party).map(PartyBundles::studyTable))
            .orElse(null);
    return new PartyBundle(
        party,
        folder,
        address,
        agent(party, address),
        rows,
        keys,
        neighboursOf(party),
        target.standing());
  }

  private Map<String, Object> organiser(Address address) {
    Map<String, Object> settings = new LinkedHashMap<>(Map.of("version", 1));
    settings.put("listen", listen(address));
    settings.put("tls", KeyFiles.settings(LinkSecurity.COORDINATOR));
    settings.putAll(configs.organiser());
    return settings;
  }

  private Map<String, Object> agent(String name, @Nullable Address address) {
    Map<String, Object> settings = new LinkedHashMap<>(Map.of("version", 1));
    settings.put("name", name);
    settings.put(
        "coordinator", requireNonNull(target.address(LinkSecurity.COORDINATOR)).toString());
    settings.put("listen", address == null ? AddressTypes.NONE : listen(address));
    if (address != null) {
      settings.put("advertise", address.toString());
    }
    settings.put("tls", KeyFiles.settings(name));
    Map<String, Object> accept =
        new TreeMap<>(Map.of("neighbours", neighboursOf(name), "metric", metric().label()));
    if (problem.settings().isMasked()) {
      accept.put("privacy", Privacy.MASKED.label());
      accept.put("sites", sitesWithRows());
      String root = problem.settings().graph().root();
      accept.put("root", root == null ? sitesWithRows() : List.of(root));
    }
    accept.putAll(configs.consent(target.standing()));
    settings.put("accept", accept);
    if (configs.organiser().get("clock") instanceof Map<?, ?> clock
        && clock.get("patience") != null) {
      settings.put("patience", clock.get("patience"));
    }
    settings.putAll(configs.agent(name));
    return settings;
  }

  private List<String> sitesWithRows() {
    return neighbours.keySet().stream()
        .filter(name -> requireNonNull(problem.parties().get(name)).contributes())
        .toList();
  }

  private MetricKind metric() {
    return DefaultMetric.of(problem.settings(), problem.layout());
  }

  private List<String> neighboursOf(String name) {
    return requireNonNull(neighbours.get(name));
  }

  /** Behind NAT or in a container, the address that others dial is not one of the machine's own. */
  private static String listen(Address address) {
    String everywhere = address.host().contains(":") ? "::" : "0.0.0.0";
    return (address.isLoopback() ? address : new Address(everywhere, address.port())).toString();
  }

  private static PartyBundle.Rows studyTable(ConfigSection data) {
    Map<String, Object> settings = PartyConfigs.asText(data);
    settings.remove("file");
    return asItIs("data", data.get("file").existingFile(), settings);
  }

  /** A file that goes as it is, under a name that a Kubernetes Secret takes. */
  private static PartyBundle.Rows asItIs(String key, Path file, Map<String, Object> settings) {
    Matcher extension = Pattern.compile("(\\.[A-Za-z]{1,4}){0,2}$").matcher(file.toString());
    String name = key + (extension.find() ? extension.group() : "");
    try {
      return new PartyBundle.Rows(key, name, Files.readAllBytes(file), settings);
    } catch (IOException e) {
      throw new BadInputException("cannot read " + file + ": " + DiskFolder.cause(e), e);
    }
  }

  private static PartyBundle.Rows rows(Table table) {
    try {
      Path scratch = Files.createTempDirectory("saddlemesh-rows");
      DataSpec spec = table.writeTo(scratch);
      byte[] bytes = Files.readAllBytes(spec.file());
      Files.delete(spec.file());
      Files.delete(scratch);
      return new PartyBundle.Rows(
          "data", String.valueOf(spec.file().getFileName()), bytes, spec.shardSettings());
    } catch (IOException e) {
      throw new RunFailedException(
          "cannot write rows in the temporary folder: " + DiskFolder.cause(e), e);
    }
  }
}
