package io.saddlemesh.coordinator.clock.members;

import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.protocol.StartFault;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/** Notices when a run stalls, and says whom it waits for. */
public final class StallDetector {
  private static final int TICKS_BEFORE_REPORTING = 10;

  private final Membership membership;
  private long ticksStalled;
  private long ticksAtFault;
  private long round = -1;

  public StallDetector(Membership membership) {
    this.membership = membership;
  }

  /** Counts a tick, given the round that all have reached, and says whether the run is moving. */
  public boolean tick(long reached) {
    if (reached != round) {
      round = reached;
      reset();
      return true;
    }
    ticksStalled++;
    // An agent that is computing, or whose bytes are moving, is waited for however long it takes.
    boolean busy =
        ticksStalled > TICKS_BEFORE_REPORTING
            && (worstState() == Progress.State.COMPUTING || !transferring().isEmpty());
    ticksAtFault = busy ? 0 : ticksAtFault + 1;
    return busy;
  }

  /** Starts the time limit again, while an outage has a timer of its own. */
  public void extend() {
    ticksAtFault = 0;
  }

  public void reset() {
    ticksStalled = 0;
    ticksAtFault = 0;
  }

  public boolean hasTimedOut(ToLongFunction<Progress.State> longestTicks) {
    return ticksAtFault > 0 && ticksAtFault > longestTicks.applyAsLong(worstState());
  }

  /** Whom the run waits for; empty while it moves. */
  public String waiting() {
    boolean known =
        ticksStalled > TICKS_BEFORE_REPORTING
            && (worstState() != Progress.State.RUNNING || !transferring().isEmpty());
    return known ? blockers() : "";
  }

  /** Names the agents in the worst state, since the others merely wait for them. */
  public String blockers() {
    Map<StartFault, List<String>> explained = new EnumMap<>(StartFault.class);
    List<AgentRecord> found = new ArrayList<>();
    Progress.State state = worstState();
    for (AgentRecord agent : membership.members()) {
      if (agent.startFault != null) {
        explained.computeIfAbsent(agent.startFault, fault -> new ArrayList<>()).add(agent.name);
      } else if (agent.state() == state) {
        found.add(agent);
      }
    }
    List<String> parts = new ArrayList<>();
    explained.forEach(
        (fault, names) -> parts.add(Text.list(names, 4) + " (" + fault.description() + ")"));
    if (!found.isEmpty()) {
      parts.add(describe(state, found));
    }
    return String.join(" and ", parts);
  }

  private String describe(Progress.State state, List<AgentRecord> found) {
    String names = Text.list(found.stream().map(agent -> agent.name).toList(), 4);
    return switch (state) {
      case NEVER_REGISTERED -> names + " (never registered)";
      case DISCONNECTED -> names + " (link down: exited or cut off)";
      case FROZEN -> names + " (frozen or cut off: nothing heard)";
      case LINK_DOWN -> linkDown(found);
      case COMPUTING -> names + " (still computing)";
      case RUNNING, FINISHED, ABSENT -> straggler();
    };
  }

  /** Shows the link of the agent that has lost most, as the leading end knows the cause best. */
  private static String linkDown(List<AgentRecord> found) {
    AgentRecord worst =
        Collections.max(found, Comparator.comparingInt(each -> each.activity.linksDown().size()));
    String other = worst.activity.linksDown().keySet().iterator().next();
    String cause = worst.activity.linksDown().get(other);
    for (AgentRecord agent : found) {
      if (agent.name.equals(other)
          && worst.listens()
          && (agent.index < worst.index || !agent.listens())) {
        cause = agent.activity.linksDown().getOrDefault(worst.name, String.valueOf(cause));
      }
    }
    return worst.name + " (link down to " + other + ": " + cause + ")";
  }

  /** The agents with a long message on its way, unless another agent is missing anyway. */
  private List<String> transferring() {
    return worstState().compareTo(Progress.State.COMPUTING) < 0
        ? List.of()
        : membership.members().stream()
            .filter(AgentRecord::isTransferring)
            .map(agent -> agent.name)
            .toList();
  }

  private String straggler() {
    List<String> slow = transferring();
    if (!slow.isEmpty()) {
      return Text.list(slow, 4) + " (slow link: a message is on its way)";
    }
    AgentRecord last =
        Collections.min(membership.members(), Comparator.comparingLong(agent -> agent.round));
    return last.name + " (no progress)";
  }

  private Progress.State worstState() {
    Progress.State worst = Progress.State.RUNNING;
    for (AgentRecord agent : membership.members()) {
      Progress.State state = agent.state();
      worst = state.compareTo(worst) < 0 ? state : worst;
    }
    return worst;
  }
}
