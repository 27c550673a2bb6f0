package io.saddlemesh.cli.run;

import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.clock.run.RunHandle;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.result.Progress;
import io.saddlemesh.coordinator.result.SolverHistory;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.SolverAttempt;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.RoundStatistics;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.DoubleStream;

/**
 * Shows a run on standard error: one live line on a terminal, and occasional plain lines in a pipe.
 * It prints from the thread that waits, so a blocked terminal never holds the rounds up.
 */
public final class ProgressDisplay implements RunObserver {
  private static final long REFRESH_MILLIS = 100;
  private static final double SECONDS_BETWEEN_LINES = 5;
  private static final String ERASE = "\r\033[K";

  private final PrintWriter err;
  private final boolean terminal = isTerminal();
  private final Queue<String> notes = new ConcurrentLinkedQueue<>();
  private volatile Progress latest =
      new Progress(null, 0, 0, 0, null, SolverHistory.UNKNOWN, "", List.of(), List.of(), List.of());
  private double nextLineSeconds = 1;
  private String waiting = "";
  private String lastNote = "";

  public ProgressDisplay(PrintWriter err) {
    this.err = err;
  }

  @Override
  public void note(String line) {
    notes.add(line);
  }

  @Override
  public void progress(Progress progress) {
    latest = progress;
  }

  public Progress latest() {
    return latest;
  }

  /** Shows the run until it is over. */
  public RunOutcome follow(RunHandle run, RunSettings settings) throws InterruptedException {
    while (true) {
      try {
        printNotes();
        printProgress(latest, settings);
        RunOutcome outcome = run.outcome().get(REFRESH_MILLIS, TimeUnit.MILLISECONDS);
        err.print(terminal ? ERASE : "");
        printNotes();
        return outcome;
      } catch (TimeoutException e) {
        // It is time to show more.
      } catch (ExecutionException e) {
        throw new RunFailedException(
            FailureMessages.describe(Objects.requireNonNullElse(e.getCause(), e)), e);
      }
    }
  }

  public void printNotes() {
    for (String note = notes.poll(); note != null; note = notes.poll()) {
      if (!note.equals(lastNote)) {
        err.println((terminal ? ERASE : "") + Text.printable(note));
      }
      lastNote = note;
    }
    err.flush();
  }

  private void printProgress(Progress progress, RunSettings settings) {
    if (terminal) {
      // Wrapping is off while the line is written, so that a narrow window cuts it short.
      err.print(ERASE + "\033[?7l" + line(progress, settings) + "\033[?7h");
      err.flush();
      return;
    }
    boolean news = !progress.waiting().isEmpty() && !progress.waiting().equals(waiting);
    if (progress.status() == null && (news || progress.seconds() >= nextLineSeconds)) {
      err.println(line(progress, settings));
      waiting = progress.waiting();
      nextLineSeconds =
          progress.seconds() + Math.max(SECONDS_BETWEEN_LINES, progress.seconds() / 10);
      lastNote = "";
    }
  }

  static String line(Progress progress, RunSettings settings) {
    StopRule stop = settings.stop();
    SolverAttempt solver = progress.solvers().chosenBy(settings.method()).orElse(null);
    StringBuilder line = new StringBuilder();
    if (solver == null || stop.isExact()) {
      line.append("round ").append(Text.grouped(progress.round()));
      line.append(stop.isExact() ? " of " + Text.grouped(stop.maxRounds()) : "").append(" | ");
    }
    if (solver != null) {
      line.append(SolverHistory.title(solver.solver())).append(" iteration ");
      line.append(Text.grouped(solver.iterations())).append(" | ");
    }
    line.append((long) progress.seconds()).append(" s");
    RoundStatistics statistics = progress.latest();
    if (!progress.waiting().isEmpty()) {
      line.append(" | waiting for ").append(progress.waiting());
    } else if (solver != null && hasValues(solver)) {
      // With both residuals and the gap, the objective would not fit in 80 columns.
      if (Double.isNaN(solver.primalResidual() + solver.dualResidual() + solver.gap())) {
        appendStatistic(line, "objective", solver.objective(), 7);
      }
      appendStatistic(line, "primal", solver.primalResidual(), 2);
      appendStatistic(line, "dual", solver.dualResidual(), 2);
      appendStatistic(line, "gap", solver.gap(), 2);
    } else if (statistics != null) {
      appendStatistic(line, "objective", statistics.objective(), 7);
      appendStatistic(line, "disagreement", statistics.disagreement(), 2);
      appendStatistic(line, "gap", statistics.gap(), 2);
    }
    return Text.printable(line.toString()).replace('\n', ' ');
  }

  private static boolean hasValues(SolverAttempt solver) {
    return DoubleStream.of(
            solver.objective(), solver.primalResidual(), solver.dualResidual(), solver.gap())
        .anyMatch(Double::isFinite);
  }

  private static void appendStatistic(StringBuilder line, String name, double value, int digits) {
    if (Double.isFinite(value)) {
      line.append(" | ").append(name).append(' ').append(Text.number(value, digits));
    }
  }

  @SuppressWarnings("SystemConsoleNull") // Only the guess for systems without /proc.
  private static boolean isTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
    } catch (IOException e) {
      return System.console() != null;
    }
  }
}
