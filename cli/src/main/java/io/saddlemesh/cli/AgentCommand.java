package io.saddlemesh.cli;

import io.saddlemesh.agent.grpc.GrpcAgent;
import io.saddlemesh.agent.grpc.StartFaultNotice;
import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.agent.node.audit.AuditLog;
import io.saddlemesh.agent.node.host.AgentExit;
import io.saddlemesh.agent.node.host.AgentLog;
import io.saddlemesh.agent.node.host.AgentOutput;
import io.saddlemesh.cli.certs.PartyFolders;
import io.saddlemesh.cli.config.AgentContact;
import io.saddlemesh.cli.config.AgentFile;
import io.saddlemesh.cli.config.section.RowLimits;
import io.saddlemesh.cli.config.section.RunStamp;
import io.saddlemesh.cli.config.section.SolutionFile;
import io.saddlemesh.cli.run.HealthFile;
import io.saddlemesh.cli.run.ResultSummary;
import io.saddlemesh.cli.run.ShutdownHook;
import io.saddlemesh.cli.run.SiteFolder;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.StartFault;
import io.saddlemesh.protocol.ToCoordinator;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.storage.DiskFolder;
import io.saddlemesh.transport.Address;
import io.saddlemesh.transport.LinkSecurity;
import io.saddlemesh.transport.NetworkLoop;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs one party's agent. */
@Command(
    name = "agent",
    description = "Run one party's agent, for one run or for one after another.")
@SuppressWarnings("NullAway.Init")
public final class AgentCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "AGENT.yaml", description = "The agent's file.")
  private Path file;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "A folder for this party's own result.json, audit.jsonl and solution of a programme.")
  private @Nullable Path out;

  @Option(
      names = "--serve",
      description =
          "Take part in one run after another until stopped, reading the files anew for each."
              + " Each run gets a folder under --out, or under results/ beside the agent's file.")
  private boolean serve;

  @Mixin private MethodJarOption jars;

  private AgentOutput output = AgentOutput.NONE;
  private @Nullable Methods methods;

  @Override
  public Integer call() {
    try (NetworkLoop loop = new NetworkLoop()) {
      HealthFile.keep(loop);
      if (!serve) {
        return takePart(loop, 0, ShutdownHook::onSignal);
      }
      out = out != null ? out : file.resolveSibling(PartyFolders.RESULTS);
      return standingAgent(loop, out).serve((run, onSignal) -> takePart(loop, run, onSignal));
    }
  }

  /** Reads the files once, so that a mistake shows while someone is there to mend it. */
  private StandingAgent standingAgent(NetworkLoop loop, Path kept) {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new BadInputException(file + ": --serve needs a file that can be read for each run");
    }
    AgentFile read = read();
    new DiskFolder(kept, true).requireWritable();
    new DiskFolder(read.state(), true).requireWritable();
    String name = read.settings().name();
    AgentLog log = new Lines(spec.commandLine().getErr(), name);
    read.notes().forEach(log::info);
    read.endpoint().security().warnings().forEach(line -> log.warn(Notes.warning(line)));
    String port = Objects.toString(read.endpoint().listen(), "no port");
    log.info(
        "serving the coordinator at "
            + read.coordinator()
            + ", and listening on "
            + port
            + " during runs");
    return new StandingAgent(
        file, new AgentContact(name, read.coordinator(), read.endpoint()), loop, log);
  }

  /** The jars are loaded once, however many runs there are. */
  private AgentFile read() {
    methods = methods != null ? methods : jars.load().methods();
    return AgentFile.read(file, System.getenv(), methods);
  }

  /**
   * Takes part in one run, and returns the exit code.
   *
   * @param run the run to which a standing agent was invited; 0 without --serve
   */
  private int takePart(NetworkLoop loop, long run, Consumer<Runnable> onSignal) {
    Path kept = serve && out != null ? SiteFolder.folderOfRun(out, run) : out;
    SiteFolder folder;
    AgentFile read;
    try {
      folder = out == null || kept == null ? null : new SiteFolder(out, kept);
      output = folder == null ? output : folder;
      read = read();
    } catch (BadInputException e) {
      return cannotStart(RowLimits.faultOf(e), e);
    } catch (OutOfMemoryError e) {
      return cannotStart(StartFault.MEMORY, e);
    } catch (RunFailedException e) {
      return cannotStart(StartFault.OTHER, e);
    }
    String name = read.settings().name();
    AgentLog log = new Lines(spec.commandLine().getErr(), name);
    read.notes().forEach(log::info);
    DiskFolder state = new DiskFolder(read.state(), true);
    try {
      state.requireWritable();
    } catch (RunFailedException e) {
      String advice = "; set 'state' to a folder for checkpoints";
      return cannotStart(StartFault.STATE, new RunFailedException(e.getMessage() + advice, e));
    }
    SolutionFile solution = solutionIn(kept, name);
    AgentSettings settings = read.settings().with(solution.keptBy(read.settings().party()));
    if (settings.party().offer().program() != null) {
      try {
        solution.folder().requireWritable();
      } catch (RunFailedException e) {
        return cannotStart(StartFault.OTHER, e);
      }
      log.info("the solution will be written to " + solution.path());
    }
    if (folder != null && folder.holdsResult()) {
      log.info(
          kept + " holds an earlier result, to whose name a new run adds " + RunStamp.PREVIOUS);
    }
    if (folder != null) {
      folder.onInput(settings.party().fingerprint());
    }

    GrpcAgent agent;
    try {
      agent =
          new GrpcAgent(
              settings.invitedTo(run),
              read.endpoint(),
              read.coordinator(),
              state,
              output,
              loop,
              log);
    } catch (BadInputException e) {
      return cannotStart(StartFault.LISTEN, e);
    }
    onSignal.accept(agent::interrupt);
    String port = agent.address().map(Address::toString).orElse("no port");
    log.info("listening on " + port + ", coordinator at " + read.coordinator());
    AgentExit exit = agent.exit().join();
    print(name, exit);
    if (folder != null && exit.code() == 0 && exit.layout().equals(Layout.numbered(0))) {
      log.warn(
          Notes.warning("the run had ended before this agent started, so it writes no result now"));
    }
    if (serve && kept != null) {
      // A run that wrote nothing leaves no folder: File.delete removes only an empty one.
      solution.folder().path().toFile().delete();
      kept.toFile().delete();
      if (Files.exists(kept)) {
        log.info("written to " + kept);
      }
    }
    return exit.code();
  }

  private SolutionFile solutionIn(@Nullable Path kept, String name) {
    return SolutionFile.of(
        kept != null ? kept : file.resolveSibling(PartyFolders.RESULTS), name, true);
  }

  /** Prints the cause here, and tells the coordinator only its kind. */
  private int cannotStart(StartFault fault, Throwable cause) {
    PrintWriter err = spec.commandLine().getErr();
    int code = Main.failure(cause, err);
    AgentContact contact = AgentContact.read(file, System.getenv()).orElse(null);
    if (contact == null) {
      return code;
    }
    ToCoordinator.CannotStart notice = new ToCoordinator.CannotStart(contact.name(), fault);
    AuditLog audit = new AuditLog(output);
    audit.started(contact.name());
    audit.sending(LinkSecurity.COORDINATOR, notice, List.of());
    audit.exited(Status.FAILED, cause instanceof BadInputException);
    if (StartFaultNotice.send(notice, contact.endpoint(), contact.coordinator())) {
      err.println(
          fault.isRefusal()
              ? "The coordinator knows under which key this agent refuses, and no count."
              : "The coordinator knows that this agent cannot start, and none of the details.");
    }
    if (!serve && fault != StartFault.LISTEN && fault != StartFault.STATE) {
      // The input could not be read, so no stored answer is known to be for it.
      solutionIn(out, contact.name()).stamp().onInput("");
      if (output instanceof SiteFolder folder) {
        folder.onInput("");
      }
    }
    return code;
  }

  private void print(String name, AgentExit exit) {
    String line = Text.printable(name + ": " + exit.status().label() + ": " + exit.explanation());
    if (exit.code() != 0) {
      spec.commandLine().getErr().println(line);
      return;
    }
    PrintWriter lines = spec.commandLine().getOut();
    lines.println(line);
    if ((exit.status().exitCode() == 0 && exit.x().length > 0) || exit.layout().study() != null) {
      new ResultSummary(lines, spec.commandLine().getErr()).print(exit);
    }
  }

  private record Lines(PrintWriter err, String name) implements AgentLog {
    @Override
    public void warn(String line) {
      info(line);
    }

    @Override
    public void info(String line) {
      err.println(Text.printable(Notes.about(name, line)));
    }
  }
}
