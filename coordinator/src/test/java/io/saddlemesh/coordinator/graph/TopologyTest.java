package io.saddlemesh.coordinator.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.graph.Graph.Edge;
import io.saddlemesh.protocol.plan.Place;
import io.saddlemesh.protocol.plan.Place.GraphStats;
import io.saddlemesh.protocol.plan.Place.Neighbour;
import io.saddlemesh.protocol.plan.Place.TreeRelation;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.jgrapht.alg.shortestpath.GraphMeasurer;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopologyTest {
  @ParameterizedTest
  @ValueSource(ints = {3, 4, 11, 200, 10_000})
  void ringsPathsAndStarsHaveTheirKnownFigures(int n) {
    expect(Graphs.ring(n), n / 2, n / 2, chord(2.0 / n), chord(2.0 * Math.floorDiv(n, 2) / n));
    expect(Graphs.path(n), n - 1, n / 2, chord(1.0 / n), chord((n - 1.0) / n));
    expect(Graphs.star(n), 2, 1, 1, n);
  }

  @Test
  void gridsAndCompleteGraphsHaveTheirKnownFigures() {
    expect(Graphs.grid(10_000), 198, 100, chord(0.01), 2 * chord(0.99));
    expect(Graphs.complete(300), 1, 1, 300, 300);
  }

  @Test
  void everyKindWorksWithOneAndTwoAgents() {
    List<IntFunction<Graph>> kinds =
        List.of(
            Graphs::ring,
            Graphs::path,
            Graphs::star,
            Graphs::complete,
            Graphs::grid,
            n -> Graphs.random(n, 1));
    for (IntFunction<Graph> kind : kinds) {
      assertThat(Topology.of(kind.apply(1)).facts()).isEqualTo(new GraphStats(1, 0, 0, 0, 0, 0));
      expect(kind.apply(2), 1, 1, 2, 2);
      assertThat(kind.apply(2).edges()).hasSize(1);
    }
  }

  @Test
  void aRandomGraphIsSparseShallowAndFixedByItsSeed() {
    Graph graph = Graphs.random(2_000, 7);
    assertThat(graph).isEqualTo(Graphs.random(2_000, 7)).isNotEqualTo(Graphs.random(2_000, 8));
    assertThat(graph.edges()).hasSizeLessThanOrEqualTo(4_000);
    assertThat(Topology.of(graph).facts().diameter()).isLessThan(14);
  }

  @Test
  void searchesThatStopEarlyBoundTheDiameter() {
    Adjacency graph = new Adjacency(Graphs.random(500, 7));
    Eccentricities exact = Eccentricities.within(graph, 500);
    Eccentricities early = Eccentricities.within(graph, 3);
    assertThat(List.of(exact.exact(), early.exact())).containsExactly(true, false);
    assertThat(early.diameter()).isBetween(exact.diameter(), 2 * exact.diameter());
    assertThat(Arrays.stream(graph.distances(early.centre())).max()).hasValue(early.radius());
  }

  @Test
  void diameterAndTreeAgreeWithAllShortestPaths() {
    Random random = new Random(5);
    for (int trial = 0; trial < 150; trial++) {
      var reference = treeWithChords(random);
      List<Edge> edges =
          reference.edgeSet().stream()
              .map(e -> new Edge(reference.getEdgeSource(e), reference.getEdgeTarget(e), 1))
              .toList();
      Topology topology =
          Topology.of(new Graph(Graphs.path(reference.vertexSet().size()).names(), edges));
      var measurer = new GraphMeasurer<>(reference);
      assertThat(topology.facts().diameter()).isEqualTo((int) measurer.getDiameter());
      assertThat(topology.facts().height()).isEqualTo((int) measurer.getRadius());
      reference.vertexSet().forEach(agent -> expectPlaceInTree(topology, agent));
    }
  }

  @Test
  void neighboursComeInOrderWithTheirWeights() {
    Graph graph =
        new Graph(List.of("a", "b", "c"), List.of(new Edge(2, 1, 0.5), new Edge(1, 0, 3)));
    assertThat(Topology.of(graph).place(1).neighbours())
        .containsExactly(
            new Neighbour("a", 0, 3, TreeRelation.CHILD),
            new Neighbour("c", 2, 0.5, TreeRelation.CHILD));
  }

  @Test
  void aDisconnectedGraphIsExplainedByItsComponents() {
    Graph graph = new Graph(List.of("a", "b", "c"), List.of(new Edge(1, 2, 1)));
    assertThatThrownBy(() -> Topology.of(graph))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("not connected", "2 components", "2 agents: b, c", "1 agent: a");
  }

  @Test
  void aHugeGraphIsRefusedBeforeItIsBuilt() {
    assertThatThrownBy(() -> Graphs.complete(50_000)).hasMessageContaining("limit of 2,000,000");
    assertThatThrownBy(() -> Graphs.ring(Integer.MAX_VALUE))
        .hasMessageContaining("limit of 100,000");
  }

  private static SimpleGraph<Integer, DefaultEdge> treeWithChords(Random random) {
    var graph = new SimpleGraph<Integer, DefaultEdge>(DefaultEdge.class);
    graph.addVertex(0);
    int size = 2 + random.nextInt(30);
    for (int i = 1; i < size; i++) {
      graph.addVertex(i);
      graph.addEdge(i, i - 1 - random.nextInt(Math.min(i, 4)));
      if (random.nextInt(5) == 0) {
        graph.addEdge(i, random.nextInt(i));
      }
    }
    return graph;
  }

  private static void expectPlaceInTree(Topology topology, int agent) {
    Place place = topology.place(agent);
    List<Neighbour> parents =
        place.neighbours().stream().filter(n -> n.relation() == TreeRelation.PARENT).toList();
    assertThat(parents).hasSize(place.depth() == 0 ? 0 : 1);
    assertThat(place.depth()).isLessThanOrEqualTo(place.graph().height());
    for (Neighbour parent : parents) {
      Place above = topology.place(parent.index());
      assertThat(above.depth()).isEqualTo(place.depth() - 1);
      assertThat(above.neighbours())
          .anyMatch(n -> n.index() == agent && n.relation() == TreeRelation.CHILD);
    }
  }

  private static double chord(double halfTurns) {
    return 2 - 2 * Math.cos(Math.PI * halfTurns);
  }

  private static void expect(
      Graph graph, int diameter, int height, double lambda2, double lambdaMax) {
    GraphStats facts = Topology.of(graph).facts();
    assertThat(facts.diameter()).isEqualTo(diameter);
    assertThat(facts.height()).isEqualTo(height);
    assertThat(facts.lambda2()).isCloseTo(lambda2, withinPercentage(1));
    assertThat(facts.lambdaMax()).isCloseTo(lambdaMax, withinPercentage(1));
  }
}
