package io.saddlemesh.coordinator.clock;

import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.ToAgent;
import io.saddlemesh.protocol.layout.Layout;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The round clock. It keeps two grants open, so that the next has arrived before the last is used
 * up, and asks for checkpoints at their ends.
 */
final class RoundGrants {
  /** Where no window is set, a grant is sized to last between these times. */
  private static final long SHORT_NANOS = 100_000_000;

  private static final long LONG_NANOS = 400_000_000;
  private static final int AGENTS_PER_GRANT_SCALE = 2_500;

  /** Nothing is known yet of how long a round takes, and checkpoints come only between grants. */
  private static final long FIRST_SIZE = 1;

  private static final long LARGEST_SIZE = 1 << 20;

  private final int window;
  private final int grantScale;
  private final long checkpointNanos;
  private final Consumer<ToAgent.Grant> issue;
  private final Deque<ToAgent.Grant> open = new ArrayDeque<>();

  private long limit;
  private long size;
  private long granted;
  private long lastEndNanos;
  private boolean lastIssued;

  private long checkpointAsked;
  private long checkpointHeld;
  private long keepFrom;
  private long heldAtNanos;

  RoundGrants(
      RunSettings settings, Layout layout, long from, long now, Consumer<ToAgent.Grant> issue) {
    this.issue = issue;
    window = settings.window();
    grantScale = grantScale(settings);
    limit = settings.stop().maxRounds();
    checkpointNanos = settings.checkpointEvery().toNanos() * checkpointScale(settings, layout);
    size = window == 0 ? FIRST_SIZE : Math.max(1, window / 2);
    granted = from;
    checkpointAsked = from;
    checkpointHeld = from;
    lastEndNanos = now;
    heldAtNanos = now;
  }

  /**
   * By how much checkpoints are rarer where they take long to write: for thousands of agents, and
   * for a programme that shares thousands of variables, whose parties each save tens of megabytes.
   */
  private static long checkpointScale(RunSettings settings, Layout layout) {
    int shared = layout.program() == null ? 0 : layout.dimension();
    return Math.max(1, Math.max(settings.graph().names().size() / 100, shared / 1_000));
  }

  /** By how much grants are longer for thousands of agents, each of which reports on each one. */
  static int grantScale(RunSettings settings) {
    return Math.max(1, settings.graph().names().size() / AGENTS_PER_GRANT_SCALE);
  }

  long granted() {
    return granted;
  }

  /** Issues as many grants as the window has room for. */
  void refill(long now) {
    while (!lastIssued && open.size() < (window == 1 ? 1 : 2)) {
      granted += Math.min(size, limit - granted);
      lastIssued = granted == limit;
      boolean due = lastIssued || (isSaved() && now - heldAtNanos >= checkpointNanos);
      boolean checkpoint = checkpointNanos > 0 && due && granted > checkpointAsked;
      if (checkpoint) {
        checkpointAsked = granted;
      }
      ToAgent.Grant grant = new ToAgent.Grant(granted, checkpoint, lastIssued, keepFrom);
      open.add(grant);
      issue.accept(grant);
    }
  }

  /** Removes the oldest grant if all agents have used it up, and returns it. */
  ToAgent.@Nullable Grant poll(long reached, long now) {
    if (open.isEmpty() || open.element().round() > reached) {
      return null;
    }
    if (window == 0 && now - lastEndNanos < SHORT_NANOS * grantScale) {
      size = Math.min(2 * size, LARGEST_SIZE);
    } else if (window == 0 && now - lastEndNanos > LONG_NANOS * grantScale) {
      size = Math.max(size / 2, 1);
    }
    lastEndNanos = now;
    return open.remove();
  }

  /** Makes the round granted so far the last one. */
  void cutShort() {
    limit = granted;
  }

  /** Notes a checkpoint that all agents hold. The one before it is kept to fall back on. */
  void onHeld(long round, long now) {
    if (round > checkpointHeld) {
      keepFrom = checkpointHeld;
      checkpointHeld = round;
      heldAtNanos = now;
    }
  }

  /** Whether every checkpoint asked for is held by all. */
  boolean isSaved() {
    return checkpointHeld == checkpointAsked;
  }

  long keepFrom() {
    return keepFrom;
  }
}
