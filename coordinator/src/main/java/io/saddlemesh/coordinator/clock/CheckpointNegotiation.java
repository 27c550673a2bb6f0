package io.saddlemesh.coordinator.clock;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.clock.members.AgentRecord;
import io.saddlemesh.coordinator.clock.members.View;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.clock.run.RunTimeline;
import io.saddlemesh.protocol.MaskKey;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.layout.Layout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Collects the agents' lists of checkpoints, and in a masked run their keys, at the start of a
 * generation.
 */
final class CheckpointNegotiation {
  private final List<AgentRecord> agents;
  private final Map<AgentRecord, ToCoordinator.CheckpointList> holdings = new HashMap<>();

  CheckpointNegotiation(List<AgentRecord> agents) {
    this.agents = agents;
  }

  /** Takes one answer, and says whether all are in. */
  boolean add(AgentRecord agent, ToCoordinator.CheckpointList holding) {
    holdings.put(agent, holding);
    return holdings.size() == agents.size();
  }

  /** The keys that were sent, in the graph's order. */
  List<MaskKey> keys() {
    return agents.stream()
        .flatMap(agent -> Stream.ofNullable(requireNonNull(holdings.get(agent)).key()))
        .toList();
  }

  private boolean isHeldByAll(long round) {
    return holdings.values().stream().allMatch(holding -> holding.rounds().contains(round));
  }

  /**
   * The round to go on from, and whether the method begins again there. It does on a changed graph,
   * and wherever a later view than the first has no checkpoint that all hold, since its start
   * depended on estimates that may be lost.
   */
  record Choice(long round, boolean newView) {}

  Choice choose(RunStore store, long limit, boolean graphChanged, Layout layout) {
    View view = store.view();
    if (graphChanged) {
      return new Choice(
          view.isIn(layout)
              ? store.newestUsable(round -> round <= limit && round >= view.round())
              : 0,
          true);
    }
    long held = store.newestUsable(round -> round <= limit && isHeldByAll(round));
    return held > 0 || view.id() == 0
        ? new Choice(held, false)
        : new Choice(store.newestUsable(round -> round == view.round()), true);
  }

  /** Says where the rounds begin and why, unless this is the plain start of a new run. */
  void announce(long from, String recoveryCause, RunTimeline timeline, RunObserver observer) {
    Optional<String> loss = from == 0 ? loss() : Optional.empty();
    if (!recoveryCause.isEmpty() || loss.isPresent()) {
      String cause =
          Stream.concat(Stream.of(recoveryCause), loss.stream())
              .filter(part -> !part.isEmpty())
              .collect(Collectors.joining(", and "));
      timeline.recovered(from, cause);
      String verb = from == 0 ? "restarting" : "resuming";
      observer.note(verb + " from round " + Text.grouped(from) + ": " + cause);
    } else if (hasOtherRuns()) {
      observer.note("starting from round 0; the agents' checkpoints of other runs are left alone");
    }
  }

  private boolean hasOtherRuns() {
    return holdings.values().stream().anyMatch(ToCoordinator.CheckpointList::otherRuns);
  }

  /** Says what was lost, if the run has to go back to round 0 though some hold checkpoints. */
  private Optional<String> loss() {
    List<String> without = new ArrayList<>();
    boolean forgotten = false;
    for (AgentRecord agent : agents) {
      ToCoordinator.CheckpointList holding = requireNonNull(holdings.get(agent));
      // An agent that has just started may hold the checkpoints of another study.
      forgotten |= holding.otherRuns() && agent.registered().generation() > 0;
      if (holding.rounds().isEmpty()) {
        without.add(agent.name);
      }
    }
    if (without.size() == agents.size()) {
      return forgotten
          ? Optional.of("the agents' checkpoints are of a run that this folder has no record of")
          : Optional.empty();
    }
    return Optional.of(
        without.isEmpty()
            ? "no checkpoint is whole at every party and in the trace"
            : Text.list(without, 4)
                + (without.size() == 1 ? " holds" : " hold")
                + " no checkpoint");
  }
}
