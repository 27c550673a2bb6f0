package io.saddlemesh.coordinator.graph.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.Graph.Edge;
import io.saddlemesh.coordinator.graph.GraphBuilder;
import io.saddlemesh.coordinator.graph.Graphs;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;
import org.jgrapht.nio.DefaultAttribute;
import org.jgrapht.nio.gml.GmlExporter;
import org.jgrapht.nio.graphml.GraphMLExporter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded random graphs are written out, by another library where it can, and read back. */
class GraphFilePropertiesTest {
  private static final int TRIALS = 60;
  private static final List<String> STEMS =
      List.of("", "0", "n-", "Site ", "a,b", "x;", "Zürich_", "q#", "R&D<");

  private final Random random = new Random(11);

  @TempDir Path folder;

  @Test
  void edgeListsReadBackInEveryDialect() throws IOException {
    for (int trial = 0; trial < 4 * TRIALS; trial++) {
      Graph graph = graph(STEMS);
      String text = edgeList(graph);
      assertThat(links(read(text))).as(text).isEqualTo(links(graph));
    }
  }

  @Test
  void gmlAndGraphMlReadBack() throws IOException {
    for (int trial = 0; trial < TRIALS; trial++) {
      // The exporter writes non-ASCII letters in GML with Java's escapes, which are not GML's.
      Graph plain = graph(STEMS.subList(0, 6));
      assertThat(links(read(gml(plain)))).isEqualTo(links(plain));
      Graph graph = graph(STEMS);
      assertThat(links(read(graphMl(graph)))).isEqualTo(links(graph));
    }
  }

  @Test
  void damagedFilesAreReadOrRefusedWithALine() throws IOException {
    String marks = "[]{}()<>\"'#,;&\t\n 0-";
    int refusals = 0;
    for (int trial = 0; trial < 4 * TRIALS; trial++) {
      Graph graph = graph(STEMS);
      StringBuilder text =
          new StringBuilder(
              trial % 3 == 0 ? edgeList(graph) : trial % 3 == 1 ? gml(graph) : graphMl(graph));
      for (int damage = 0; damage < 3; damage++) {
        text.setCharAt(random.nextInt(text.length()), marks.charAt(random.nextInt(marks.length())));
      }
      try {
        assertThat(read(text.toString()).edges())
            .allMatch(e -> e.weight() > 0 && e.from() != e.to());
      } catch (BadInputException e) {
        refusals++;
        assertThat(e).hasMessageMatching("(?s).*graph\\.txt:[1-9]\\d*: .+");
      }
    }
    assertThat(refusals).isStrictlyBetween(TRIALS, 4 * TRIALS);
  }

  private Graph graph(List<String> stems) {
    int size = 3 + random.nextInt(8);
    String stem = pick(stems);
    List<Edge> edges =
        Graphs.random(size, random.nextLong()).edges().stream()
            .map(e -> new Edge(e.from(), e.to(), (1 + random.nextInt(40)) / 4.0))
            .toList();
    return new Graph(IntStream.range(0, size).mapToObj(i -> stem + i).toList(), edges);
  }

  private String edgeList(Graph graph) {
    String separator = pick(List.of(" ", "   ", "\t", ",", ", ", ";", "|"));
    String end = pick(List.of("\n", "\r\n", "\r", "\n\n", " # remark\n"));
    String weight = pick(List.of("%s", "{'weight': %s}", "\"%s\""));
    boolean comma = !separator.contains(",") && !weight.contains("{") && random.nextBoolean();
    boolean plain = graph.names().get(0).matches(separator.startsWith(" ") ? "[^ ,;]+" : "[^,;]+");
    String quote = plain && random.nextBoolean() ? "" : "\"";
    StringBuilder text =
        new StringBuilder(
            pick(
                List.of(
                    "",
                    "# a, b; c\n",
                    String.join(separator, "source", "target", "weight") + end)));
    for (Edge edge : graph.edges()) {
      String number = Double.toString(edge.weight()).replace('.', comma ? ',' : '.');
      text.append(
          String.join(
              separator,
              quote + graph.names().get(edge.from()) + quote,
              quote + graph.names().get(edge.to()) + quote,
              weight.replace("%s", number)));
      text.append(end);
    }
    return text.toString();
  }

  private static String gml(Graph graph) {
    var exporter = new GmlExporter<String, DefaultWeightedEdge>();
    exporter.setParameter(GmlExporter.Parameter.EXPORT_VERTEX_LABELS, true);
    exporter.setParameter(GmlExporter.Parameter.EXPORT_EDGE_WEIGHTS, true);
    exporter.setVertexAttributeProvider(
        name -> Map.of("label", DefaultAttribute.createAttribute(name)));
    StringWriter text = new StringWriter();
    exporter.exportGraph(foreign(graph), text);
    return text.toString();
  }

  private static String graphMl(Graph graph) {
    var exporter = new GraphMLExporter<String, DefaultWeightedEdge>(name -> name);
    exporter.setExportEdgeWeights(true);
    StringWriter text = new StringWriter();
    exporter.exportGraph(foreign(graph), text);
    return text.toString();
  }

  private static SimpleWeightedGraph<String, DefaultWeightedEdge> foreign(Graph graph) {
    var foreign = new SimpleWeightedGraph<String, DefaultWeightedEdge>(DefaultWeightedEdge.class);
    graph.names().forEach(foreign::addVertex);
    for (Edge edge : graph.edges()) {
      foreign.setEdgeWeight(
          foreign.addEdge(graph.names().get(edge.from()), graph.names().get(edge.to())),
          edge.weight());
    }
    return foreign;
  }

  private static Set<String> links(Graph graph) {
    return graph.edges().stream()
        .map(e -> graph.names().get(e.from()) + "/" + graph.names().get(e.to()) + "/" + e.weight())
        .collect(Collectors.toSet());
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Graph read(String text) throws IOException {
    GraphBuilder builder = new GraphBuilder();
    GraphFile.read(
        Files.writeString(Files.createTempFile(folder, "", "graph.txt"), text),
        new GraphFile.Options(null, null, 0, null, false, false),
        builder);
    return builder.build();
  }
}
