package io.saddlemesh.cli.run;

import io.saddlemesh.cli.config.section.SolutionFile;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.PartyNames;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.result.CoefficientsFile;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.StudyFiles;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.coordinator.trace.TraceFile;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.report.Report;
import io.saddlemesh.storage.Checkpoints;
import io.saddlemesh.storage.DiskFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A run's folder, held against other runs, with the rules for what may happen to its content. */
public final class OutputFolder implements AutoCloseable {
  /** What to do with an earlier run. */
  public enum Policy {
    /** Go on with a run that crashed, and refuse a folder with a result. */
    KEEP,
    /** Go on with any run that can. */
    RESUME,
    /** Start afresh. */
    OVERWRITE
  }

  private static final String STATE = "state";
  private static final String LOCK = "lock";

  private final DiskFolder out;
  private final DiskFolder state;
  private final FileChannel lock;

  /** The status of the result that the folder held when it was locked. */
  private final Optional<String> status;

  /** Makes and locks the folder. */
  public OutputFolder(Path path, boolean durable) {
    out = new DiskFolder(path, durable);
    state = new DiskFolder(path.resolve(STATE), durable);
    out.requireWritable();
    state.requireWritable();
    lock = lock(state.path().resolve(LOCK));
    status = readStatus(path.resolve(ResultFile.NAME));
  }

  /**
   * Chooses among results/NAME, results/NAME-2 and so on: the last if it holds a run to go on with,
   * and otherwise the next.
   */
  public static Path choose(Path problem, Policy policy) {
    String name = problem.getFileName().toString().replaceFirst("(?<=.)\\.[^.]*$", "");
    return choose(
        name, last -> policy == Policy.KEEP && Files.exists(last.resolve(ResultFile.NAME)));
  }

  /** The last of results/NAME, results/NAME-2 and so on, or the next if the last is to be kept. */
  public static Path choose(String name, Predicate<Path> isKept) {
    Path last = Path.of("results", name);
    Path next = last;
    for (int number = 2; Files.exists(next); number++) {
      last = next;
      next = Path.of("results", name + "-" + number);
    }
    return isKept.test(last) ? next : last;
  }

  public Path path() {
    return out.path();
  }

  /** Where an agent of a run on this machine keeps its checkpoints. */
  public DiskFolder stateOf(String agent) {
    return new DiskFolder(state.path().resolve("agents").resolve(PartyNames.label(agent)), false);
  }

  /** Where it keeps the solution of its programme. */
  public SolutionFile solutionOf(String agent) {
    return SolutionFile.of(path(), agent, false);
  }

  public RunStore store(RunSettings settings) {
    return new RunStore(out, state, settings);
  }

  /** Whether the earlier run in this folder crashed, failed or was interrupted. */
  public boolean isUnfinished() {
    return status
        .map(word -> word.equals(Status.FAILED.label()) || word.equals(Status.INTERRUPTED.label()))
        .orElse(true);
  }

  /** Readies the store for a run under the policy, or refuses before anything is changed. */
  public void prepare(RunStore store, RunSettings settings, Policy policy, Consumer<String> notes) {
    if (policy == Policy.OVERWRITE) {
      store.clear();
      StudyFiles.delete(out);
      List.of(ResultFile.NAME, TraceFile.NAME, Report.NAME, CoefficientsFile.NAME)
          .forEach(out::delete);
      SolutionFile.deleteAll(path());
      deleteAgents(true);
    } else if (store.isClosing()) {
      notes.accept("the run in " + path() + " has ended; telling its agents");
    } else if (status.isPresent() && policy == Policy.KEEP) {
      throw refusal(
          "already holds a result (" + status.get() + ")",
          store.holdsRun() ? "--resume to go on with it, " : "");
    } else if (store.holdsRun() && store.newestRound() == 0 && isUnfinished()) {
      store.startOver();
      deleteAgents(true);
    } else if (store.holdsRun()) {
      requireResumable(store, settings);
    } else if (!isUnfinished()) {
      throw refusal("holds a result (" + status.orElseThrow() + ") with nothing to resume", "");
    } else if (status.isEmpty() && Files.exists(path().resolve(Report.NAME))) {
      throw refusal("already holds a " + Report.NAME, "");
    } else if (Files.exists(path().resolve(TraceFile.NAME))) {
      String aside = "trace-" + System.currentTimeMillis() + ".csv";
      out.rename(TraceFile.NAME, aside);
      notes.accept(
          "no checkpoint is left, so the run starts from round 0; the old trace is " + aside);
    }
  }

  /** The error for a folder that cannot be used as it is. */
  public BadInputException refusal(String cause, String moreAdvice) {
    return new BadInputException(
        path()
            + " "
            + cause
            + "; use "
            + moreAdvice
            + "--overwrite to replace it, or another --out");
  }

  /** Releases the folder, and leaves no empty state behind. */
  @Override
  public void close() {
    deleteAgents(false);
    if (state.list().equals(List.of(LOCK))) {
      state.delete(LOCK);
      state.path().toFile().delete();
    }
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void requireResumable(RunStore store, RunSettings settings) {
    if (!store.hasSameSettings()) {
      throw refusal(
          "holds checkpoints of another problem: the graph, method, links, seed, oracle, tolerance, trace or another setting differs",
          "");
    }
    if (store.newestRound() > settings.stop().maxRounds()) {
      throw refusal(
          "holds a run that is at round " + store.newestRound() + ", beyond the round limit",
          "a higher limit, ");
    }
  }

  private void deleteAgents(boolean withCheckpoints) {
    DiskFolder agents = new DiskFolder(state.path().resolve("agents"), false);
    for (String name : agents.list()) {
      Path folder = agents.path().resolve(name);
      if (withCheckpoints) {
        new Checkpoints(new DiskFolder(folder, false)).clearAll();
      }
      folder.toFile().delete();
    }
    agents.path().toFile().delete();
  }

  private static Optional<String> readStatus(Path result) {
    if (!Files.exists(result)) {
      return Optional.empty();
    }
    try {
      String status = ResultFile.header(result).status();
      return Optional.of(status.isEmpty() ? "unreadable" : status);
    } catch (BadInputException e) {
      // Whatever the file is, it is somebody's, and must not be overwritten unasked.
      return Optional.of("unreadable");
    }
  }

  private FileChannel lock(Path file) {
    try {
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock(channel)) {
        channel.close();
        throw new BadInputException(path() + " is in use by another run; choose another --out");
      }
      return channel;
    } catch (IOException e) {
      throw new RunFailedException("cannot write " + file + ": " + DiskFolder.cause(e), e);
    }
  }

  private static boolean tryLock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      return true; // Some network file systems have no locks.
    }
  }
}
