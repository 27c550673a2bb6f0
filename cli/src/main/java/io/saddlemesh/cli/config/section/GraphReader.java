package io.saddlemesh.cli.config.section;

import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.GraphBuilder;
import io.saddlemesh.coordinator.graph.GraphSequence;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.graph.file.GraphFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the key {@code graph}: a kind, a list of edges, a file, or a sequence of these. */
public final class GraphReader {

  private final ConfigDocument document;
  private final ConfigSection graph;
  private final String direction;
  private final GraphBuilder builder;
  private final List<String> notes = new ArrayList<>();

  /** The reader of the sequence that this graph is part of; null for a whole graph. */
  private final @Nullable GraphReader sequence;

  private GraphReader(ConfigDocument document, ConfigValue value, @Nullable GraphReader sequence) {
    this.document = document;
    this.sequence = sequence;
    if (value.isScalar() || value.isList()) {
      throw value.expected("{kind: ring, agents: 10}, {edges: [[a, b], [b, c]]} or {file: NAME}");
    }
    graph = FileKeys.GRAPH.allow(value.section());
    direction =
        sequence == null || graph.has("direction")
            ? FileKeys.DIRECTION.read(graph)
            : sequence.direction;
    builder = new GraphBuilder(direction.equals("keep"));
  }

  /** Reads a connected graph. */
  public static Graph read(ConfigDocument document) {
    GraphReader reader = new GraphReader(document, document.top().get("graph"), null);
    return reader.rooted(reader.connected(reader.read()));
  }

  private Graph rooted(Graph read) {
    String root = FileKeys.ROOT.find(graph);
    if (root != null && !read.names().contains(root)) {
      throw notAnAgent(graph.get("root"), root, read.names());
    }
    return read.withRoot(root);
  }

  private static BadInputException notAnAgent(ConfigValue at, String name, List<String> agents) {
    return at.error(
        "'" + name + "' is not among the graph's agents" + Suggestions.advice(name, agents));
  }

  private Graph read() {
    if (graph.has("sequence")) {
      only("sequence", FileKeys.GRAPH_SEQUENCE);
      return inTurn();
    }
    if (graph.has("file")) {
      only("file", FileKeys.GRAPH_FILE);
      notes.addAll(fromFile());
      return builder.build();
    }
    if (graph.has("edges")) {
      only("edges", FileKeys.LISTED_GRAPH);
      notes.addAll(listed());
      return builder.build();
    }
    if (graph.has("kind")) {
      only("kind", FileKeys.GENERATED_GRAPH);
      return generated();
    }
    throw graph
        .value()
        .error("give one of 'kind', 'edges' and 'file', or a 'sequence' of such graphs");
  }

  private Graph inTurn() {
    if (graph.has("agents")) {
      addNames();
    }
    List<Graph> parts = new ArrayList<>();
    for (ConfigValue item : graph.items("sequence")) {
      GraphReader reader = new GraphReader(document, item, this);
      for (String key : List.of("sequence", "root")) {
        if (reader.graph.has(key)) {
          throw reader.graph.get(key).error("a graph within a sequence cannot have '" + key + "'");
        }
      }
      Graph part = reader.read();
      for (String name : part.names()) {
        if (graph.has("agents") && !builder.has(name)) {
          throw notAnAgent(item, name, builder.build().names());
        }
      }
      parts.add(part);
      reader.notes.forEach(
          note -> document.notes().add(Notes.about("graph " + parts.size(), note)));
    }
    try {
      Graph whole = GraphSequence.of(builder, parts);
      notes.addAll(builder.notes());
      return whole;
    } catch (BadInputException e) {
      throw graph.get("sequence").error(String.valueOf(e.getMessage()));
    }
  }

  private void only(String form, Parameters allowed) {
    for (String key : graph.keys()) {
      if (!allowed.keys().contains(key)) {
        throw graph
            .get(key)
            .error("'" + key + "' does not apply to a graph that is given by '" + form + "'");
      }
    }
  }

  private Graph connected(Graph built) {
    try {
      built.requireConnected();
    } catch (BadInputException e) {
      ConfigValue source =
          graph.get(
              Stream.of("sequence", "file", "edges").filter(graph::has).findFirst().orElse("kind"));
      String file = graph.has("file") ? "in " + source.text() + ", " : "";
      throw source.error(file + e.getMessage() + Notes.below(notes));
    }
    notes.forEach(note -> document.notes().add(Notes.about("graph", note)));
    return built;
  }

  private Graph generated() {
    String kind = FileKeys.SHAPE.read(graph);
    if (graph.has("seed") && !kind.equals("random")) {
      throw graph
          .get("seed")
          .error("'seed' does not apply to a " + kind + " graph, only to a random one");
    }
    long seed = FileKeys.SEED.read(graph);
    if (builder.keepsDirection() && !kind.equals("ring")) {
      throw graph
          .get("kind")
          .error(
              "of the generated graphs only a ring can be directed; list the 'edges', or give this graph 'direction: ignore'");
    }
    if (!graph.has("agents") && sequence != null && sequence.graph.has("agents")) {
      sequence.builder.build().names().forEach(builder::agent);
    } else if (!graph.has("agents") && document.top().has("agents")) {
      ConfigSection agents = document.top().section("agents");
      agents.keys().forEach(name -> agents.get(name).check(() -> builder.agent(name)));
    } else if (graph.get("agents").isList()) {
      addNames();
    } else {
      return shape(kind, FileKeys.AGENT_COUNT.read(graph.get("agents")).intValue(), seed);
    }
    List<String> names = builder.build().names();
    Graph shape = shape(kind, names.size(), seed);
    return new Graph(names, shape.edges(), null, shape.sequence());
  }

  private Graph shape(String kind, int agents, long seed) {
    try {
      return switch (kind) {
        case "ring" -> builder.keepsDirection() ? Graphs.directedRing(agents) : Graphs.ring(agents);
        case "path" -> Graphs.path(agents);
        case "star" -> Graphs.star(agents);
        case "complete" -> Graphs.complete(agents);
        case "grid" -> Graphs.grid(agents);
        default -> Graphs.random(agents, seed);
      };
    } catch (BadInputException e) {
      throw graph.value().error(String.valueOf(e.getMessage()));
    }
  }

  private void addNames() {
    if (!graph.get("agents").isList()) {
      throw graph
          .get("agents")
          .expected("a list of names beside '" + (graph.has("edges") ? "edges" : "sequence") + "'");
    }
    for (ConfigValue item : graph.items("agents")) {
      String name = item.text();
      if (builder.has(name)) {
        throw item.error("'" + name + "' is listed twice");
      }
      item.check(() -> builder.agent(name));
    }
  }

  private List<String> listed() {
    if (graph.has("agents")) {
      addNames();
    }
    for (ConfigValue edge : graph.items("edges")) {
      List<ConfigValue> parts = edge.items();
      if (parts.size() < 2 || parts.size() > 3) {
        throw edge.error("an edge is [a, b] or [a, b, weight]");
      }
      String from = end(parts.get(0));
      String to = end(parts.get(1));
      double weight = parts.size() == 3 ? ValueType.POSITIVE.read(parts.get(2)) : 1;
      try {
        builder.edge(from, to, weight);
      } catch (BadInputException e) {
        throw edge.error(String.valueOf(e.getMessage()));
      }
    }
    return builder.notes();
  }

  private String end(ConfigValue name) {
    if (graph.has("agents") && !builder.has(name.text())) {
      throw notAnAgent(name, name.text(), builder.build().names());
    }
    return name.text();
  }

  private List<String> fromFile() {
    Path file = graph.get("file").existingFile();
    GraphFile.Options options =
        new GraphFile.Options(
            FileKeys.GRAPH_FORMAT.find(graph),
            FileKeys.HEADER.find(graph),
            FileKeys.GRAPH_SKIP.read(graph).intValue(),
            FileKeys.GRAPH_ENCODING.find(graph),
            FileKeys.WEIGHTS.read(graph).equals("ignore"),
            direction.equals("ignore"));
    List<String> notes = GraphFile.read(file, options, builder);
    document.hash(file);
    return notes;
  }
}
