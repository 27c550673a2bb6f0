package io.saddlemesh.cli;

import io.saddlemesh.cli.config.MethodJars;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option by which a party's owner gives it the code of a method. */
final class MethodJarOption {
  private static final String VARIABLE = "SADDLEMESH_METHOD_JAR";

  @Option(
      names = "--method-jar",
      paramLabel = "JAR",
      description =
          "A jar with a method of your own; repeat it for more. By default $" + VARIABLE + ".")
  private List<Path> paths = new ArrayList<>();

  MethodJars load() {
    String usual = System.getenv().getOrDefault(VARIABLE, "");
    return MethodJars.load(paths.isEmpty() && !usual.isEmpty() ? List.of(Path.of(usual)) : paths);
  }
}
