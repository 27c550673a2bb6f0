package io.saddlemesh.coordinator.clock;

import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.clock.members.AgentRecord;
import io.saddlemesh.coordinator.clock.members.Membership;
import io.saddlemesh.coordinator.clock.members.View;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunTimeline;
import io.saddlemesh.coordinator.result.GraphChange;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.result.SolverHistory;
import io.saddlemesh.protocol.result.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the state of a run together, as progress while it lasts and as a result at its end. */
record RunReporter(
    RunSetup setup,
    RunPlanner planner,
    Membership membership,
    List<AgentRecord> agents,
    RunTimeline timeline) {
  /** The status is null while the run lasts. */
  Progress progress(@Nullable Status status, @Nullable RoundTracker rounds, String waiting) {
    boolean finished = status != null && !status.isCutShort();
    return new Progress(
        status,
        timeline.round(),
        exchanges(timeline.round()),
        timeline.seconds(),
        rounds == null ? null : rounds.latest(),
        solvers(rounds, timeline.round()),
        waiting,
        agents.stream().map(agent -> agent.progress(finished)).toList(),
        timeline.recoveries(),
        setup.store().view().changes());
  }

  /** Writes the result. A failure to do so becomes the outcome. */
  RunOutcome publish(GenerationEnd end, @Nullable RoundTracker rounds) {
    RunResult result = result(end, solvers(rounds, end.round()));
    RunOutcome outcome = new RunOutcome(end.status(), false, result.explanation(), result);
    try {
      if (rounds != null) {
        rounds.flush();
      }
      setup.store().publish(result, setup.inputs());
    } catch (RuntimeException | OutOfMemoryError e) {
      String first =
          end.status() == Status.FAILED ? end.explanation() : FailureMessages.describe(e);
      outcome = new RunOutcome(Status.FAILED, false, first, null);
    }
    return outcome;
  }

  private RunResult result(GenerationEnd end, SolverHistory solvers) {
    View view = setup.store().view();
    List<GraphChange> changes = new ArrayList<>(view.changes());
    membership.pending().forEach(change -> changes.add(change.at(end.round())));
    return new RunResult(
        end.status(),
        end.answer() == null ? end.explanation() : explain(end, view),
        planner.settings(),
        membership.topology().facts(),
        membership.topology().root(),
        planner.layout(),
        end.round(),
        exchanges(end.round()),
        solvers,
        end.answer(),
        membership.members().stream().map(agent -> agent.activity).toList(),
        timeline.timing(),
        setup.settings().graph().names(),
        membership.coverage(),
        changes,
        Notes.union(List.of(Notes.warningsIn(setup.notes()), planner.warnings())),
        setup.saddlePoint());
  }

  /** Without a verdict, nothing shows whether x has caught up with the last change. */
  private String explain(GenerationEnd end, View view) {
    boolean untested = end.status() == Status.COMPLETED || end.status().isLimit();
    String since =
        untested && view.round() > 0
            ? "The method began again when the graph changed, and has had only "
                + Text.count(end.round() - view.round(), "round")
                + " since."
            : "";
    return Stream.of(end.explanation(), membership.coverage(), since)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(" "));
  }

  private SolverHistory solvers(@Nullable RoundTracker rounds, long round) {
    return SolverHistory.of(
        rounds == null ? List.of() : rounds.attempts(), setup.settings().method(), round);
  }

  private long exchanges(long round) {
    return setup.store().view().exchanges(round);
  }
}
