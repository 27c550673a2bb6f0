package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlemesh.cli.config.yaml.YamlWriter;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.coordinator.settings.SettingsHash;
import io.saddlemesh.protocol.ProtocolVersions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How files give directed graphs and sequences, and what they cannot go with. */
class DirectedGraphFilesTest extends Fixture {
  private static final String RING = "graph: {kind: ring, agents: [a, b, c], direction: keep}\n";
  private static final String TURNS = "graph: {sequence: [{edges: [[a, b]]}, {edges: [[b, c]]}]}\n";
  private static final String RUN = "stop: {rounds: 5}\nmethod: push-pull\n";

  private RunSettings settings(String graph) {
    return coordinator(graph + RUN).settings();
  }

  private static List<String> arcs(Graph graph) {
    return graph.listedEdges().stream()
        .map(edge -> graph.names().get(edge.from()) + graph.names().get(edge.to()))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a b\nb c\nc a\nb a\n",
        "a -- b\nc <- b\nc -> a\n",
        "a: b\nb: c, a\nc: a\n",
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,1,0,0\n",
        "digraph { a -> b [dir=both]; b -> c -> a }"
      })
  void aFileKeepsItsDirections(String text) {
    write("net.txt", text);
    assertThat(arcs(settings("graph: {file: net.txt, direction: keep}\n").graph()))
        .containsExactlyInAnyOrder("ab", "ba", "bc", "ca");
  }

  @Test
  void aGraphIsUndirectedIfEveryEdgeHasAnEqualOneBack() {
    String pair = "graph: {edges: [[a, b], [b, a, %s]], direction: keep}\n";
    assertThat(settings(pair.formatted(1)).graph().isFixedAndUndirected()).isTrue();
    assertThat(settings(pair.formatted(2)).graph().sequence().directed()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {edges: [[a, b], [b, c], [c, b]], direction: keep}          | no path leads from b to a
          {edges: [[b, a], [b, c], [c, b]], direction: keep, agents: [a, b, c]} | no path leads from a to b
          {sequence: [{edges: [[a, b]]}, {edges: [[c, d]]}]}          | the union of the graphs is not strongly
          {sequence: []}                                              | sequence
          {sequence: [{edges: [[a, x]]}], agents: [a, b]}             | 'x' is not among
          {sequence: [{edges: [[a, b]], root: a}]}                    | cannot have 'root'
          {sequence: [{edges: [[a, b]]}], edges: [[a, b]]}            | 'edges' does not apply
          {kind: star, agents: 4, direction: keep}                    | only a ring can be directed
          """)
  void aBadGraphIsRefusedAtItsLine(String graph, String words) {
    refused(() -> coordinator(RUN + "graph: " + graph), 3, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | method: npd               | needs an undirected graph, but this one is directed
          true  | method: gradient-tracking | can run on it: push-pull, subgradient-push, pd-directed
          false | method: pd-directed       | needs a fixed graph
          false | method: pg-extra          | can run on it: subgradient, gradient-tracking, push-pull
          """)
  void aMethodRefusesAGraphAndNamesOthers(boolean directed, String method, String words) {
    refused(
        () -> coordinator((directed ? RING : TURNS) + "stop: {rounds: 5}\n" + method), 3, words);
  }

  @Test
  void settingsThatNeedAFixedUndirectedGraphAreRefused() {
    refused(() -> coordinator(RING + RUN + "clock: {absent: drop}"), 4, "cannot drop");
    refused(() -> coordinator(TURNS + RUN + "clock: {dead-link: drop}"), 4, "cannot drop");
    refused(() -> coordinator(TURNS + RUN + "links: {loss: 0.1}"), 4, "cannot have 'links'");
    refused(() -> coordinator(RING + "method: pd-directed"), 2, "needs 'stop: {rounds: N}'");
  }

  @Test
  void subgradientPushTakesKinksButNoSet() {
    String run = PAIR + "stop: {rounds: 5}\nmethod: subgradient-push\n";
    assertThat(problem(run + OBJECTIVE).parties()).hasSize(2);
    refused(
        run + "agents: {a: {objective: {kind: l1}}, b: {set: {kind: ball, radius: 1}}}",
        3,
        "b's set ball",
        "pd-directed");
  }

  @Test
  void checkpointsTellDirectionsAndTurnsApart() {
    String names = "graph: {agents: [a, b, c], %s}\n";
    assertThat(
            Stream.of(
                    "edges: [[a, b], [b, c], [c, a]]",
                    "edges: [[a, b], [b, c], [c, a]], direction: keep",
                    "sequence: [{edges: [[a, b]]}, {edges: [[b, c], [c, a]]}]",
                    "sequence: [{edges: [[a, b], [b, c]]}, {edges: [[c, a]]}]")
                .map(graph -> SettingsHash.of(settings(names.formatted(graph)))))
        .doesNotHaveDuplicates();
  }

  @Test
  void releasedAgentsCannotRegister() {
    String old = "stop: {rounds: 5}\nmethod: subgradient\n";
    assertThat(List.of(TURNS + old, PAIR + RUN, PAIR + old + "seed: 1"))
        .allMatch(yaml -> coordinator(yaml).settings().leastProtocol() == ProtocolVersions.THIRD);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        RING,
        TURNS,
        "graph: {direction: keep, sequence: [{kind: ring}, {edges: []}, {edges: [[a, c, 2]], direction: ignore}]}\n"
      })
  void aDeployedCoordinatorHasTheSameGraphs(String graph) {
    ProblemFile problem =
        problem(
            graph
                + RUN
                + "dimension: 1\nagents: {a: {}, b: {}, c: {objective: {kind: squared-distance, center: 1}}}");
    Graph deployed =
        coordinator(YamlWriter.write(PartyConfigs.of(problem).organiser())).settings().graph();
    assertThat(deployed).isEqualTo(problem.settings().graph());
  }

  @Test
  void pdDirectedRefusesMoreAgentsThanItCanBalance() {
    String run =
        "stop: {rounds: 5}\nmethod: pd-directed\ngraph: {kind: ring, agents: %s, direction: keep}";
    assertThat(coordinator(run.formatted(2000)).settings().graph().names()).hasSize(2000);
    refused(() -> coordinator(run.formatted(2001)), 2, "at most 2,000 agents");
  }
}
