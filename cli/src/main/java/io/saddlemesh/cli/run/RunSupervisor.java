package io.saddlemesh.cli.run;

import io.saddlemesh.cli.config.ScheduleAdvice;
import io.saddlemesh.cli.config.section.SolutionFile;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.clock.run.RunHandle;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.result.CoefficientsFile;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.coordinator.trace.TraceFile;
import io.saddlemesh.report.Dashboard;
import io.saddlemesh.report.Report;
import io.saddlemesh.transport.Address;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Supervises a run, from its first line on the terminal to its report and summary. */
public final class RunSupervisor {
  private final PrintWriter out;
  private final PrintWriter err;
  private final RunSettings settings;
  private final OutputFolder folder;
  private final ProgressDisplay display;

  public RunSupervisor(
      PrintWriter out, PrintWriter err, RunSettings settings, OutputFolder folder) {
    this.out = out;
    this.err = err;
    this.settings = settings;
    this.folder = folder;
    display = new ProgressDisplay(err);
  }

  public RunObserver observer() {
    return display;
  }

  /**
   * Starts a run and waits for its end.
   *
   * @param dashboard where to serve the live page; null for nowhere
   * @param resumeAdvice how to go on with a run that was cut short
   */
  public RunOutcome run(Supplier<RunHandle> start, @Nullable String dashboard, String resumeAdvice)
      throws InterruptedException {
    RunOutcome outcome;
    try (Dashboard page = dashboard == null ? null : serve(Address.parse(dashboard))) {
      ScheduleAdvice.of(settings).ifPresent(display::note);
      if (page != null) {
        display.note("dashboard: " + page.url());
      }
      CompletableFuture<RunHandle> started = new CompletableFuture<>();
      ShutdownHook.onSignal(() -> started.join().interrupt());
      try {
        started.complete(start.get());
      } finally {
        started.cancel(false);
      }
      outcome = display.follow(started.join(), settings);
      new ResultSummary(out, err).print(outcome);
      if (outcome.result() != null || !outcome.status().isCutShort()) {
        report(outcome);
      }
    }
    boolean begun = outcome.result() == null || outcome.result().rounds() > 0;
    if (outcome.status().isCutShort() && !outcome.refused() && begun) {
      err.println(resumeAdvice);
    }
    return outcome;
  }

  private Dashboard serve(Address address) {
    String token = System.getenv("SADDLEMESH_DASHBOARD_TOKEN");
    return Dashboard.start(address, token, folder.path(), settings, display::latest);
  }

  private void report(RunOutcome outcome) {
    Report.write(folder.path());
    List<String> files =
        new ArrayList<>(
            List.of(
                ResultFile.NAME,
                CoefficientsFile.NAME,
                TraceFile.NAME,
                Report.NAME,
                SolutionFile.FOLDER + "/"));
    if (outcome.result() != null) {
      outcome.result().analyses().forEach(analysis -> files.add(analysis.name() + "/"));
    }
    files.removeIf(name -> !Files.exists(folder.path().resolve(name)));
    out.println();
    out.println(Text.printable("written to " + folder.path() + ": " + String.join(", ", files)));
  }
}
