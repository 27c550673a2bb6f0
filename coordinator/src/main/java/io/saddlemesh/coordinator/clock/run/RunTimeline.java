package io.saddlemesh.coordinator.clock.run;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.common.Stateful;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.result.RunResult;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** The times of a run, carried from one start of the coordinator to the next. */
public final class RunTimeline implements Stateful {
  /** Moments lie this factor apart in time, so that there are few however long the run. */
  private static final double SPACING = 1.05;

  private final LongSupplier nanos;
  private final long began;
  private final List<RunResult.Moment> moments = new ArrayList<>();
  private final List<Progress.Recovery> recoveries = new ArrayList<>();
  private double earlierSeconds;
  private double roundSeconds;
  private RunResult.Moment latest = new RunResult.Moment(0, 0);

  public RunTimeline(LongSupplier nanos) {
    this.nanos = nanos;
    began = nanos.getAsLong();
  }

  public double seconds() {
    return earlierSeconds + (nanos.getAsLong() - began) / 1e9;
  }

  /** The latest round that all agents are known to have reached. */
  public long round() {
    return latest.round();
  }

  public List<Progress.Recovery> recoveries() {
    return List.copyOf(recoveries);
  }

  public void recovered(long to, String cause) {
    recoveries.add(new Progress.Recovery(seconds(), round(), to, cause));
  }

  public void started(long round) {
    moments.removeIf(moment -> moment.round() >= round);
    latest = new RunResult.Moment(round, seconds());
    moments.add(latest);
  }

  public void reached(long round) {
    if (round > latest.round()) {
      RunResult.Moment now = new RunResult.Moment(round, seconds());
      roundSeconds += now.seconds() - latest.seconds();
      latest = now;
      if (now.seconds() > SPACING * moments.get(moments.size() - 1).seconds()) {
        moments.add(now);
      }
    }
  }

  public RunResult.Timing timing() {
    List<RunResult.Moment> all = new ArrayList<>(moments);
    if (all.isEmpty() || all.get(all.size() - 1).round() < latest.round()) {
      all.add(latest);
    }
    return new RunResult.Timing(seconds(), roundSeconds, all, recoveries());
  }

  @Override
  public void save(StateWriter out) {
    out.putDouble(seconds());
    out.putDouble(roundSeconds);
    out.putLong(latest.round());
    out.putInt(moments.size());
    for (RunResult.Moment moment : moments) {
      out.putLong(moment.round());
      out.putDouble(moment.seconds());
    }
    out.putInt(recoveries.size());
    for (Progress.Recovery recovery : recoveries) {
      out.putDouble(recovery.seconds());
      out.putLong(recovery.from());
      out.putLong(recovery.to());
      out.putString(recovery.cause());
    }
  }

  @Override
  public void restore(StateReader in) {
    earlierSeconds = in.getDouble();
    roundSeconds = in.getDouble();
    latest = new RunResult.Moment(in.getLong(), earlierSeconds);
    for (int left = in.getInt(); left > 0; left--) {
      moments.add(new RunResult.Moment(in.getLong(), in.getDouble()));
    }
    for (int left = in.getInt(); left > 0; left--) {
      recoveries.add(
          new Progress.Recovery(in.getDouble(), in.getLong(), in.getLong(), in.getString()));
    }
  }
}
