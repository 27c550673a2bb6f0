package io.saddlemesh.cli.compare;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.method.factory.Methods;
import io.saddlemesh.agent.node.AgentSettings;
import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.cli.config.Variants;
import io.saddlemesh.cli.run.ShutdownHook;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.RunResult;
import io.saddlemesh.coordinator.result.SolverHistory;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.coordinator.trace.TraceFile;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.StopRule;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.report.Report;
import io.saddlemesh.runtime.LocalAgent;
import io.saddlemesh.runtime.MemoryRun;
import io.saddlemesh.storage.DiskFolder;
import io.saddlemesh.storage.NoFolder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Runs the variants of one problem in memory, one after another, against one reference. */
public final class Comparison {
  /** Every round's error is held in memory. */
  public static final long MOST_ROUNDS = 1_000_000;

  /**
   * A gap of g can leave an error of √g in x, so the reference asks for more than a run's default.
   */
  private static final StopRule TIGHT = new StopRule(1e-12, 2_000);

  private final ProblemFile problem;
  private final List<Double> accuracies;
  private final Path out;
  private final Consumer<String> notes;
  private final List<ComparisonTable.Row> rows = new ArrayList<>();
  private final Map<String, Path> folders = new LinkedHashMap<>();
  private double[] reference = {};
  private String source = "";
  private int exitCode;
  private volatile boolean stopping;

  public Comparison(
      ProblemFile problem, List<Double> accuracies, Path out, Consumer<String> notes) {
    this.problem = problem;
    this.accuracies = accuracies;
    this.out = out;
    this.notes = notes;
  }

  /** 0 unless a run has failed or was interrupted. One that diverges or is refused is a row. */
  public int exitCode() {
    return stopping ? Status.INTERRUPTED.exitCode() : exitCode;
  }

  /** Runs all, and writes each run's folder, the table and the page. */
  public ComparisonTable run(List<Variants.Variant> variants) {
    findReference();
    for (Variants.Variant variant : variants) {
      RunSettings settings = variant.settings();
      String place = "run " + (rows.size() + 1) + " of " + variants.size() + ": " + variant.label();
      if (settings == null) {
        notes.accept(place + " is refused");
        rows.add(ComparisonTable.Row.unfinished(variant.label(), "refused", variant.refusal()));
      } else if (!stopping) {
        notes.accept(place);
        rows.add(
            measure(
                variant.label(), settings.with(RunSettings.REFERENCE, Coordinates.of(reference))));
      }
    }
    ComparisonTable table = new ComparisonTable(accuracies, rows);
    DiskFolder.write(
        out.resolve(ComparisonTable.NAME), file -> file.write(table.csv().getBytes(UTF_8)));
    Report.write(folders, table.forPage(source), out.resolve(Report.NAME));
    return table;
  }

  private void findReference() {
    double[] given = problem.settings().reference();
    if (given.length > 0) {
      reference =
          given.length == 1 ? Vectors.filled(problem.layout().dimension(), given[0]) : given;
      source = "The reference is the file's.";
      return;
    }
    notes.accept("the file has no reference, so prox finds one");
    RunOutcome outcome = solve(TIGHT);
    if (outcome.status() == Status.ROUND_LIMIT) {
      outcome = solve(StopRule.DEFAULT);
    }
    if (stopping) {
      return;
    }
    if (outcome.status() != Status.CONVERGED) {
      throw new RunFailedException(
          "there is no reference to compare with, since prox ended with the status "
              + outcome.status().label()
              + ". "
              + outcome.explanation());
    }
    RunResult.Answer answer = requireNonNull(requireNonNull(outcome.result()).answer());
    reference = answer.x();
    source =
        "The reference is from prox, which vouches for "
            + Text.count(answer.digits(), "digit")
            + " of it.";
    notes.accept(source);
    if (Collections.min(accuracies) < Math.pow(10, -answer.digits())) {
      notes.accept(
          Notes.warning(
              "an accuracy finer than those digits may measure the reference's own error; give 'reference' in the file"));
    }
  }

  private RunOutcome solve(StopRule stop) {
    RunSettings settings = RunSettings.of(problem.settings().graph(), MethodSpec.DEFAULT, stop);
    return await(RunSetup.unrecorded(settings), Methods.BUILT_IN);
  }

  private ComparisonTable.Row measure(String label, RunSettings asked) {
    RunSettings settings = asked.with(RunSettings.CHECKPOINT_EVERY, Duration.ZERO);
    List<double[]> starts =
        problem.parties().values().stream().map(party -> party.start(reference.length)).toList();
    ErrorCurve curve = new ErrorCurve(reference, starts, (int) settings.stop().maxRounds());
    DiskFolder folder = new DiskFolder(out.resolve(folderName(label)), false);
    folder.requireWritable();
    List.of(ResultFile.NAME, TraceFile.NAME).forEach(folder::delete);
    RunStore store = new RunStore(folder, new NoFolder(), settings);
    RunOutcome outcome =
        await(
            new RunSetup(settings, problem.hashes(), store, RunObserver.NONE, problem.notes()),
            problem.jars().methods().decoratedBy(curve::measuring));
    RunResult result = outcome.result();
    String status = outcome.refused() ? "refused" : outcome.status().label();
    if (outcome.status() == Status.FAILED && !outcome.refused()) {
      exitCode = outcome.exitCode();
    }
    if (result != null) {
      folders.put(label, folder.path());
    }
    if (result == null
        || result.answer() == null
        || !List.of(Status.COMPLETED, Status.CONVERGED, Status.ROUND_LIMIT)
            .contains(outcome.status())) {
      return ComparisonTable.Row.unfinished(label, status, outcome.explanation());
    }
    int last = (int) result.rounds();
    long phases = result.exchanges() / last;
    List<Optional<ComparisonTable.Cost>> costs = new ArrayList<>();
    for (double accuracy : accuracies) {
      costs.add(
          curve.settledAt(accuracy, last).stream()
              .mapToObj(
                  round -> new ComparisonTable.Cost(round * phases, curve.bytesThrough(round)))
              .findFirst());
    }
    String solver =
        result
            .solvers()
            .chosenBy(settings.method())
            .map(attempt -> label + " took " + SolverHistory.iterations(attempt) + ".")
            .orElse("");
    return new ComparisonTable.Row(
        label, curve.isDiverging(last) ? "diverging" : status, curve.error(last), costs, solver);
  }

  /** The row's number keeps apart the labels that differ only in signs which a name cannot hold. */
  private String folderName(String label) {
    String stem = label.replaceAll("[^\\w.]+", "-");
    return (rows.size() + 1)
        + "-"
        + stem.substring(0, Math.min(stem.length(), 100)).replaceFirst("[-.]+$", "");
  }

  private RunOutcome await(RunSetup setup, Methods methods) {
    List<LocalAgent> agents =
        setup.settings().graph().names().stream()
            .map(name -> AgentSettings.of(name, requireNonNull(problem.parties().get(name))))
            .map(agent -> new LocalAgent(agent.with(methods), new NoFolder()))
            .toList();
    MemoryRun run = new MemoryRun(setup, agents);
    ShutdownHook.onSignal(
        () -> {
          stopping = true;
          run.interrupt();
        });
    return run.outcome().join();
  }
}
