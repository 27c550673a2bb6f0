package io.saddlemesh.cli;

import io.saddlemesh.cli.config.CoordinatorFile;
import io.saddlemesh.cli.run.HealthFile;
import io.saddlemesh.cli.run.OutputFolder;
import io.saddlemesh.cli.run.RunOptions;
import io.saddlemesh.cli.run.RunSupervisor;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.clock.run.RunHandle;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.grpc.GrpcCoordinator;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.transport.NetworkLoop;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the coordinator of agents that are started elsewhere. */
@Command(
    name = "coordinator",
    description = {
      "Coordinate agents that run elsewhere.",
      "An unfinished run in the folder is resumed, also under --overwrite."
    },
    sortOptions = false)
@SuppressWarnings("NullAway.Init")
public final class CoordinatorCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "COORDINATOR.yaml", description = "The coordinator's file.")
  private Path file;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results and checkpoints.")
  private Path out;

  @Mixin private RunOptions options;

  @Option(
      names = "--supervised",
      description =
          "Exit with 0 whenever the run has come to its own end, with an answer or without, so"
              + " that a supervisor does not start it again.")
  private boolean supervised;

  @Override
  public Integer call() throws InterruptedException {
    OutputFolder.Policy asked = options.policy();
    CoordinatorFile read = CoordinatorFile.read(file, System.getenv());
    RunSettings settings = read.settings();
    try (OutputFolder folder = new OutputFolder(out, true);
        NetworkLoop loop = new NetworkLoop()) {
      RunSupervisor supervision =
          new RunSupervisor(
              spec.commandLine().getOut(), spec.commandLine().getErr(), settings, folder);
      RunObserver observer = supervision.observer();
      read.notes().forEach(observer::note);
      Supplier<RunHandle> start =
          () -> {
            RunStore store = folder.store(settings);
            folder.prepare(store, settings, policy(asked, store, folder), observer::note);
            List<String> notes = new ArrayList<>(read.notes());
            read.endpoint().security().warnings().forEach(line -> notes.add(Notes.warning(line)));
            RunSetup setup = new RunSetup(settings, read.hashes(), store, observer, notes);
            GrpcCoordinator coordinator = new GrpcCoordinator(setup, read.endpoint(), loop);
            String agents = Text.count(settings.graph().names().size(), "agent");
            observer.note("coordinator of " + agents + ", listening on " + coordinator.address());
            HealthFile.keep(loop);
            return coordinator;
          };
      String advice = "To go on from the last checkpoint, start the same commands again.";
      RunOutcome outcome = supervision.run(start, options.dashboard(), advice);
      return supervised && !outcome.status().isCutShort() ? 0 : outcome.exitCode();
    }
  }

  /** A supervisor repeats one command line, which therefore has to resume what it began. */
  private static OutputFolder.Policy policy(
      OutputFolder.Policy asked, RunStore store, OutputFolder folder) {
    boolean unfinished = store.isClosing() || folder.isUnfinished();
    boolean replaces =
        asked == OutputFolder.Policy.OVERWRITE && !(store.holdsRun() && store.hasSameSettings());
    return unfinished && (store.isClosing() || !replaces) ? OutputFolder.Policy.RESUME : asked;
  }
}
