package io.saddlemesh.coordinator.clock;

import io.saddlemesh.coordinator.clock.members.AgentRecord;
import io.saddlemesh.coordinator.clock.members.AgentRegistry;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.result.Caveats;
import io.saddlemesh.protocol.result.Status;

/** Tells every agent that the run is over, and waits a little for those that are restarting. */
final class ShutdownHandshake {
  private static final int TICKS_AFTER_AN_END = 100;
  private static final int TICKS_AFTER_A_STOP = 10;

  private final AgentRegistry registry;
  private final RunOutcome outcome;
  private final ToAgent message;
  private final ToAgent leftOut;
  private int unacknowledged;
  private int ticks;

  ShutdownHandshake(AgentRegistry registry, long run, RunOutcome outcome) {
    this(
        registry,
        run,
        outcome,
        outcome.result() == null ? Caveats.NONE : outcome.result().caveats());
  }

  ShutdownHandshake(AgentRegistry registry, long run, RunOutcome outcome, Caveats caveats) {
    this.registry = registry;
    this.outcome = outcome;
    message =
        outcome.refused()
            ? new ToAgent.Refusal(outcome.explanation())
            : new ToAgent.Close(run, outcome.status(), outcome.explanation(), caveats);
    leftOut =
        new ToAgent.Close(run, Status.FAILED, "the run has ended without this agent", Caveats.NONE);
    for (AgentRecord agent : registry.agents()) {
      agent.acknowledgedClose =
          (outcome.status().isCutShort() || agent.absent) && agent.link == null;
      unacknowledged += agent.acknowledgedClose ? 0 : 1;
      sendClose(agent);
    }
  }

  RunOutcome outcome() {
    return outcome;
  }

  void sendClose(AgentRecord agent) {
    agent.send(agent.absent && !outcome.status().isCutShort() ? leftOut : message);
  }

  void onAcknowledged(AgentRecord agent) {
    unacknowledged -= agent.acknowledgedClose ? 0 : 1;
    agent.acknowledgedClose = true;
  }

  void tick() {
    ticks++;
  }

  boolean isOver() {
    return outcome.status().isCutShort()
        ? unacknowledged == 0 || registry.isEmpty() || ticks > TICKS_AFTER_A_STOP
        : unacknowledged == 0 || ticks > TICKS_AFTER_AN_END;
  }
}
