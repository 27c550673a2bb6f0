package io.saddlemesh.coordinator.clock.members;

import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.graph.Topology;
import io.saddlemesh.coordinator.result.GraphChange;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The agents and links that take part in a run: the given graph, less what was dropped. */
public final class Membership {
  private final Graph given;
  private final List<AgentRecord> all;
  private final Set<Set<String>> droppedLinks = new HashSet<>();
  private final List<GraphChange> pending = new ArrayList<>();
  private Graph graph;
  private List<AgentRecord> members;
  private @Nullable Topology topology;

  /** Replays the changes of a stored run. */
  public Membership(Graph given, List<AgentRecord> all, List<GraphChange> stored) {
    this.given = given;
    this.all = all;
    graph = given;
    members = all;
    if (!stored.isEmpty()) {
      stored.forEach(this::note);
      rebuild();
    }
    // This can take seconds, in which agents that had registered would hear no heartbeat.
    topology = Topology.of(graph);
  }

  public Graph graph() {
    return graph;
  }

  public Topology topology() {
    if (topology == null) {
      topology = Topology.of(graph);
    }
    return topology;
  }

  /** Moves the root to the nearest of some agents, unless the organiser has named one. */
  public void preferAsRoot(Set<String> agents) {
    if (graph.root() == null && !agents.contains(topology().root())) {
      topology = Topology.of(graph.withRoot(topology().nearestRoot(agents)));
    }
  }

  /** In the order of {@link #graph}. */
  public List<AgentRecord> members() {
    return members;
  }

  /** In the given order. */
  public List<AgentRecord> absent() {
    return isWhole() ? List.of() : all.stream().filter(agent -> agent.absent).toList();
  }

  /** The changes with which no rounds have begun yet. */
  public List<GraphChange> pending() {
    return List.copyOf(pending);
  }

  public void clearPending() {
    pending.clear();
  }

  /** Whether an agent has joined, and no round has been run with it yet. */
  public boolean isNewcomer(AgentRecord agent, View view, long reached) {
    return Stream.concat(
            pending.stream(),
            view.changes().stream()
                .filter(change -> change.round() == view.round() && reached <= view.round()))
        .anyMatch(
            change ->
                change.kind().equals(GraphChange.JOINED) && change.agents().contains(agent.name));
  }

  /** A sentence on whose objectives an answer covers; empty if it covers all. */
  public String coverage() {
    return isWhole()
        ? ""
        : "The answer covers only %s of %s (%s), and leaves out %s."
            .formatted(
                Text.grouped(members.size()),
                Text.count(all.size(), "agent"),
                Text.list(graph.names(), 12),
                Text.list(names(absent()), 12));
  }

  /** Goes on without agents, or says why the run cannot. */
  public Optional<String> dropAgents(List<AgentRecord> agents) {
    return drop(
        graph.without(Set.copyOf(names(agents)), Set.of()),
        List.of(new GraphChange(0, GraphChange.LEFT, names(agents))));
  }

  /** The same for links, each given by its two ends. */
  Optional<String> dropLinks(Collection<List<String>> links) {
    Set<Set<String>> pairs = new HashSet<>();
    links.forEach(ends -> pairs.add(Set.copyOf(ends)));
    return drop(
        graph.without(Set.of(), pairs),
        links.stream().map(ends -> new GraphChange(0, GraphChange.LINK_DROPPED, ends)).toList());
  }

  private Optional<String> drop(Graph rest, List<GraphChange> changes) {
    List<List<String>> parts = rest.components();
    if (parts.size() == 1) {
      apply(changes);
      return Optional.empty();
    }
    List<String> named = parts.stream().map(part -> "[" + Text.list(part, 6) + "]").toList();
    return Optional.of(
        parts.isEmpty()
            ? "no agent would be left"
            : "going on would split the graph into " + Text.list(named, 5));
  }

  /** Those of the absent candidates that a path would join to the members. */
  public List<AgentRecord> joinable(Predicate<AgentRecord> candidate) {
    List<AgentRecord> willing = absent().stream().filter(candidate).toList();
    Set<String> reached = new HashSet<>();
    graphWith(willing).components().stream()
        .filter(part -> part.contains(members.get(0).name))
        .forEach(reached::addAll);
    return willing.stream().filter(agent -> reached.contains(agent.name)).toList();
  }

  /** The graph as it would be with these absent agents. */
  public Graph graphWith(List<AgentRecord> joining) {
    Set<String> rest = new HashSet<>(names(absent()));
    names(joining).forEach(rest::remove);
    return given.without(rest, droppedLinks);
  }

  /** Takes back those of the candidates that can join, and says whether there were any. */
  public boolean takeBack(Predicate<AgentRecord> candidate) {
    List<AgentRecord> joining = isWhole() ? List.of() : joinable(candidate);
    if (!joining.isEmpty()) {
      apply(List.of(new GraphChange(0, GraphChange.JOINED, names(joining))));
    }
    return !joining.isEmpty();
  }

  private void apply(List<GraphChange> changes) {
    pending.addAll(changes);
    changes.forEach(this::note);
    rebuild();
  }

  private void note(GraphChange change) {
    Set<String> named = Set.copyOf(change.agents());
    if (change.kind().equals(GraphChange.LINK_DROPPED)) {
      droppedLinks.add(named);
      return;
    }
    all.stream()
        .filter(agent -> named.contains(agent.name))
        .forEach(agent -> agent.absent = change.kind().equals(GraphChange.LEFT));
  }

  private boolean isWhole() {
    return members.size() == all.size();
  }

  private void rebuild() {
    members = all.stream().filter(agent -> !agent.absent).toList();
    graph = graphWith(List.of());
    topology = null;
    for (int i = 0; i < members.size(); i++) {
      members.get(i).index = i;
    }
  }

  private static List<String> names(List<AgentRecord> agents) {
    return agents.stream().map(agent -> agent.name).toList();
  }
}
