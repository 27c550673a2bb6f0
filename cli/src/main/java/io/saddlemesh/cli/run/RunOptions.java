package io.saddlemesh.cli.run;

import io.saddlemesh.common.BadInputException;
import java.util.Map;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The options that {@code run} and {@code coordinator} share. */
public final class RunOptions {
  @Option(names = "--overwrite", description = "Replace the results of an earlier run.")
  private boolean overwrite;

  @Option(
      names = "--resume",
      description = "Go on from the last checkpoint, also with a higher round limit.")
  private boolean resume;

  @Option(
      names = "--dashboard",
      arity = "0..1",
      fallbackValue = "127.0.0.1:8080",
      paramLabel = "HOST:PORT",
      preprocessor = OnlyAnAddress.class,
      description = "Serve a live page and metrics, at 127.0.0.1:8080 unless told.")
  private @Nullable String dashboard;

  public OutputFolder.Policy policy() {
    if (overwrite && resume) {
      throw new BadInputException("--overwrite starts afresh and --resume goes on; choose one");
    }
    if (overwrite) {
      return OutputFolder.Policy.OVERWRITE;
    }
    return resume ? OutputFolder.Policy.RESUME : OutputFolder.Policy.KEEP;
  }

  public @Nullable String dashboard() {
    return dashboard;
  }

  /** Keeps a bare {@code --dashboard} from taking the file that follows it for its address. */
  static final class OnlyAnAddress implements IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete")
    public boolean preprocess(
        Stack<String> args, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      if (!args.isEmpty() && args.peek().matches("(?i)[^-].*\\.(ya?ml|json)")) {
        args.push(((OptionSpec) option).fallbackValue());
      }
      return false;
    }
  }
}
