package io.saddlemesh.cli.certs;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import picocli.CommandLine;

/** Runs a command in this JVM. */
public final class Commands {
  private Commands() {}

  /** Returns what the command printed, or throws what it threw. */
  public static String run(Object command, Object... arguments) {
    StringWriter out = new StringWriter();
    CommandLine line = new CommandLine(command).setOut(new PrintWriter(out, true));
    try {
      new CommandLine.RunLast()
          .execute(
              line.parseArgs(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new)));
    } catch (CommandLine.ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    return out.toString();
  }
}
