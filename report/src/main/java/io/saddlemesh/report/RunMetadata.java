package io.saddlemesh.report;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.result.Accuracy;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.ResultJson;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.coordinator.trace.TraceFile;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Caveats;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the page is told of a run, beside its trace.
 *
 * @param facts result.json's fields with long lists cut short; {@code agents} is a list in the
 *     graph's order, and {@code edges} has pairs of positions in it
 * @param reference empty for none, and one value for the same in every coordinate
 */
record RunMetadata(Map<String, @Nullable Object> facts, int agents, double[] reference) {
  /** A graph with more edges than this is drawn without them. */
  private static final int MOST_EDGES = 25_000;

  private static final int MOST_VARIABLES = 1_000;
  private static final int MOST_OUTPUTS = 5;
  private static final int MOST_ITEMS = 5_000;

  /** Coordinates of all agents' estimates together: 8 MB. */
  private static final int MOST_ESTIMATES = 1_000_000;

  /** The agents' names, in the graph's order. */
  List<String> names() {
    List<?> rows = (List<?>) facts.getOrDefault("agents", List.of());
    return rows.stream().map(row -> String.valueOf(((Map<?, ?>) row).get("name"))).toList();
  }

  /** What is known before the run starts. */
  static RunMetadata of(RunSettings settings) {
    Graph graph = settings.graph();
    List<Graph.Edge> listed = graph.listedEdges();
    List<List<Integer>> edges =
        listed.size() > MOST_EDGES
            ? List.of()
            : listed.stream().map(edge -> List.of(edge.from(), edge.to())).toList();
    StopRule stop = settings.stop();
    return new RunMetadata(
        Json.object(
            "method", settings.method().name(),
            "parameters",
                Json.object("tolerance", stop.tolerance(), "max_rounds", stop.maxRounds()),
            "edge_count", listed.size(),
            "directed", graph.sequence().directed(),
            "sequence_length", Math.max(1, graph.sequence().graphs().size()),
            "edges", edges),
        graph.names().size(),
        settings.reference());
  }

  /**
   * Reads the result in an output folder. Only the reference and x are held at their full
   * dimension.
   */
  static RunMetadata read(Path folder) {
    Path file = folder.resolve(ResultFile.NAME);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(folder + ": " + whyNoResult(folder));
    }
    ResultFile.Excerpt<ResultJson> excerpt = ResultFile.read(file, RunMetadata::limit);
    ResultJson result = excerpt.content();
    double[] reference = result.reference();
    long edgeCount = excerpt.lengths().getOrDefault("graph.edges", 0L);
    ResultJson.Network graph = result.graph();

    Map<String, @Nullable Object> facts = Json.fields(result);
    facts.keySet().removeAll(Set.of("version", "graph"));
    facts.put("dimension", excerpt.lengths().get("variables"));
    facts.put("reference", Arrays.copyOf(reference, Math.min(reference.length, MOST_VARIABLES)));
    List<String> names = names(result);
    facts.put("agents", agentRows(names, result));
    facts.put("diameter", graph == null ? null : graph.diameter());
    facts.put("directed", graph == null ? null : graph.directed().orElse(null));
    facts.put("sequence_length", graph == null ? null : graph.sequenceLength().orElse(null));
    facts.put("edge_count", edgeCount);
    facts.put("edges", graph == null || edgeCount > MOST_EDGES ? List.of() : edges(graph, names));
    Caveats caveats = caveats(file, result);
    facts.put("digits", IntStream.range(0, result.x().length).mapToObj(caveats::digitsOf).toList());
    facts.put("output_digits", caveats.fewestDigits());
    facts.put("warning", caveats.warning().isEmpty() ? null : caveats.warning());
    result.analyses().ifPresent(all -> facts.put("analyses", StudyTables.read(folder, all)));
    facts.values().removeIf(Json::isNull);
    return new RunMetadata(facts, names.size(), reference);
  }

  /** Where the agents' agreement sets the digits, this takes a second pass for their estimates. */
  private static Caveats caveats(Path file, ResultJson result) {
    int each = Math.min(MOST_VARIABLES, MOST_ESTIMATES / Math.max(1, result.agents().size()));
    ToIntFunction<String> limits =
        path ->
            switch (path) {
              case "version", "status", "x", "agents" -> Integer.MAX_VALUE;
              case "agents.x" -> each;
              default -> 0;
            };
    ResultJson points =
        Accuracy.isPrecise(result.digits().orElse(0L)) || result.disagreement() == 0
            ? result
            : ResultFile.read(file, limits).content();
    ResultJson.Network graph = result.graph();
    return Accuracy.of(
        result.status(),
        result.digits().orElse(0L),
        points.x(),
        points.agents().values().stream().map(ResultJson.AgentResult::x).toList(),
        result.disagreement(),
        graph == null || (graph.directed().isEmpty() && graph.sequenceLength().isEmpty()));
  }

  private static int limit(String path) {
    return switch (path) {
      case "model.columns", "agents.x", "agents.work", "agents.overruns" -> 0;
      case "agents.outputs" -> MOST_OUTPUTS;
      case "variables", "x" -> MOST_VARIABLES;
      case "graph.edges" -> MOST_EDGES;
      case "reference", "graph.names" -> Integer.MAX_VALUE;
      default -> MOST_ITEMS;
    };
  }

  private static String whyNoResult(Path folder) {
    if (!Files.isDirectory(folder)) {
      return Files.exists(folder) ? "is a file; name a run's output folder" : "no such folder";
    }
    return Files.exists(folder.resolve(TraceFile.NAME))
        ? "has no " + ResultFile.NAME + " yet: the run has not ended"
        : "has no " + ResultFile.NAME + "; name a run's output folder";
  }

  /** All agents, in the order of the trace's rows. */
  private static List<String> names(ResultJson result) {
    return Optional.ofNullable(result.graph())
        .flatMap(ResultJson.Network::names)
        .orElseGet(() -> List.copyOf(result.agents().keySet()));
  }

  private static List<Object> agentRows(List<String> names, ResultJson result) {
    List<Object> rows = new ArrayList<>();
    for (String name : names) {
      Map<String, @Nullable Object> row = Json.object("name", name);
      ResultJson.AgentResult agent = result.agents().get(name);
      row.putAll(agent == null ? Json.object("state", Progress.State.ABSENT) : Json.fields(agent));
      row.values().removeIf(Json::isNull);
      rows.add(row);
    }
    return rows;
  }

  private static List<List<Integer>> edges(ResultJson.Network graph, List<String> names) {
    Map<String, Integer> positions = new HashMap<>();
    names.forEach(name -> positions.put(name, positions.size()));
    List<List<Integer>> pairs = new ArrayList<>();
    for (ResultJson.NamedEdge edge : graph.edges()) {
      Integer from = positions.get(edge.from());
      Integer to = positions.get(edge.to());
      if (from != null && to != null) {
        pairs.add(List.of(from, to));
      }
    }
    return pairs;
  }
}
