package io.saddlemesh.report;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.settings.RunSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the open page asks for again and again. Nothing is read while nobody asks. Thread-safe. */
final class LiveRun {
  /** A page opened late catches up with a long trace in steps of this size. */
  private static final long MOST_BYTES_A_REQUEST = 32 << 20;

  private static final Duration WATCHED_WITHIN = Duration.ofSeconds(3);
  private static final Duration FINAL_POLL_TIMEOUT = Duration.ofMillis(1_500);

  /** Tells a page when its address has come to serve another run. */
  private final String id = Long.toString(System.nanoTime());

  private final Path folder;
  private final RunSettings settings;
  private final Supplier<Progress> progress;
  private final RunMetadata metadata;
  private final TraceReader trace;

  /** When each page that has not yet seen the end last asked. Guarded by this. */
  private final Map<String, Long> viewers = new HashMap<>();

  private volatile boolean over;

  LiveRun(Path folder, RunSettings settings, Supplier<Progress> progress) {
    this.folder = folder;
    this.settings = settings;
    this.progress = progress;
    metadata = RunMetadata.of(settings);
    trace = new TraceReader(folder, metadata, TraceReader.BUDGET);
  }

  /** The data in the page itself: what never changes. */
  Object pageData() {
    Map<String, @Nullable Object> run = Json.object("label", Report.labels(List.of(folder)).get(0));
    run.putAll(metadata.facts());
    return Json.object("id", id, "live", run);
  }

  /** The status and the curves with one variable's x and v; at the very end, the result too. */
  Map<String, @Nullable Object> update(String viewer, int variable) {
    asked(viewer);
    boolean last = over;
    Progress now = progress.get();
    PlotData curves = trace.read(MOST_BYTES_A_REQUEST);
    return Json.object(
        "id",
        id,
        "progress",
        StatusJson.of(now, settings),
        "trace",
        last ? curves.toJson(0, Integer.MAX_VALUE) : curves.toJson(variable, variable + 1),
        "last",
        last,
        "result",
        last ? result(now) : null);
  }

  private synchronized void asked(String viewer) {
    forgetIdleViewers();
    viewers.put(viewer, System.nanoTime());
  }

  private synchronized void forgetIdleViewers() {
    viewers.values().removeIf(asked -> System.nanoTime() - asked > WATCHED_WITHIN.toNanos());
  }

  /** Notes that an update has been sent in full. */
  synchronized void sent(String viewer, Map<String, @Nullable Object> update) {
    if (Objects.equals(update.get("last"), true)) {
      viewers.remove(viewer);
      notifyAll();
    }
  }

  /** Gives every page that is watching a moment to fetch the end. Returns at once if none is. */
  synchronized void end() throws InterruptedException {
    long deadline = System.nanoTime() + (over ? 0 : FINAL_POLL_TIMEOUT.toNanos());
    over = true;
    forgetIdleViewers();
    while (!viewers.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  /** Null unless the folder has the result of this run, and not of an earlier one. */
  private @Nullable Object result(Progress now) {
    try {
      Map<String, @Nullable Object> facts = RunMetadata.read(folder).facts();
      return StatusJson.status(now).equals(facts.get("status")) ? facts : null;
    } catch (BadInputException unwritten) {
      return null;
    }
  }
}
