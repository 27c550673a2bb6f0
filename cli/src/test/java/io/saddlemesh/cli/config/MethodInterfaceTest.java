package io.saddlemesh.cli.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.saddlemesh.agent.method.Method;
import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.api.method.AgentContext;
import io.saddlemesh.api.method.DecentralizedMethod;
import io.saddlemesh.api.method.Inbox;
import io.saddlemesh.api.method.Neighbour;
import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.coordinator.graph.Topology;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.problem.LocalProblem;
import io.saddlemesh.protocol.plan.ExternalMethods;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Methods on directed graphs and sequences, and the parts of the interface that serve them. */
class MethodInterfaceTest extends Fixture {
  private static final String DIRECTED =
      "graph: {direction: keep, edges: [[a, b, 2], [b, c], [c, a], [a, c, 0.5]]}\n";
  private static final String SEQUENCE =
      "graph: {direction: keep, sequence: [{edges: [[a, b], [a, c]]}, {edges: [[b, c], [c, a]]}]}\n";

  /** The optimum is the mean of the centres, 5. */
  private static final String AGENTS =
      """
      stop: {rounds: 1}
      agents:
        a: {objective: {kind: squared-distance, center: 1}}
        b: {objective: {kind: squared-distance, center: 3}}
        c: {objective: {kind: squared-distance, center: 11}}
      """;

  private record State(double[] x) {}

  /** Sends x, at a declared 9 bits, to every receiver but c. */
  private record Probe(BiFunction<AgentContext, Inbox, double[]> update)
      implements DecentralizedMethod<State> {
    @Override
    public String name() {
      return "probe";
    }

    @Override
    public State start(AgentContext agent, double[] x) {
      return new State(x);
    }

    @Override
    public double[] x(State state) {
      return state.x();
    }

    @Override
    public double[][] message(State state) {
      return new double[][] {state.x()};
    }

    @Override
    public double[][] messageTo(State state, Neighbour receiver) {
      return receiver.name().equals("c") ? new double[0][] : message(state);
    }

    @Override
    public long bits(State state, double[][] message) {
      return 9;
    }

    @Override
    public State update(AgentContext agent, State state, Inbox inbox) {
      return new State(update.apply(agent, inbox));
    }
  }

  /** The agents of a file in lockstep. */
  private static final class Run {
    final ProblemFile file;
    final RunSettings settings;
    final Methods code;
    final Topology topology;
    final Method[] agents;

    /** Such as "ab 8", for each message that is not empty or has a size. */
    final List<String> sent = new ArrayList<>();

    Run(ProblemFile file, MethodSpec method, Methods code) {
      this.file = file;
      this.code = code;
      settings = file.settings().with(RunSettings.METHOD, method);
      topology = Topology.of(settings.graph());
      agents =
          IntStream.range(0, file.parties().size()).mapToObj(this::make).toArray(Method[]::new);
    }

    String name(int i) {
      return settings.graph().names().get(i);
    }

    Method make(int i) {
      LocalProblem problem =
          file.parties()
              .get(name(i))
              .problem(file.layout(), file.parties().size(), (oracle, count) -> {});
      return code.make(
          settings.plan(file.layout(), topology.place(i), topology::place),
          name(i),
          problem,
          new double[problem.dimension()]);
    }

    /** Returns the first coordinate of each estimate after some rounds. */
    double[] rounds(int count, boolean recovering) {
      for (int round = 0; round < count; round++) {
        List<double[][]> inboxes = IntStream.range(0, agents.length).mapToObj(this::inbox).toList();
        for (int i = 0; i < agents.length; i++) {
          agents[i].receive(inboxes.get(i));
          if (recovering) {
            StateWriter checkpoint = new StateWriter();
            agents[i].save(checkpoint);
            agents[i] = make(i);
            agents[i].restore(new StateReader(checkpoint.toBytes()));
          }
        }
      }
      return Arrays.stream(agents).mapToDouble(agent -> agent.x()[0]).toArray();
    }

    double[][] inbox(int i) {
      List<double[]> inbox = new ArrayList<>();
      for (Place.Neighbour other : topology.place(i).neighbours()) {
        int back =
            topology.place(other.index()).neighbours().stream()
                .map(Place.Neighbour::index)
                .toList()
                .indexOf(i);
        double[] message = agents[other.index()].message(back);
        long bytes = agents[other.index()].bytes(back, message);
        if (message.length > 0 || bytes > 0) {
          sent.add(other.name() + name(i) + " " + bytes);
        }
        assertThat(agents[i].fits(inbox.size(), message)).isTrue();
        inbox.add(message);
      }
      return inbox.toArray(double[][]::new);
    }
  }

  private Run builtIn(String yaml) {
    ProblemFile file = problem(yaml + AGENTS);
    return new Run(file, file.settings().method(), Methods.BUILT_IN);
  }

  private Run probing(String yaml, BiFunction<AgentContext, Inbox, double[]> update) {
    return new Run(
        problem("method: subgradient-push\n" + yaml),
        new MethodSpec(ExternalMethods.kind("probe", List.of()).defaults()),
        Methods.BUILT_IN.plus(new Probe(update), ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          false | {name: push-pull, step: 0.2}                          | 1e-9
          true  | {name: push-pull, step: 0.1}                          | 1e-9
          false | {name: pd-directed, step: 0.2}                        | 1e-9
          true  | {name: subgradient-push, step: {scale: 1, power: 1}}  | 0.1
          """)
  void aMethodFindsTheOptimumWithTheSameBitsAfterRecoveries(
      boolean changing, String method, double error) {
    String yaml = (changing ? SEQUENCE : DIRECTED) + "method: " + method + "\n";
    Run run = builtIn(yaml);
    assertThat(run.rounds(7, true)).isEqualTo(builtIn(yaml).rounds(7, false));
    assertThat(run.rounds(500, false)).containsExactly(new double[] {5, 5, 5}, within(error));
  }

  @Test
  void valuesTravelOnlyAlongTheEdgesOfTheirRound() {
    Run run = builtIn(SEQUENCE + "method: push-pull\n");
    run.rounds(3, true);
    assertThat(run.sent).containsExactly("ab 16", "ac 16", "ca 16", "bc 16", "ab 16", "ac 16");
  }

  @Test
  void anEmptyMessageIsNeitherHeardNorCountedAndOthersCountAsDeclared() {
    Run run =
        probing(DIRECTED + AGENTS, (agent, inbox) -> new double[] {inbox.neighbours().size()});
    assertThat(run.rounds(1, false)).containsExactly(1, 1, 0);
    assertThat(run.sent).containsExactly("ca 2", "ab 2");
  }

  @Test
  void anAgentKnowsItsNameAndTheNeighboursOfTheRound() {
    List<Object> seen = new ArrayList<>();
    Run run =
        probing(
            SEQUENCE + AGENTS,
            (agent, inbox) -> {
              if (agent.name().equals("b")) {
                seen.addAll(List.of(agent.inNeighbours(), agent.outNeighbours()));
              }
              return new double[1];
            });
    run.rounds(2, false);
    assertThat(seen)
        .containsExactly(
            List.of(new Neighbour("a", 1, 2)),
            List.of(),
            List.of(),
            List.of(new Neighbour("c", 1, 1)));
  }

  /** πᵀL = 0 reads π_a = 2π_b + π_c/2 and 2π_b = π_c here. */
  @Test
  void theBalancingWeightsAreTheLeftNullVectorOfAFixedGraph() {
    BiFunction<AgentContext, Inbox, double[]> weight =
        (agent, inbox) -> new double[] {agent.balancingWeight()};
    assertThat(probing(DIRECTED + AGENTS, weight).rounds(1, false))
        .containsExactly(new double[] {1.5, 0.5, 1}, within(1e-15));
    assertThatThrownBy(() -> probing(SEQUENCE + AGENTS, weight).rounds(1, false))
        .hasMessageContaining("only for a fixed graph");
  }

  @Test
  void randomNumbersFollowTheSeedTheAgentAndTheRoundAndSurviveRecoveries() {
    BiFunction<AgentContext, Inbox, double[]> draw =
        (agent, inbox) -> new double[] {agent.random().nextDouble()};
    String yaml = DIRECTED + AGENTS;
    double[] third = probing(yaml, draw).rounds(3, false);
    assertThat(probing(yaml, draw).rounds(3, true)).isEqualTo(third).doesNotHaveDuplicates();
    assertThat(probing(yaml, draw).rounds(2, false)).doesNotContain(third);
    assertThat(probing(yaml + "seed: 1", draw).rounds(3, false)).doesNotContain(third);
  }

  private Run onRows(String loss, BiFunction<AgentContext, Inbox, double[]> update) {
    write("rows.csv", "u,w,y\n1,1,p\n-2,3,q\n0.5,2,q\n4,1,p\n3,2,q\n");
    return probing(
        """
        graph: {kind: path}
        stop: {rounds: 1}
        model: {loss: %s, l2: 3, l1: 1}
        agents:
          a: {data: {file: rows.csv, target: y, weight: w}, objective: {kind: squared-distance, center: 2}}
        """
            .formatted(loss),
        update);
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "hinge", "multinomial"})
  void theMeanOverAllBatchesIsTheSubgradient(String loss) {
    Run run =
        onRows(
            loss,
            (agent, inbox) -> {
              double[] x = new double[inbox.own()[0].length];
              Arrays.setAll(x, j -> 0.3 - 0.4 * j);
              double[] mean = new double[x.length];
              for (int r = 0; r < 5; r++) {
                Vectors.addTo(mean, 0.2, agent.subgradient(x, new int[] {r, (r + 2) % 5}));
              }
              assertThat(agent.subgradient(x, new int[] {1}))
                  .isNotEqualTo(agent.subgradient(x, new int[] {2}));
              return Vectors.minus(mean, agent.subgradient(x));
            });
    run.rounds(1, false);
    assertThat(Vectors.norm(run.agents[0].x())).isLessThan(1e-13);
  }

  @Test
  void aBatchHasDistinctRowsThatAreEquallyLikely() {
    int[] counts = new int[5];
    Run run =
        onRows(
            "logistic",
            (agent, inbox) -> {
              assertThat(agent.batch(9)).containsExactly(0, 1, 2, 3, 4);
              int[] batch = agent.batch(2);
              assertThat(batch).hasSize(2).doesNotHaveDuplicates();
              Arrays.stream(batch).forEach(row -> counts[row]++);
              return inbox.own()[0];
            });
    run.rounds(1000, false);
    assertThat(Arrays.stream(counts).boxed()).allMatch(count -> Math.abs(count - 400) < 60);
    assertThatThrownBy(
            () ->
                onRows(
                        "logistic",
                        (agent, inbox) -> agent.subgradient(inbox.own()[0], new int[] {5}))
                    .rounds(1, false))
        .hasMessageContaining("below rows()");
  }
}
