package io.saddlemesh.agent.node.link;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.protocol.result.Activity;
import java.util.Map;

/** Counts what an agent sends, and how it spends its time while it has rounds to run. */
public final class ActivityMeter implements Stateful {
  private final boolean timesWithheld;
  private long bytesSent;
  private long nanosComputing;
  private long nanosRunning;

  /** The time that an agent computes follows its number of rows, so a masked run withholds it. */
  public ActivityMeter(boolean timesWithheld) {
    this.timesWithheld = timesWithheld;
  }

  void sent(long bytes) {
    bytesSent += bytes;
  }

  public void computed(long nanos) {
    nanosComputing += nanos;
  }

  public void ran(long nanos) {
    nanosRunning += nanos;
  }

  public Activity activity(boolean computing, boolean receiving, Map<String, String> linksDown) {
    if (timesWithheld) {
      return new Activity(computing, receiving, linksDown, bytesSent, 0, 0);
    }
    long waiting = Math.max(0, nanosRunning - nanosComputing);
    return new Activity(
        computing, receiving, linksDown, bytesSent, nanosComputing / 1e9, waiting / 1e9);
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(bytesSent);
    out.putLong(nanosComputing);
    out.putLong(nanosRunning);
  }

  @Override
  public void restore(StateReader in) {
    bytesSent = in.getLong();
    nanosComputing = in.getLong();
    nanosRunning = in.getLong();
  }
}
