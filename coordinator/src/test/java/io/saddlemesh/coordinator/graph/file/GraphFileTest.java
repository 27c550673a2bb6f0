package io.saddlemesh.coordinator.graph.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.GraphBuilder;
import io.saddlemesh.coordinator.graph.file.GraphFile.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphFileTest {
  private static final Options USUAL = new Options(null, null, 0, null, false, false);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a b 0.5\nb c 2\n",
        "# remark\r\n\r\n  a   b  .5 # trunk\r\n% other\r\nb\tc 2.0\r\n",
        "a b\t0.5\nb c\t2\n",
        "a b 0,5\nb c 2,0\n",
        "a b {'weight': 0.5, 'kind': 'x, y'}\nb c {'colour': 'red', 'weight': np.float64(2.0)}",
        "a,b,{'weight': 0.5, 'k': 1}\nb,c,{'weight': 2}",
        "a, b, 0.5\rb, c, 2\r",
        "Source,Target,Weight\na,b,0.5\nb,c,2\n,,\n",
        "Our network,,\n\nfrom,to,weight\na,b,0.5\nb,c,2\n",
        "sep=;\nvon;nach;Gewicht\na;b;0,5\nb;c;2\n",
        "\"\",\"from\",\"to\",\"weight\"\n\"1\",\"a\",\"b\",0.5\n\"2\",\"b\",\"c\",2\n",
        "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 0.5\n\"2\" \"b\" \"c\" 2\n",
        ",source,target,weight\n0,a,b,0.5\n1,b,c,2\n",
        "Id,Source,Target,Type,Label,Weight\n0,a,b,Undirected,,0.5\n1,b,c,Undirected,,2\n",
        "a b 0.25\nb a 0.5\nb b 1\nb c 2\na c 0\n",
        "Creator \"x\"\ngraph\n[\nnode [ id 0 label \"a\" graphics [ x 1.0 ] ] node [ id 1 label \"&#98;\" ] # two\n"
            + "edge [ source 0 target 1 weight 5.0E-1 ] edge [ source 1 target 2 value 2 ] node [ id 2 label \"c\" ] ]",
        "\n<?xml version='1.0' encoding='UTF-16'?><graphml xmlns='http://graphml.graphdrawing.org/xmlns'>"
            + "<key id='d0' for='edge' attr.name='weight'><default>2</default></key><key id='d1' for='node' attr.name='name'/>"
            + "<graph edgedefault='undirected'><node id='n0'><data key='d1'>a</data></node><node id='n1'><data key='d1'>b</data></node>"
            + "<node id='n2'><data key='d1'><![CDATA[c]]></data></node><edge source='n0' target='n1'><data key='d0'>0.5</data></edge>"
            + "<edge source='n1' target='n2'/></graph></graphml>"
      })
  void everyOrdinaryFormGivesTheSameGraph(String text) throws IOException {
    assertThat(read(text, USUAL)).containsExactly("a|b|0.5", "b|c|2.0");
  }

  @Test
  void nodesKeepTheirNames() throws IOException {
    assertThat(read("007 7\n7 1e3\n", USUAL)).containsExactly("007|7|1.0", "7|1e3|1.0");
    assertThat(read("New York\tUnit #2\nHub\tSite 1\n", USUAL))
        .containsExactly("New York|Unit #2|1.0", "Hub|Site 1|1.0");
    assertThat(read("Site 1,Site 2\nSite 2,Hub\n", USUAL))
        .containsExactly("Site 1|Site 2|1.0", "Site 2|Hub|1.0");
    assertThat(read("(0, 0) (0, 1) {}\n", USUAL)).containsExactly("(0, 0)|(0, 1)|1.0");
  }

  @Test
  void spreadsheetsGroupDigitsAndLeaveEmptyColumns() throws IOException {
    assertThat(read("from,,to,weight\na,,b,\"1,250.5\"\n", USUAL)).containsExactly("a|b|1250.5");
    assertThat(read(";a;b;1.250,5\n;b;c;2 000,5\n", USUAL))
        .containsExactly("a|b|1250.5", "b|c|2000.5");
    refused("a;b;0,5\nb;c;1.250\n", ":2:", "thousands");
  }

  @Test
  void anAccentIsTheSameHoweverItIsStoredButCaseIsOnlyPointedOut() {
    GraphBuilder builder = new GraphBuilder();
    builder.edge("Köln", "Bern", 1);
    builder.edge("Ko\u0308ln", "BERN", 1);
    assertThat(builder.build().names()).containsExactly("Köln", "Bern", "BERN");
    assertThat(builder.notes()).singleElement().asString().contains("'Bern' and 'BERN'");
  }

  @Test
  void anEdgeIsNeverTakenForAHeader() throws IOException {
    assertThat(read("source target\ntarget sink\n", USUAL)).hasSize(2);
    assertThat(read("a b\nc d\nd e\n", USUAL)).hasSize(3);
    assertThat(read("hub 1\n1 2\n2 3\n", USUAL)).hasSize(3);
    assertThat(read("a b\nc d\nd e\n", new Options(null, true, 0, null, false, false))).hasSize(2);
  }

  @Test
  void aDirectedGraphIsExplainedUnlessItGoesBothWays() throws IOException {
    String gml = "graph [ directed 1 node [ id 1 ] node [ id 2 ]\nedge [ source 1 target 2 ] ";
    refused(gml + "]", ":2:", "directed", "direction: ignore");
    refused(
        "<graphml><graph edgedefault='directed'><edge source='a' target='b'/></graph></graphml>",
        "directed");
    refused("Source,Target,Type\na,b,Directed\n", ":2:", "directed");
    assertThat(read(gml + "edge [ source 2 target 1 ] ]", USUAL)).containsExactly("1|2|1.0");
    assertThat(read(gml + "]", new Options(null, null, 0, null, false, true)))
        .containsExactly("1|2|1.0");
  }

  @Test
  void faultsAreNamedWithTheirLine() throws IOException {
    refused("a b 1\nb c -2\n", ":2:", "negative", "weights: ignore");
    refused("a b 1\n\nb c NA\n", ":3:", "'NA'");
    refused("a;b;1,250\n", ":1:", "thousands");
    refused("a b\nc\n", ":2:", "two names");
    refused("0 1 0 1\n1 0 1 0\n", ":1:", "4 fields");
    refused("from to\n1 2 1\n2 3 1\n", ":1:", "row numbers or weights");
    refused("a coordinator\n", ":1:", "coordinator's");
    refused("# nothing\n", "no edges");
    refused("graph [\nnode [ id 1 ]\nedge [ source 1 target 9 ] ]", ":3:", "9");
    refused("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", ":3:", "line 2");
    refused("graph [\nnode [ id 1 ]\n", ":1:", "never closed");
    refused("graph [ " + "a [ ".repeat(100_000), "nesting");
    refused("<graphml>\n<graph>\n</graphml>", ":3:", "not valid XML");
    refused("<gexf/>", "<graphml>");
    assertThat(read("a b -1 1999\n", new Options(null, null, 0, null, true, false)))
        .containsExactly("a|b|1.0");
  }

  @Test
  void xmlEntitiesAreNeverResolved() throws IOException {
    Path outside = Files.writeString(folder.resolve("outside.txt"), "from-outside");
    String body =
        "<graphml><key id='k' attr.name='label'/><graph><node id='a'><data key='k'>&e;</data></node></graph></graphml>";
    refused(
        "<!DOCTYPE graphml [<!ENTITY e SYSTEM '" + outside.toUri() + "'>]>" + body,
        "never resolved");
    refused("<!DOCTYPE graphml [<!ENTITY e 'inside'>]>" + body, "never resolved");
    String typed =
        "<!DOCTYPE graphml SYSTEM '"
            + outside.toUri()
            + "'><graphml><graph><edge source='a' target='b'/></graph></graphml>";
    assertThat(read(typed, USUAL)).containsExactly("a|b|1.0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5 0.5 0\n0 0.5 0.5\n0.5 0 0.5\n",
        "a,b,c\n5e-01,5e-01,0\n0,5e-01,5e-01\n5e-01,0,5e-01\n",
        "0.5,0.5,0,0\n0,0.5,0.5,0\n0,0,0.5,0.5\n0.5,0,0,0.5\n"
      })
  void aMixingMatrixIsNeverTakenForEdges(String text) throws IOException {
    refused(text, "look like a matrix", "format: adjacency-matrix");
    assertThatThrownBy(() -> read(text, new Options(null, null, 0, null, true, true)))
        .hasMessageContaining("look like a matrix");
    assertThat(
            read(text, new Options(GraphFile.Format.ADJACENCY_MATRIX, null, 0, null, false, true)))
        .hasSizeGreaterThan(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 1 0.5\n1 2 0.5\n2 0 0.5",
        "0.0 1.0 2\n1.0 2.0 3\n2.0 0.0 4",
        "1.1 1.2 1\n1.2 2.1 2\n2.1 1.1 3"
      })
  void threeEdgesBetweenNumbersAreStillEdges(String text) throws IOException {
    assertThat(read(text, USUAL)).hasSize(3);
  }

  private void refused(String text, String... words) {
    assertThatThrownBy(() -> read(text, USUAL))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("graph.txt")
        .hasMessageContainingAll(words);
  }

  private List<String> read(String text, Options options) throws IOException {
    GraphBuilder builder = new GraphBuilder();
    GraphFile.read(Files.writeString(folder.resolve("graph.txt"), text), options, builder);
    Graph graph = builder.build();
    return graph.edges().stream()
        .map(e -> graph.names().get(e.from()) + "|" + graph.names().get(e.to()) + "|" + e.weight())
        .toList();
  }
}
