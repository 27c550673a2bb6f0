package io.saddlemesh.coordinator.clock;

import io.saddlemesh.protocol.ToAgent;

/** Tells every agent that the run is over, and waits a little for those that are restarting. */
final class Farewell {
  private static final int WAIT_AFTER_AN_END = 100;
  private static final int WAIT_AFTER_A_STOP = 10;

  private final Roster roster;
  private final Outcome outcome;
  private final ToAgent message;
  private int staying;
  private int ticks;

  Farewell(Roster roster, Outcome outcome) {
    this.roster = roster;
    this.outcome = outcome;
    message =
        outcome.refused()
            ? new ToAgent.Refusal(outcome.explanation())
            : new ToAgent.Close(outcome.status(), outcome.explanation());
    for (Member member : roster.members()) {
      member.left = outcome.status().isCutShort() && member.link == null;
      staying += member.left ? 0 : 1;
      greet(member);
    }
  }

  Outcome outcome() {
    return outcome;
  }

  void greet(Member member) {
    member.send(message);
  }

  void onLeft(Member member) {
    staying -= member.left ? 0 : 1;
    member.left = true;
  }

  void tick() {
    ticks++;
  }

  boolean isOver() {
    return outcome.status().isCutShort()
        ? staying == 0 || roster.isEmpty() || ticks > WAIT_AFTER_A_STOP
        : staying == 0 || ticks > WAIT_AFTER_AN_END;
  }
}
