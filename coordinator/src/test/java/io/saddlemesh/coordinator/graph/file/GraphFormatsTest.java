package io.saddlemesh.coordinator.graph.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.GraphBuilder;
import io.saddlemesh.coordinator.graph.file.GraphFile.Format;
import io.saddlemesh.coordinator.graph.file.GraphFile.Options;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The formats beside plain edge lists, GML and GraphML, and files that could be taken for another.
 */
class GraphFormatsTest {
  private static final Options USUAL = new Options(null, null, 0, null, false, false);

  @TempDir Path folder;

  /** Each is the path a, b, c, d with the weights 0.5, 2 and 1. */
  static List<String> weightedPaths() {
    return List.of(
        "a -- b 5.0E-1\nb -- c 2\nc -- d\n",
        "a--b 0.5\nb<->c 2\nc --d;\n",
        "a -> b 0.5\na <- b 0.5\nb - c 2\nc ↔ d\n",
        "Pumps, spring survey\nupper,lower,length\na,b,0.5\nb,c,2\nc,d,1\n",
        "Pumps in the spring\na b 0.5\nb c 2\nc d 1\n",
        "```csv\nfrom,to,weight\na,b,０.5\nb,c,2\nc,d,1\n```\n",
        ",a,b,c,d\na,0,5.0E-1,0,0\nb,5.0E-1,0,2,0\nc,0,2,0,1\nd,0,0,1,0\n",
        "Pumps\nto;d;c;b;a\na;0;0;0,5;0\nb;0;2;0;0,5\nc;1;0;2;0\nd;0;1;0;0\n",
        ",a,b,c,d\na,,,,\nb,0.5,,,\nc,,2,,\nd,,,1,\n",
        "a b c d\n0 .5 0 0\n.5 0 2 0\n0 2 0 1\n0 0 1 0\n",
        "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\na,0,.5,0,0\nb,.5,0,2,0\nc,0,2,0,1\nd,0,0,1,0\n",
        "/* x */ strict graph \"p\" {\ngraph [rankdir=LR]; size=\"3\"\n a:n -- b [weight=5.0E-1, label=<<b>x</b>>]\n"
            + "subgraph s { edge [weight=2] b -- {\"c\"} } // y\n c -- d }",
        "digraph { 1 [label=a] 2 [label=b] 3 [label=c] 4 [label=d] edge [dir=both] 1 -> 2 [weight=.5] 2 -> 3 [weight=2] 3 -> 4 }",
        "{\"directed\": false, \"nodes\": [{\"id\": \"a\"}, {\"id\": \"b\"}, {\"id\": \"c\"}, {\"id\": \"d\"}],\n\"edges\": [{\"source\": \"a\", \"target\": \"b\", \"weight\": 5.0E-1},"
            + " {\"source\": \"b\", \"target\": \"c\", \"weight\": 2}, {\"source\": \"c\", \"target\": \"d\"}]}",
        "{\"links\": [{\"source\": 0, \"target\": 1, \"value\": 0.5}, {\"source\": 1, \"target\": 2, \"value\": 2}, {\"source\": 2, \"target\": 3}],"
            + " \"nodes\": [{\"name\": \"a\"}, {\"name\": \"b\"}, {\"name\": \"c\"}, {\"name\": \"d\"}]}",
        "% x\n*Network p\n*Vertices 4\n1 a 0.1 0.2\n2 \"b\"\n3 c\n4 d\n*Arcs\n1 2 5.0E-1\n2 1 0.5\n*Edges\n2 3 2 c Blue\n*Edgeslist\n3 4\n",
        "*vertices 4\n1 a\n2 b\n3 c\n4 d\n*Matrix\n0 .5 0 0\n.5 0 2 0\n0 2 0 1\n0 0 1 0\n");
  }

  @ParameterizedTest
  @MethodSource("weightedPaths")
  void everyFormatGivesTheSameGraph(String text) throws IOException {
    assertThat(edges(text, USUAL)).containsExactly("a b 0.5", "b c 2.0", "c d 1.0");
  }

  static List<String> numberedPaths() {
    return List.of(
        "1 2\n2 3\n3\n",
        "1 2\n2 1 3\n3 2\n#",
        "1: 2\n2: 1, 3\n3: [2]\n",
        "# nodes, then neighbours\n1: 2\n2: 1 3\n3: 2\n",
        "1 -- 2 -- 3\n",
        ",1,2,3\n1,FALSE,TRUE,FALSE\n2,TRUE,FALSE,TRUE\n3,FALSE,TRUE,FALSE\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 4\n2 1 1\n1 2 1\n3 2 1e0\n2 3 1\n",
        "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n");
  }

  @ParameterizedTest
  @MethodSource("numberedPaths")
  void numberedNodesAreRead(String text) throws IOException {
    Format format = text.endsWith("#") ? Format.ADJACENCY_LIST : null;
    assertThat(edges(text, as(format))).containsExactly("1 2 1.0", "2 3 1.0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n4 2\n",
        "0 1 0 0\n1 0 0 1\n0 0 0 0\n0 1 0 0\n",
        "1 2\n2 4\n3\n4\n",
        "graph { 1 -- 2 -- 4; 3 }",
        "{\"nodes\": [1, 2, 3, 4], \"links\": [{\"source\": 1, \"target\": 2}, {\"source\": 2, \"target\": 4}]}",
        "*Vertices 4\n*Edges\n1 2\n2 4\n"
      })
  void anIsolatedNodeIsKept(String text) throws IOException {
    GraphBuilder builder = new GraphBuilder();
    read(text.getBytes(UTF_8), USUAL, builder);
    assertThatThrownBy(builder.build()::requireConnected).hasMessageContaining("1 agent: 3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a -> b\n",
        "a->b\nb->c\n",
        "a,←,b\n",
        ",a,b\na,0,1\nb,0,0\n",
        "a b c\nb a\nc\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n2 1\n2 3\n",
        "digraph { a -> b }",
        "{\"nodes\": [], \"links\": [{\"source\": 1, \"target\": 2}], \"directed\": true}",
        "*Vertices 2\n*Arcs\n1 2\n"
      })
  void directionIsRefusedUnlessItIsIgnored(String text) throws IOException {
    assertThatThrownBy(() -> edges(text, USUAL)).hasMessageContaining("direction: ignore");
    assertThat(edges(text, new Options(null, null, 0, null, false, true))).isNotEmpty();
  }

  @Test
  void whatCanBeReadInTwoWaysNeedsItsFormat() throws IOException {
    String square = "0,1,1\n1,0,1\n1,1,0\n";
    assertThatThrownBy(() -> edges(square, USUAL)).hasMessageContaining("format: adjacency-matrix");
    assertThat(edges(square, as(Format.ADJACENCY_MATRIX))).hasSize(3);
    assertThat(edges(square, as(Format.EDGE_LIST))).containsExactly("0 1 1.0");
    assertThatThrownBy(() -> edges("1 2 3\n2 1 3\n3 1 2\n", USUAL))
        .hasMessageContaining("format: adjacency-list");
  }

  @Test
  void edgeListsThatOnlyResembleAnotherFormatStayEdgeLists() throws IOException {
    assertThat(edges("1 2 1\n2 3 2\n3 1 3\n", USUAL))
        .containsExactly("1 2 1.0", "1 3 3.0", "2 3 2.0");
    assertThat(edges("a--1 b--2\nb--2 7\n", USUAL)).containsExactly("7 b--2 1.0", "a--1 b--2 1.0");
    assertThat(edges("N - E,S - W\n", USUAL)).containsExactly("N - E S - W 1.0");
    assertThat(edges("Line: N,Line: S\n", USUAL)).containsExactly("Line: N Line: S 1.0");
    assertThat(edges("graph a\na b\n", USUAL)).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Site 1 -- Site 2\\n                    | :1: write this edge
          New York c {}\\nc d {}\\n              | :1:
          New York c\\nc d\\n                    | :1:
          source,weight\\na,1\\nb,1\\n           | :1: the column 'weight'
          source,target\\n                       | no edges
          a,b\\nb,"c\\nd",e\\n                   | :2: a quote opens
          ,a,b,c\\na,0,1,1\\nb,1,0,1\\nx,1,1,0\\n | :4: this row of the matrix
          %%MatrixMarket matrix coordinate pattern symmetric\\n3 3 2\\n2 1\\n | :2: this line calls for 2 values
          graph {\\na -- b                       | :2: not valid DOT
          {"a": ["b"]}                           | node-link
          *Vertices 2\\n*Edges\\n1 3\\n          | :3: expected a whole number from 1 to 2
          """)
  void faultsAreNamedWithTheirLine(String text, String message) {
    assertThatThrownBy(() -> edges(text.translateEscapes(), USUAL)).hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a b\nb c\nc A.\nA. a.\n",
        "1 2\n2.0 1\n",
        "Pumps\na b\n",
        "3 3\n1 2\n2 3\n1 3\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n2 1\n3 2\n",
        "1 2 3\n2 4\n3 4\n",
        "1 pp 2\n2 pp 3\n"
      })
  void aDoubtfulReadingGivesAWarning(String text) throws IOException {
    assertThat(read(text.getBytes(UTF_8), USUAL, new GraphBuilder())).anyMatch(Notes::isWarning);
  }

  @Test
  void namesSurviveEntitiesAndCodePages() throws IOException {
    String gml =
        "graph [ node [ id 1 label \"M&uuml;hle &amp; &Omega;\" ] node [ id 2 label \"&#xe9;&x1;\" ] edge [ source 1 target 2 ] ]";
    assertThat(edges(gml, USUAL)).containsExactly("Mühle & Ω é&x1; 1.0");

    Charset cyrillic = Charset.forName("windows-1251");
    byte[] list = "Сеть\nЮг Порт\n".getBytes(cyrillic);
    assertThat(read(list, USUAL, new GraphBuilder())).contains(TextFiles.ASSUMED_ENCODING);
    GraphBuilder builder = new GraphBuilder();
    assertThat(read(list, new Options(null, null, 1, cyrillic, false, false), builder)).isEmpty();
    String xml =
        "<?xml version='1.0' encoding='windows-1251'?><graphml><graph><edge source='Юг' target='Порт'/></graph></graphml>";
    read(xml.getBytes(cyrillic), USUAL, builder);
    assertThat(builder.build().names()).containsExactly("Юг", "Порт");
  }

  @ParameterizedTest
  @ValueSource(strings = {"graph {|{", "{\"nodes\": [{\"id\": |["})
  void nestingIsLimited(String pattern) {
    String[] parts = pattern.split("\\|", 2);
    assertThatThrownBy(() -> edges(parts[0] + parts[1].repeat(100_000), USUAL))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nesting");
  }

  @Test
  void damagedFilesAreReadOrRefusedWithALine() throws IOException {
    Random random = new Random(5);
    String marks = "[]{}<>\"\\#%*,;:=-/\n 019";
    List<String> samples =
        Stream.concat(weightedPaths().stream(), numberedPaths().stream()).toList();
    int trials = 200 * samples.size();
    int refusals = 0;
    for (int trial = 0; trial < trials; trial++) {
      StringBuilder text = new StringBuilder(samples.get(trial % samples.size()));
      for (int damage = random.nextInt(3); damage >= 0 && !text.isEmpty(); damage--) {
        int at = random.nextInt(text.length());
        text.replace(
            at,
            at + random.nextInt(4),
            String.valueOf(marks.charAt(random.nextInt(marks.length()))));
      }
      try {
        edges(
            text.toString(),
            trial % 7 == 0 ? as(List.of(Format.values()).get(random.nextInt(3))) : USUAL);
      } catch (BadInputException e) {
        refusals++;
        assertThat(e).as("%s", text).hasMessageMatching("(?s).*graph\\.txt:[1-9]\\d*: .+");
      }
    }
    assertThat(refusals).isStrictlyBetween(trials / 4, trials);
  }

  private static Options as(Format format) {
    return new Options(format, null, 0, null, false, false);
  }

  private List<String> read(byte[] bytes, Options options, GraphBuilder into) throws IOException {
    return GraphFile.read(Files.write(folder.resolve("graph.txt"), bytes), options, into);
  }

  /** Each edge as its sorted ends and its weight, sorted. */
  private List<String> edges(String text, Options options) throws IOException {
    GraphBuilder builder = new GraphBuilder();
    read(text.getBytes(UTF_8), options, builder);
    Graph graph = builder.build();
    return graph.edges().stream()
        .map(
            edge ->
                Stream.of(edge.from(), edge.to())
                    .map(graph.names()::get)
                    .sorted()
                    .collect(Collectors.joining(" ", "", " " + edge.weight())))
        .sorted()
        .toList();
  }
}
