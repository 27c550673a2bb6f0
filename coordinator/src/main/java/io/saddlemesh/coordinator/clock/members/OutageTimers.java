package io.saddlemesh.coordinator.clock.members;

import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.Ticks;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Times each outage of an agent or a link, and drops it from the run if the settings say so. Each
 * outage has the whole patience, unless it keeps recurring while the run stands still.
 */
public final class OutageTimers {
  /**
   * The ticks after which a silent link is reported: 50 until its ends give it up, 10 until they
   * call that an outage, and a heartbeat or two.
   */
  private static final int TICKS_TO_NOTICE = 70;

  private final RunSettings settings;
  private final AgentRegistry registry;
  private final Membership membership;
  private final long patience;
  private final Timers<AgentRecord> agents = new Timers<>();
  private final Timers<List<String>> links = new Timers<>();

  public OutageTimers(RunSettings settings, AgentRegistry registry, Membership membership) {
    this.settings = settings;
    this.registry = registry;
    this.membership = membership;
    patience = Ticks.in(settings.patience());
  }

  /** How long a stall may last while no outage is being timed. */
  public long longestStall(Progress.State worst) {
    boolean droppable =
        switch (worst) {
          case NEVER_REGISTERED, DISCONNECTED, FROZEN -> settings.dropsAbsent();
          case LINK_DOWN -> settings.dropsDeadLinks();
          default -> settings.dropsAbsent() || settings.dropsDeadLinks();
        };
    return droppable ? 2 * patience + TICKS_TO_NOTICE : patience;
  }

  /**
   * Counts a tick, and says whether an outage is being timed.
   *
   * @param moving whether the run has advanced, or waits for a computation or a long message
   */
  public boolean tick(boolean moving) {
    if (settings.dropsAbsent()) {
      agents.tick(membership.members().stream().filter(AgentRecord::isMissing), moving);
    }
    if (settings.dropsDeadLinks()) {
      links.tick(membership.members().stream().flatMap(this::linksDown), moving);
    }
    return !agents.current.isEmpty() || !links.current.isEmpty();
  }

  /**
   * Whether it is time to drop something. Outages with one cause are noticed at different times,
   * and no round can run during any of them, so the last of a kind is waited for.
   */
  public boolean isDue() {
    return agents.haveAllExpired() || links.haveAllExpired();
  }

  /** Drops the agents or else the links whose patience is over, or says why the run cannot. */
  public Optional<String> drop() {
    return agents.haveAllExpired()
        ? membership.dropAgents(agents.take())
        : membership.dropLinks(links.take());
  }

  /** An agent that is missing, setting up or waiting for its plan answers no call. */
  private Stream<List<String>> linksDown(AgentRecord agent) {
    return agent.activity.linksDown().keySet().stream()
        .flatMap(name -> registry.find(name).stream())
        .filter(
            other ->
                !other.absent && other.index != agent.index && isReady(agent) && isReady(other))
        .map(
            other ->
                agent.index < other.index
                    ? List.of(agent.name, other.name)
                    : List.of(other.name, agent.name));
  }

  private static boolean isReady(AgentRecord agent) {
    return !agent.isMissing()
        && agent.state() != Progress.State.COMPUTING
        && !agent.isTransferring();
  }

  /** The outages of one agent or link since the run last moved. */
  private static final class Timer {
    int outages;
    long ticksOfLatest;
    long ticksOfAll;
    long lastTick = -1;

    void count(long tick) {
      if (lastTick != tick - 1) {
        outages++;
        ticksOfLatest = 0;
      }
      lastTick = tick;
      ticksOfLatest++;
      ticksOfAll++;
    }

    long ticks() {
      return outages < RestartLoops.MOST_ATTEMPTS ? ticksOfLatest : ticksOfAll;
    }
  }

  private final class Timers<T> {
    private final Map<T, Timer> timers = new HashMap<>();
    private List<T> current = List.of();
    private long tick;

    void tick(Stream<T> lasting, boolean moving) {
      tick++;
      current = lasting.distinct().toList();
      current.forEach(each -> timers.computeIfAbsent(each, key -> new Timer()).count(tick));
      timers.values().removeIf(timer -> moving && timer.lastTick != tick);
    }

    boolean haveAllExpired() {
      return !current.isEmpty()
          && timers.values().stream()
              .allMatch(timer -> timer.lastTick != tick || timer.ticks() > patience);
    }

    List<T> take() {
      timers.clear();
      return current;
    }
  }
}
