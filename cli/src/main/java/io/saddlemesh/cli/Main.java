package io.saddlemesh.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.cli.run.ShutdownHook;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.FailureMessages;
import io.saddlemesh.common.FileNames;
import io.saddlemesh.common.Text;
import io.saddlemesh.common.Version;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code saddlemesh} command. */
@Command(
    name = "saddlemesh",
    description = "Decentralized convex optimization.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.ProgramVersion.class,
    scope = ScopeType.INHERIT)
public final class Main {
  private static final List<String> COMMANDS =
      List.of(
          "run",
          "compare",
          "check",
          "predict",
          "report",
          "deploy",
          "certs",
          "agent",
          "coordinator");

  private Main() {}

  public static void main(String[] args) {
    ShutdownHook.runAndExit(
        () -> execute(writer(FileDescriptor.out), writer(FileDescriptor.err), args));
  }

  /** Runs a command, and returns its exit code. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line = new CommandLine(new Main());
    // Modelling a command takes a cold JVM a while, so only the one that is named is loaded.
    boolean named = args.length > 0 && COMMANDS.contains(args[0]);
    for (String name : named ? List.of(args[0]) : COMMANDS) {
      line.addSubcommand(name, command(name));
    }
    line.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((fault, all) -> misuse(fault, err))
        .setExecutionExceptionHandler((fault, command, parsed) -> failure(fault, err));
    try {
      if (args.length == 0) {
        line.usage(err);
        return 2;
      }
      if (named) {
        FileNames.requireDecoded(System.getProperty("user.dir"));
        List.of(args).forEach(FileNames::requireDecoded);
      }
      return line.execute(args);
    } catch (BadInputException | VirtualMachineError e) {
      return failure(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static Object command(String name) {
    return switch (name) {
      case "run" -> new RunCommand();
      case "compare" -> new CompareCommand();
      case "check" -> new CheckCommand();
      case "predict" -> new PredictCommand();
      case "report" -> new ReportCommand();
      case "deploy" -> new DeployCommand();
      case "certs" -> new CertsCommand();
      case "agent" -> new AgentCommand();
      default -> new CoordinatorCommand();
    };
  }

  private static int misuse(ParameterException fault, PrintWriter err) {
    err.println("error: " + Text.printable(String.valueOf(fault.getMessage())));
    if (!UnmatchedArgumentException.printSuggestions(fault, err)
        && fault.getCommandLine().getParent() == null) {
      err.println("The commands are " + String.join(", ", COMMANDS) + ".");
    }
    err.println("See '" + fault.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return 2;
  }

  /** Prints a fault, and returns the exit code for it. */
  static int failure(Throwable fault, PrintWriter err) {
    err.println("error: " + Text.printable(FailureMessages.describe(fault)));
    return fault instanceof BadInputException ? 2 : 1;
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8), true);
  }

  static final class ProgramVersion implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"saddlemesh " + Version.number()};
    }
  }
}
