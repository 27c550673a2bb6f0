package io.saddlemesh.coordinator.clock.members;

import io.saddlemesh.protocol.Ticks;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Finds an agent that holds the run up by registering again and again, each time soon enough for no
 * outage to outlast the patience. It is judged only as it registers, so an agent that stays up is
 * waited for however long it computes.
 */
public final class RestartLoops {
  /** One or two outages in a row may be an operator's repairs. This many are one lasting fault. */
  static final int MOST_ATTEMPTS = 3;

  private record Restarts(int count, long firstTick) {}

  private final long patience;
  private final Map<AgentRecord, Restarts> restarts = new HashMap<>();
  private final Map<AgentRecord, Integer> returnsInVain = new HashMap<>();
  private long tick;
  private long start = -1;
  private long furthest = -1;

  public RestartLoops(Duration patience) {
    this.patience = Ticks.in(patience);
  }

  /** Counts a tick, given the round that all have reached. A repeated round is no progress. */
  public void tick(long reached) {
    tick++;
    if (reached > furthest) {
      furthest = reached;
      restarts.clear();
    }
  }

  /** Notes the round at which a generation begins. After a lost disk, earlier rounds count anew. */
  public void onStart(long round) {
    if (round != start) {
      start = round;
      furthest = round;
      restarts.clear();
    }
  }

  /** Counts a registration that breaks a generation off, and describes the loop if it is one. */
  public Optional<String> onRestart(AgentRecord agent) {
    Restarts before = restarts.getOrDefault(agent, new Restarts(0, tick));
    Restarts all = new Restarts(before.count() + 1, before.firstTick());
    restarts.put(agent, all);
    if (all.count() < MOST_ATTEMPTS || tick - all.firstTick() <= patience) {
      return Optional.empty();
    }
    returnsInVain.put(agent, MOST_ATTEMPTS);
    return Optional.of(
        "%s (restarted or reconnected %s times, with no new round)"
            .formatted(agent.name, all.count()));
  }

  /** Notes that an agent which was taken back is left out again before any round. */
  public void onReturnInVain(AgentRecord agent) {
    returnsInVain.merge(agent, 1, Integer::sum);
  }

  /** Why an absent agent is not taken back; empty if it may be. */
  public Optional<String> refusal(AgentRecord agent) {
    return returnsInVain.getOrDefault(agent, 0) < MOST_ATTEMPTS
        ? Optional.empty()
        : Optional.of(
            "it kept restarting or reconnecting with no new round, so the run goes on without it; mend the cause, and restart the coordinator to admit it again");
  }
}
