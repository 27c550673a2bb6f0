package io.saddlemesh.cli;

import io.saddlemesh.cli.compare.Comparison;
import io.saddlemesh.cli.compare.ComparisonTable;
import io.saddlemesh.cli.compare.Curves;
import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.cli.config.Variants;
import io.saddlemesh.cli.run.OutputFolder;
import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.report.Report;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code saddlemesh compare}. */
@Command(
    name = "compare",
    description = {
      "Run several methods, or several values of a setting, on one problem.",
      "With neither --method nor --vary, it runs every method."
    },
    sortOptions = false)
@SuppressWarnings("NullAway.Init")
public final class CompareCommand implements Callable<Integer> {
  private static final long USUAL_ROUNDS = 1_000;

  /** The curves of every seed are held in memory. */
  private static final int MOST_SEEDS = 100;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "PROBLEM.yaml", description = "The problem file.")
  private Path file;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description =
          "Names such as pd,npd, or a method with its parameters, such as '{name: pg-extra, step: 0.3}'. Repeat it for more.")
  private List<String> methods = new ArrayList<>();

  @Option(
      names = "--vary",
      paramLabel = "KEY=VALUES",
      description =
          "A key under method, links or graph, such as links.loss=0,0.3 or graph.agents=4,16, or oracle. Repeat it for every combination.")
  private List<String> variations = new ArrayList<>();

  @Option(
      names = "--tune",
      description = "Choose the scale of each run's step by about 16 trial runs.")
  private boolean tune;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Repeat each run with N seeds, and give the median and the range.")
  private int seeds = 1;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "The rounds of each run; by default the file's stop.rounds, or else 1000.")
  private @Nullable Long rounds;

  @Option(
      names = "--accuracy",
      paramLabel = "E",
      split = ",",
      defaultValue = "1e-2,1e-4,1e-6",
      description = "The residuals to reach; by default ${DEFAULT-VALUE}.")
  private List<Double> accuracies;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results; by default a new one in results/.")
  private @Nullable Path out;

  @Option(names = "--overwrite", description = "Replace the results of an earlier comparison.")
  private boolean overwrite;

  @Mixin private MethodJarOption jars;

  @Override
  public Integer call() {
    if (!accuracies.stream().allMatch(accuracy -> accuracy > 0 && accuracy < 1)) {
      throw new BadInputException("--accuracy takes numbers above 0 and below 1, such as 1e-3");
    }
    if (seeds < 1 || seeds > MOST_SEEDS) {
      throw new BadInputException("--seeds takes a number of seeds from 1 to " + MOST_SEEDS);
    }
    if (tune
        && variations.stream()
            .anyMatch(each -> each.matches("\\s*method\\.step(\\.scale)?\\s*=.*"))) {
      throw new BadInputException(
          "--tune chooses the step's scale, so --vary cannot; it can vary method.step.power");
    }
    ProblemFile problem = ProblemFile.read(file, jars.load());
    requireComparable(problem);
    List<Variants.Variant> variants =
        Variants.of(problem, methods, variations, rounds(problem.settings().stop()));
    if (variants.stream().allMatch(variant -> variant.settings() == null)) {
      throw new BadInputException(
          "no run can be made; " + variants.get(0).label() + ": " + variants.get(0).refusal());
    }
    Path path = out != null ? out : usualFolder();
    Consumer<String> notes = line -> spec.commandLine().getErr().println(Text.printable(line));
    try (OutputFolder folder = new OutputFolder(path, false)) {
      if (Files.exists(path.resolve(ResultFile.NAME))) {
        throw new BadInputException(
            path + " holds the result of a single run; choose another --out");
      }
      if (!overwrite
          && Stream.of(Report.NAME, ComparisonTable.NAME)
              .map(path::resolve)
              .anyMatch(Files::exists)) {
        throw folder.refusal("already holds a report or a comparison", "");
      }
      variants.stream()
          .flatMap(variant -> variant.problem().notes().stream())
          .distinct()
          .forEach(notes);
      Comparison comparison = new Comparison(accuracies, seeds, tune, path, notes);
      ComparisonTable table = comparison.run(variants);
      notes.accept("");
      PrintWriter lines = spec.commandLine().getOut();
      table.lines().forEach(line -> lines.println(Text.printable(line)));
      lines.println();
      lines.println(
          Text.printable(
              "written to "
                  + path
                  + ": "
                  + String.join(", ", Report.NAME, ComparisonTable.NAME, Curves.NAME)
                  + ", and a folder for each run"));
      return comparison.exitCode();
    }
  }

  private void requireComparable(ProblemFile problem) {
    if (problem.settings().study() != null) {
      throw new BadInputException(
          file + ": a study has one method, so there is nothing to compare");
    }
    if (problem.layout().program() != null) {
      throw new BadInputException(
          file
              + ": only the interior-point method solves a programme, so there is nothing to compare");
    }
    if (problem.settings().isMasked()) {
      throw new BadInputException(
          file
              + ": only prox can be masked, and a comparison reads every agent's x; leave 'privacy' out");
    }
    Layout.Data data = problem.layout().data();
    if (data != null && data.inference().isPresent()) {
      throw new BadInputException(
          file + ": only prox gives standard errors, so leave 'inference' out of a comparison");
    }
  }

  private long rounds(StopRule stop) {
    long usual = stop.isExact() ? stop.maxRounds() : USUAL_ROUNDS;
    long count = rounds != null ? rounds : usual;
    if (count < 1 || count > Comparison.MOST_ROUNDS) {
      throw new BadInputException(
          "a comparison takes from 1 to "
              + Text.grouped(Comparison.MOST_ROUNDS)
              + " rounds, not "
              + Text.grouped(count)
              + "; set --rounds");
    }
    return count;
  }

  /** results/NAME-compare, or else the next of -2, -3 and so on; with --overwrite, the last. */
  private Path usualFolder() {
    String name = file.getFileName().toString().replaceFirst("(?<=.)\\.[^.]*$", "") + "-compare";
    return OutputFolder.choose(name, last -> !overwrite);
  }
}
