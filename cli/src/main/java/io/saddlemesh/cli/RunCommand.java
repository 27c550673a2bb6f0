package io.saddlemesh.cli;

import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.Party;
import io.saddlemesh.cli.compare.Reference;
import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.cli.run.OutputFolder;
import io.saddlemesh.cli.run.ProcessRun;
import io.saddlemesh.cli.run.RunOptions;
import io.saddlemesh.cli.run.RunSupervisor;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.clock.run.RunHandle;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.graph.Graph;
import io.saddlemesh.coordinator.result.SaddlePoint;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.layout.Sharing;
import io.saddlemesh.runtime.LocalAgent;
import io.saddlemesh.runtime.LoopbackRun;
import io.saddlemesh.runtime.MemoryRun;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs all agents of a problem, and their coordinator, on this machine. */
@Command(name = "run", description = "Solve a problem on this machine.", sortOptions = false)
@SuppressWarnings("NullAway.Init")
public final class RunCommand implements Callable<Integer> {
  enum Mode {
    GRPC,
    PROCESSES,
    MEMORY
  }

  private static final long LEAST_BYTES_A_VARIABLE = 100;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PROBLEM.yaml", description = "The problem file.")
  private Path file;

  @Option(
      names = "--mode",
      paramLabel = "MODE",
      description = {
        "grpc (default): a gRPC service for each agent, in one JVM.",
        "processes: a JVM for each agent.",
        "memory: no sockets, for up to thousands of agents."
      })
  private Mode mode = Mode.GRPC;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results; by default a new one in results/.")
  private @Nullable Path out;

  @Mixin private RunOptions options;
  @Mixin private MethodJarOption jars;

  @Override
  public Integer call() throws InterruptedException {
    OutputFolder.Policy policy = options.policy();
    ProblemFile problem = ProblemFile.read(file, jars.load());
    RunSettings settings = problem.settings();
    requireRoom(problem);
    Path path = out != null ? out : OutputFolder.choose(file, policy);
    try (OutputFolder folder = new OutputFolder(path, false)) {
      RunSupervisor supervision =
          new RunSupervisor(
              spec.commandLine().getOut(), spec.commandLine().getErr(), settings, folder);
      RunObserver observer = supervision.observer();
      observer.note(introduction(problem));
      problem.notes().forEach(observer::note);
      SaddlePoint saddlePoint =
          settings.isInexact() && settings.hasDelta()
              ? Reference.saddlePointOf(problem, observer::note)
              : null;
      Supplier<RunHandle> start =
          () -> {
            RunStore store = folder.store(settings);
            folder.prepare(store, settings, policy, observer::note);
            requireSameParties(problem, store, folder);
            return start(
                new RunSetup(
                    settings, problem.hashes(), store, observer, problem.notes(), saddlePoint),
                problem,
                folder);
          };
      String advice = "To go on from the last checkpoint, run the same command with --resume.";
      return supervision.run(start, options.dashboard(), advice).exitCode();
    }
  }

  private String introduction(ProblemFile problem) {
    Graph graph = problem.settings().graph();
    Sharing sharing = problem.layout().program();
    return String.join(
        ", ",
        file + ": " + Text.count(graph.names().size(), "agent"),
        graph.describeEdges(),
        problem.settings().study() != null
            ? "a study"
            : sharing == null
                ? Text.count(problem.layout().dimension(), "variable")
                : Text.count(sharing.variables().size(), "shared variable")
                    + ", "
                    + Text.count(sharing.rows().size(), "coupled row"),
        "method "
            + problem.settings().method().name()
            + (problem.settings().isMasked() ? " (masked)" : ""),
        "mode " + mode.name().toLowerCase(Locale.ROOT));
  }

  /** Refuses at once what would otherwise thrash for minutes and then run out of memory. */
  private void requireRoom(ProblemFile problem) {
    long variables = (long) problem.parties().size() * problem.layout().dimension();
    long heap = Runtime.getRuntime().maxMemory();
    if (mode != Mode.PROCESSES && variables * LEAST_BYTES_A_VARIABLE > heap) {
      throw new BadInputException(
          file
              + ": the agents have "
              + Text.grouped(variables)
              + " variables in all, which need at least "
              + Text.grouped((variables * LEAST_BYTES_A_VARIABLE) >> 20)
              + " MB, but Java's heap has "
              + Text.grouped(heap >> 20)
              + " MB; raise it with JAVA_OPTS=-Xmx, or deploy on several machines");
    }
  }

  private static void requireSameParties(ProblemFile problem, RunStore store, OutputFolder folder) {
    for (Map.Entry<String, Party> party : problem.parties().entrySet()) {
      if (store.holdsRun() && !store.accepts(party.getKey(), party.getValue().fingerprint())) {
        throw folder.refusal(
            "holds checkpoints of another problem: the objective, set or data of "
                + party.getKey()
                + " have changed",
            "");
      }
    }
  }

  private RunHandle start(RunSetup setup, ProblemFile problem, OutputFolder folder) {
    List<LocalAgent> agents = new ArrayList<>();
    problem
        .parties()
        .forEach(
            (name, party) ->
                agents.add(
                    new LocalAgent(
                        AgentSettings.of(name, folder.solutionOf(name).keptBy(party))
                            .with(problem.jars().methods()),
                        folder.stateOf(name))));
    return switch (mode) {
      case MEMORY -> new MemoryRun(setup, agents);
      case GRPC -> new LoopbackRun(setup, agents);
      case PROCESSES -> new ProcessRun(setup, problem, folder);
    };
  }
}
