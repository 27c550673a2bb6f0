package io.saddlemesh.coordinator.clock.run;

import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.result.RunResult;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** The times of a run, carried from one start of the coordinator to the next. */
public final class RunTimeline {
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

  /** The timeline as a checkpoint holds it. */
  record Saved(
      double seconds,
      double roundSeconds,
      long round,
      List<RunResult.Moment> moments,
      List<Progress.Recovery> recoveries) {}

  Saved saved() {
    return new Saved(seconds(), roundSeconds, round(), List.copyOf(moments), recoveries());
  }

  void restore(Saved saved) {
    earlierSeconds = saved.seconds();
    roundSeconds = saved.roundSeconds();
    latest = new RunResult.Moment(saved.round(), earlierSeconds);
    moments.addAll(saved.moments());
    recoveries.addAll(saved.recoveries());
  }
}
