package io.saddlemesh.cli.compare;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.cli.config.ProblemFile;
import io.saddlemesh.cli.config.Variants;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.RunFailedException;
import io.saddlemesh.config.Coordinates;
import io.saddlemesh.coordinator.clock.run.RunObserver;
import io.saddlemesh.coordinator.clock.run.RunOutcome;
import io.saddlemesh.coordinator.clock.run.RunSetup;
import io.saddlemesh.coordinator.clock.run.RunStore;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.SaddlePoint;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.coordinator.trace.TraceFile;
import io.saddlemesh.protocol.plan.MethodSpec;
import io.saddlemesh.protocol.plan.SimulatedLinks;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.report.Report;
import io.saddlemesh.storage.DiskFolder;
import io.saddlemesh.storage.NoFolder;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the variants of one problem in memory, one after another, and measures them. */
public final class Comparison {
  /** Every round's error is held in memory. */
  public static final long MOST_ROUNDS = 1_000_000;

  private static final List<String> RUN_FILES = List.of(ResultFile.NAME, TraceFile.NAME);

  private final List<Double> accuracies;
  private final int seeds;
  private final boolean tuning;
  private final Path out;
  private final Consumer<String> notes;
  private final MemoryRuns runs = new MemoryRuns();
  private final List<ComparisonTable.Row> rows = new ArrayList<>();
  private final Map<String, Path> folders = new LinkedHashMap<>();
  private final Set<Path> written = new HashSet<>();

  /** Variants with other agents have another problem, and so a reference of their own. */
  private final Map<Set<String>, Reference> references = new LinkedHashMap<>();

  /** Runs each variant with so many seeds, after tuning its step if that is asked for. */
  public Comparison(
      List<Double> accuracies, int seeds, boolean tuning, Path out, Consumer<String> notes) {
    this.accuracies = accuracies;
    this.seeds = seeds;
    this.tuning = tuning;
    this.out = out;
    this.notes = notes;
  }

  /** 0 unless a run has failed or was interrupted. One that diverges or is refused is a row. */
  public int exitCode() {
    if (runs.isStopping()) {
      return Status.INTERRUPTED.exitCode();
    }
    return rows.stream().anyMatch(row -> row.count(Status.FAILED.label()) > 0)
        ? Status.FAILED.exitCode()
        : 0;
  }

  /** Runs all, and writes each run's folder, the table, the curves and the page. */
  public ComparisonTable run(List<Variants.Variant> variants) {
    try {
      variants.forEach(variant -> addRow(variant, variants));
    } catch (RunFailedException e) {
      if (!runs.isStopping()) {
        throw e;
      }
    } finally {
      references.values().forEach(Reference::close);
    }
    deleteEarlierRuns();
    boolean given = variants.get(0).problem().settings().reference().length > 0;
    ComparisonTable table =
        new ComparisonTable(accuracies, rows, tuning, given, UnequalEpsilon.remark(variants));
    Map.of(ComparisonTable.NAME, table.csv(), Curves.NAME, Curves.csv(rows))
        .forEach(
            (name, text) ->
                DiskFolder.write(out.resolve(name), file -> file.write(text.getBytes(UTF_8))));
    List<String> sources = references.values().stream().map(Reference::source).distinct().toList();
    Report.write(folders, table.forPage(sources), out.resolve(Report.NAME));
    return table;
  }

  /** Deletes the files of the runs that an earlier table lists, and their folders if then empty. */
  private void deleteEarlierRuns() {
    List<String> labels = ComparisonTable.labels(out.resolve(ComparisonTable.NAME));
    for (int row = 0; row < labels.size(); row++) {
      Path folder = out.resolve(folderName(row, labels.get(row)));
      if (!written.contains(folder) && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
        RUN_FILES.forEach(new DiskFolder(folder, false)::delete);
        folder.toFile().delete();
      }
    }
  }

  private void addRow(Variants.Variant variant, List<Variants.Variant> all) {
    RunSettings settings = variant.settings();
    String label = variant.label();
    String place = "run " + (rows.size() + 1) + " of " + all.size() + ": " + label;
    if (settings == null) {
      notes.accept(place + " is refused");
      rows.add(
          new ComparisonTable.Row(label, List.of(Trial.refused(variant.refusal())), Double.NaN));
      return;
    }
    if (runs.isStopping()) {
      return;
    }
    ProblemFile problem = variant.problem();
    Reference reference =
        references.computeIfAbsent(problem.parties().keySet(), agents -> referenceOf(problem));
    notes.accept(place);
    settings =
        settings
            .with(RunSettings.REFERENCE, Coordinates.of(reference.x()))
            .with(RunSettings.CHECKPOINT_EVERY, Duration.ZERO);
    if (tuning && settings.method().takes(MethodSpec.STEP)) {
      settings =
          new StepTuning(
                  settings, accuracies, tried -> trial(problem, reference, unrecorded(tried), null))
              .tuned();
      label += " (step " + settings.method().values().get(MethodSpec.STEP).formula() + ")";
    }
    boolean inexact =
        all.stream()
            .map(Variants.Variant::settings)
            .anyMatch(each -> each != null && each.isInexact());
    rows.add(
        measure(
            label,
            problem,
            reference,
            settings,
            inexact && settings.hasDelta() ? reference.saddlePoint(notes) : null));
  }

  private Reference referenceOf(ProblemFile problem) {
    boolean given = problem.settings().reference().length > 0;
    if (!given) {
      notes.accept("the file has no reference, so prox finds one");
    }
    Reference reference = new Reference(problem, runs);
    if (!given) {
      notes.accept(reference.source());
    }
    if (reference.isCoarserThan(Collections.min(accuracies))) {
      notes.accept(
          Notes.warning(
              "an accuracy finer than those digits may measure the reference's own error; give 'reference' in the file"));
    }
    return reference;
  }

  /** Runs one variant with each seed. Only the first run gets a folder. */
  private ComparisonTable.Row measure(
      String label,
      ProblemFile problem,
      Reference reference,
      RunSettings settings,
      @Nullable SaddlePoint saddlePoint) {
    DiskFolder folder = new DiskFolder(out.resolve(folderName(rows.size(), label)), false);
    written.add(folder.path());
    folder.requireWritable();
    RUN_FILES.forEach(folder::delete);
    RunStore store = new RunStore(folder, new NoFolder(), settings);
    RunSetup first =
        new RunSetup(
            settings, problem.hashes(), store, RunObserver.NONE, problem.notes(), saddlePoint);
    List<Trial> trials = new ArrayList<>();
    for (int i = 0; i < seeds && (i == 0 || !runs.isStopping()); i++) {
      RunSetup setup = i == 0 ? first : unrecorded(withLaterSeeds(settings, i));
      trials.add(
          trial(
              problem,
              reference,
              setup,
              new CurveSampler(reference, settings.graph(), saddlePoint)));
    }
    if (Files.exists(folder.path().resolve(ResultFile.NAME))) {
      folders.put(label, folder.path());
    }
    double bound =
        saddlePoint == null
            ? Double.NaN
            : problem.parties().size()
                * settings
                    .method()
                    .values()
                    .get(MethodSpec.EPSILON)
                    .at(settings.stop().maxRounds());
    return new ComparisonTable.Row(label, trials, bound);
  }

  private static RunSettings withLaterSeeds(RunSettings settings, int offset) {
    SimulatedLinks links = settings.links();
    return settings
        .with(RunSettings.SEED, settings.seed() + offset)
        .with(
            RunSettings.LINKS,
            new SimulatedLinks(links.loss(), links.delay(), links.seed() + offset));
  }

  private static RunSetup unrecorded(RunSettings settings) {
    return RunSetup.unrecorded(settings.with(RunSettings.TRACE_VECTORS, false));
  }

  private Trial trial(
      ProblemFile problem, Reference reference, RunSetup setup, @Nullable CurveSampler sampler) {
    if (runs.isStopping()) {
      throw new RunFailedException("Stopped on request.");
    }
    ErrorCurve curve =
        new ErrorCurve(reference, (int) setup.settings().stop().maxRounds(), sampler);
    RunOutcome outcome =
        runs.await(problem, setup, agent -> method -> curve.measuring(agent, method));
    return Trial.of(setup.settings().seed(), outcome, curve, accuracies);
  }

  /** The row's number keeps apart the labels that differ only in signs which a name cannot hold. */
  private static String folderName(int row, String label) {
    String stem = label.replaceAll("[^\\w.]+", "-");
    return (row + 1)
        + "-"
        + stem.substring(0, Math.min(stem.length(), 100)).replaceFirst("[-.]+$", "");
  }
}
