package io.saddlemesh.coordinator.clock;

import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.Place;
import io.saddlemesh.protocol.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts the state of a run together, as progress while it lasts and as a result at its end. */
record RunReporter(
    RunSetup setup,
    RunPlanner planner,
    Place.GraphStats graph,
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
        waiting,
        agents.stream().map(agent -> agent.progress(finished)).toList(),
        timeline.recoveries());
  }

  /** Writes the result. A failure to do so becomes the outcome. */
  RunOutcome publish(GenerationEnd end, @Nullable RoundTracker rounds) {
    RunResult result = result(end);
    RunOutcome outcome = new RunOutcome(end.status(), false, end.explanation(), result);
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

  private RunResult result(GenerationEnd end) {
    return new RunResult(
        end.status(),
        end.explanation(),
        planner.settings(),
        graph,
        planner.layout(),
        end.round(),
        exchanges(end.round()),
        end.answer(),
        agents.stream().map(agent -> agent.activity).toList(),
        timeline.timing());
  }

  /** A masked round goes up the spanning tree and down again. */
  private long exchanges(long round) {
    RunSettings settings = planner.settings();
    return round
        * (settings.isMasked()
            ? 2L * graph.height()
            : settings.method().traits().phases().applyAsInt(graph.diameter()));
  }
}
