package io.saddlemesh.cli;

import io.saddlemesh.cli.config.ConfigSummary;
import io.saddlemesh.common.BadInputException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * Reads a file as a run would, and shows what it understood. It dials nothing and writes nothing.
 */
@Command(
    name = "check",
    description = "Check a problem, agent or coordinator file, and show what it says.")
@SuppressWarnings("NullAway.Init")
public final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The YAML file to check.")
  private Path file;

  @Mixin private MethodJarOption jars;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    try {
      ConfigSummary.of(file, System.getenv(), jars.load()).forEach(out::println);
    } catch (BadInputException e) {
      ConfigSummary.ofStudy(file).forEach(out::println);
      throw e;
    } finally {
      out.flush();
    }
    return 0;
  }
}
