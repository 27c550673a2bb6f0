package io.saddlemesh.coordinator.clock.members;

import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.Ticks;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Times each outage of an agent or a link, and drops it from the run if the settings say so. */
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
  private Map<AgentRecord, Long> ticksAway = Map.of();
  private Map<List<String>, Long> ticksDown = Map.of();

  public OutageTimers(RunSettings settings, AgentRegistry registry, Membership membership) {
    this.settings = settings;
    this.registry = registry;
    this.membership = membership;
    patience = Ticks.in(settings.patience());
  }

  /** How long a stall may last. One outage can follow another, and each has its own patience. */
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
   * Counts a tick, and says whether to drop something now.
   *
   * @param stalled whether the run would otherwise fail, so that any outage is long enough
   */
  public boolean tick(boolean stalled) {
    if (settings.dropsAbsent()) {
      ticksAway = counted(ticksAway, membership.members().stream().filter(AgentRecord::isMissing));
    }
    if (settings.dropsDeadLinks()) {
      ticksDown = counted(ticksDown, membership.members().stream().flatMap(this::linksDown));
    }
    return Math.max(longest(ticksAway), longest(ticksDown)) > (stalled ? 0 : patience);
  }

  /**
   * Drops the longest outage, or says why the run cannot go on. Outages with one cause are noticed
   * at different times, so all missing agents go together, as do links that are down half as long.
   */
  public Optional<String> drop() {
    Map<List<String>, Long> links = ticksDown;
    long longest = longest(links);
    ticksDown = Map.of();
    return longest(ticksAway) >= longest
        ? membership.dropAgents(List.copyOf(ticksAway.keySet()))
        : membership.dropLinks(
            links.entrySet().stream()
                .filter(link -> 2 * link.getValue() >= longest)
                .map(Map.Entry::getKey)
                .toList());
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

  private static <T> Map<T, Long> counted(Map<T, Long> before, Stream<T> lasting) {
    Map<T, Long> after = new LinkedHashMap<>();
    lasting.forEach(outage -> after.put(outage, before.getOrDefault(outage, 0L) + 1));
    return after;
  }

  private static long longest(Map<?, Long> outages) {
    return outages.values().stream().max(Long::compare).orElse(0L);
  }
}
