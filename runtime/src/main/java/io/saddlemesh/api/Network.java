package io.saddlemesh.api;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.Graphs;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.RoundStatistics;
import io.saddlemesh.runtime.LocalAgent;
import io.saddlemesh.runtime.MemoryRun;
import io.saddlemesh.storage.NoFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Agents and the links between them, to be solved in this JVM without sockets or files.
 *
 * <pre>{@code
 * Result result = Network.ring(List.of(north, south, east)).solve();
 * }</pre>
 *
 * <p>Different agents' functions may be called at the same time, from different threads.
 */
public final class Network {
  private final List<Agent> agents;
  private final Graph graph;
  private final Algorithm method;
  private final StopRule stop;
  private final SimulatedLinks links;

  private Network(
      List<Agent> agents, Graph graph, Algorithm method, StopRule stop, SimulatedLinks links) {
    this.agents = agents;
    this.graph = graph;
    this.method = method;
    this.stop = stop;
    this.links = links;
  }

  /**
   * Starts a network without links.
   *
   * @param agents at least one, with different names
   * @return the network
   */
  public static Network of(List<Agent> agents) {
    List<String> names = agents.stream().map(Agent::name).toList();
    Arguments.require(!names.isEmpty(), "a network needs at least one agent");
    Arguments.require(Set.copyOf(names).size() == names.size(), "two agents have the same name");
    return new Network(
        List.copyOf(agents),
        new Graph(names, List.of()),
        Algorithm.prox(),
        StopRule.DEFAULT,
        SimulatedLinks.NONE);
  }

  /**
   * Links each agent to the next, and the last to the first.
   *
   * @param agents at least one, with different names
   * @return the network
   */
  public static Network ring(List<Agent> agents) {
    return of(agents).with(Graphs.ring(agents.size()).edges());
  }

  /**
   * Makes two agents neighbours, unless they are already.
   *
   * @param first one agent's name
   * @param second another's
   * @return the changed network
   */
  public Network link(String first, String second) {
    int from = position(first);
    int to = position(second);
    Arguments.require(from != to, "'" + first + "' cannot be linked to itself");
    List<Graph.Edge> edges = new ArrayList<>(graph.edges());
    if (!edges.contains(new Graph.Edge(from, to, 1))
        && !edges.contains(new Graph.Edge(to, from, 1))) {
      edges.add(new Graph.Edge(from, to, 1));
    }
    return with(edges);
  }

  /**
   * Chooses the method, in place of {@link Algorithm#prox}.
   *
   * @param algorithm the method
   * @return the changed network
   */
  public Network using(Algorithm algorithm) {
    return new Network(agents, graph, algorithm, stop, links);
  }

  /**
   * Says when to stop, in place of a gap of 1e-7 and 100,000 rounds.
   *
   * @param tolerance the relative gap at which the agents stop; 0 to run all the rounds
   * @param maxRounds the most rounds to run
   * @return the changed network
   */
  public Network until(double tolerance, long maxRounds) {
    Arguments.require(
        tolerance >= 0 && tolerance < 1, "the tolerance must be at least 0 and below 1");
    Arguments.require(maxRounds > 0, "the number of rounds must be positive");
    return new Network(agents, graph, method, new StopRule(tolerance, maxRounds), links);
  }

  /**
   * Simulates poor links, for any method but {@link Algorithm#prox}, and a tolerance of 0.
   *
   * @param loss the probability that one direction of a link loses a round's message
   * @param delay the most rounds by which another message is late
   * @param seed decides which messages are lost or late
   * @return the changed network
   */
  public Network withPoorLinks(double loss, int delay, long seed) {
    return new Network(agents, graph, method, stop, new SimulatedLinks(loss, delay, seed));
  }

  /**
   * Runs the agents to the end. Interrupting the thread ends the run early.
   *
   * @return the result, also of a run that failed or found no answer
   * @throws IllegalArgumentException if the graph is not connected, or the agents and the settings
   *     do not fit together
   */
  public Result solve() {
    return measure(0).result();
  }

  /**
   * Runs the agents as {@link #solve} does, and also gives the work done and a trace. A traced
   * round calls every function with a budget of 0, which may cost more than the round itself.
   *
   * @param traceEvery the rounds from one traced round to the next, as {@code trace.every} in a
   *     file; 0 for a quarter of the most rounds, which is enough to tell divergence
   * @return the result with its work and its trace
   */
  public Measurement measure(long traceEvery) {
    Arguments.require(traceEvery >= 0, "the rounds between traced rounds cannot be negative");
    Map<Long, Measurement.Round> trace = new ConcurrentSkipListMap<>();
    RunObserver tracer =
        new RunObserver() {
          @Override
          public void traced(long round, RoundStatistics all) {
            trace.put(
                round,
                new Measurement.Round(round, all.objective(), all.disagreement(), all.work()));
          }
        };
    RunResult run = run(traceEvery > 0 ? traceEvery : Math.max(1, stop.maxRounds() / 4), tracer);
    RunResult.Answer answer = run.answer();
    Result result =
        new Result(
            Result.Status.of(run.status()),
            run.explanation(),
            answer == null ? new double[0] : answer.x(),
            answer == null ? Double.NaN : answer.objective(),
            run.rounds());
    return new Measurement(result, answer == null ? 0 : answer.work(), List.copyOf(trace.values()));
  }

  private RunResult run(long traceEvery, RunObserver observer) {
    RunSettings settings =
        RunSettings.of(graph, method.spec(), stop)
            .with(RunSettings.LINKS, links)
            .with(RunSettings.TRACE_EVERY, traceEvery);
    Arguments.refuse(
        settings
            .features()
            .obstacle()
            .map(cause -> cause + "; in Java, stop.rounds is until(0, N)"));
    List<LocalAgent> local = new ArrayList<>();
    for (Agent agent : agents) {
      AgentSettings own = AgentSettings.of(agent.name(), agent.party()).with(method.methods());
      Arguments.refuse(own.unfitFor(method.spec(), Layout.numbered(agent.party().start().length)));
      local.add(new LocalAgent(own, new NoFolder()));
    }
    MemoryRun run =
        Arguments.check(
            () -> {
              graph.requireConnected();
              RunStore store = RunSetup.unrecorded(settings).store();
              return new MemoryRun(new RunSetup(settings, Map.of(), store, observer), local);
            });
    RunOutcome outcome = Arguments.await(run.outcome(), run::interrupt);
    Arguments.require(!outcome.refused(), outcome.explanation());
    return requireNonNull(outcome.result(), outcome.explanation());
  }

  private Network with(List<Graph.Edge> edges) {
    return new Network(agents, new Graph(graph.names(), edges), method, stop, links);
  }

  private int position(String name) {
    int position = graph.names().indexOf(name);
    Arguments.require(position >= 0, "no agent is called '" + name + "'");
    return position;
  }
}
