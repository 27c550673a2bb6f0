package io.saddlemesh.coordinator.clock.members;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.protocol.Link;
import io.saddlemesh.protocol.Silence;
import io.saddlemesh.protocol.StartFault;
import io.saddlemesh.protocol.Ticks;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.result.Activity;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the coordinator knows of one agent. */
public final class AgentRecord {
  private static final int FROZEN_AFTER = 4 * Ticks.HEARTBEAT;

  /**
   * For so long after an agent last said that it was computing, its silence is put down to a pause
   * of its garbage collector. With gigabytes of matrices, those last many seconds.
   */
  private static final long LONGEST_PAUSE = Ticks.in(Duration.ofSeconds(20));

  public final String name;

  /** Its position among the agents that take part. */
  public int index;

  /** Whether the run goes on without it. */
  public boolean absent;

  /** Whether it was left out for refusing the plan or failing to begin, and so is not invited. */
  public boolean declined;

  public @Nullable Link<ToAgent> link;
  public ToCoordinator.@Nullable Register registration;
  final Silence silence = new Silence();
  public boolean acknowledgedClose;

  /** Why it could not start, as last heard since it lost its link or the coordinator began. */
  @Nullable StartFault startFault;

  /** The latest round reported in the current generation; -1 before the first. */
  public long round = -1;

  public Activity activity = Activity.NONE;

  private long ticksSinceComputing = LONGEST_PAUSE;

  AgentRecord(String name, int index) {
    this.name = name;
    this.index = index;
  }

  void tick() {
    silence.tick();
    ticksSinceComputing++;
  }

  public void onReport(Activity reported) {
    activity = reported;
    silence.onProgress();
    if (reported.computing()) {
      ticksSinceComputing = 0;
    }
  }

  /** Whether a long message to or from the agent is on its way. */
  boolean isTransferring() {
    return link != null && (silence.isReceiving() || (activity.receiving() && !isSilent()));
  }

  public boolean isMissing() {
    return state().compareTo(Progress.State.FROZEN) <= 0;
  }

  /** Whether it has registered with a port for its neighbours. */
  boolean listens() {
    return registration != null && !registration.address().isEmpty();
  }

  private boolean isSilent() {
    return silence.ticks() > FROZEN_AFTER;
  }

  public ToCoordinator.Register registered() {
    return requireNonNull(registration);
  }

  public void send(ToAgent message) {
    if (link != null) {
      link.send(message);
    }
  }

  public Progress.Agent progress(boolean finished) {
    return new Progress.Agent(
        name,
        absent ? Progress.State.ABSENT : finished ? Progress.State.FINISHED : state(),
        Math.max(round, 0),
        absent ? List.of() : List.copyOf(activity.linksDown().keySet()),
        activity.bytesSent(),
        activity.secondsComputing(),
        activity.secondsWaiting());
  }

  Progress.State state() {
    if (registration == null) {
      return Progress.State.NEVER_REGISTERED;
    }
    if (link == null) {
      return Progress.State.DISCONNECTED;
    }
    if (isSilent()) {
      return ticksSinceComputing < LONGEST_PAUSE ? Progress.State.COMPUTING : Progress.State.FROZEN;
    }
    if (activity.computing()) {
      return Progress.State.COMPUTING;
    }
    return activity.linksDown().isEmpty() ? Progress.State.RUNNING : Progress.State.LINK_DOWN;
  }
}
