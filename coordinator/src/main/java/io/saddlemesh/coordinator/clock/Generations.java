package io.saddlemesh.coordinator.clock;

import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.clock.members.AgentRecord;
import io.saddlemesh.coordinator.clock.members.Membership;
import io.saddlemesh.coordinator.clock.members.View;
import io.saddlemesh.coordinator.clock.run.CoordinatorHost;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.clock.run.RunTimeline;
import io.saddlemesh.coordinator.result.GraphChange;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.Activity;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The generations of a run, one at a time. In each, the agents negotiate the newest checkpoint that
 * all hold, and the rounds go on from there. The first start, every recovery and every change of
 * the graph are thus the same code.
 */
final class Generations {
  private final RunSetup setup;
  private final CoordinatorHost host;
  private final long run;
  private final Membership membership;
  private final RunPlanner planner;
  private final RunTimeline timeline;
  private long number;
  private String recoveryCause;
  private @Nullable CheckpointNegotiation negotiation;
  private @Nullable RoundTracker rounds;

  Generations(
      RunSetup setup,
      CoordinatorHost host,
      long run,
      Membership membership,
      RunPlanner planner,
      RunTimeline timeline) {
    this.setup = setup;
    this.host = host;
    this.run = run;
    this.membership = membership;
    this.planner = planner;
    this.timeline = timeline;
    recoveryCause = setup.store().restartCause();
  }

  /** Null unless the rounds of the present generation have begun. */
  @Nullable RoundTracker rounds() {
    return rounds;
  }

  /** Whether a generation has been announced, and not closed since. */
  boolean isOpen() {
    return negotiation != null || rounds != null;
  }

  /** Notes why the rounds, if they have begun, are about to be broken off. */
  void blame(String cause) {
    recoveryCause = rounds == null ? recoveryCause : cause;
  }

  void flush() {
    if (rounds != null) {
      rounds.flush();
    }
  }

  void close() {
    flush();
    rounds = null;
    negotiation = null;
  }

  /**
   * Announces the next generation.
   *
   * @throws BadInputException if the agents and the settings cannot make a run
   */
  void open() {
    planner.agreeOnVariables();
    List<AgentRecord> members = membership.members();
    negotiation = new CheckpointNegotiation(members);
    members.forEach(each -> number = Math.max(number, each.registered().generation()));
    ToAgent announcement =
        new ToAgent.NewGeneration(
            run,
            ++number,
            setup.settings().privacy(),
            setup.store().view().id(),
            ToCoordinator.PROTOCOL);
    for (AgentRecord each : members) {
      each.activity = Activity.NONE;
      each.send(announcement);
    }
  }

  /**
   * Takes one agent's message, and returns the end of the run if that completes it.
   *
   * @throws BadInputException if the run is to be masked and cannot be
   */
  Optional<GenerationEnd> onMessage(AgentRecord agent, ToCoordinator.InGeneration message) {
    if (message.generation() != number) {
      return Optional.empty();
    }
    if (message instanceof ToCoordinator.Report report) {
      agent.onReport(report.activity());
    }
    if (rounds != null) {
      return rounds.onMessage(agent, message);
    }
    if (negotiation != null
        && message instanceof ToCoordinator.CheckpointList holding
        && negotiation.add(agent, holding)) {
      start(negotiation);
    }
    return Optional.empty();
  }

  private void start(CheckpointNegotiation answers) {
    negotiation = null;
    RunStore store = setup.store();
    Layout agreed = planner.settle(answers.keys());
    List<GraphChange> changes = membership.pending();
    CheckpointNegotiation.Choice choice =
        answers.choose(store, setup.settings().stop().maxRounds(), !changes.isEmpty(), agreed);
    long from = choice.round();
    View view = choice.newView() ? store.view().next(host.newRun(), from, changes) : store.view();
    store.setView(view.with(planner.phases(), agreed));
    membership.clearPending();
    if (changes.isEmpty()) {
      answers.announce(from, recoveryCause, timeline, setup.observer());
    } else if (from < timeline.round()) {
      timeline.recovered(from, changes.get(0).describe());
    }
    for (GraphChange change : changes) {
      setup
          .observer()
          .note(Notes.warning(change.describe() + "; going on from round " + Text.grouped(from)));
    }
    rounds =
        new RoundTracker(
            planner.settings(),
            membership,
            agreed,
            store,
            setup.observer(),
            timeline,
            host::nanos,
            from,
            answers.keys(),
            planner::warningsFor);
  }
}
