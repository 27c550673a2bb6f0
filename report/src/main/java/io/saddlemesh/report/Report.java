package io.saddlemesh.report;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.storage.DiskFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes the self-contained page of finished runs. Its size and the memory used do not grow with
 * the rounds or, x and a reference aside, with the dimension.
 */
public final class Report {
  /** The name of the page in a run's output folder. */
  public static final String NAME = ResultFile.REPORT_NAME;

  /**
   * The table and the curves of a comparison.
   *
   * @param cells the header, and then the rows
   * @param curves by label and figure, its median over the seeds and then any band's top and bottom
   */
  public record Costs(
      String legend,
      List<List<String>> cells,
      List<String> remarks,
      Map<String, Map<String, List<double[]>>> curves) {}

  private Report() {}

  /** Writes a run's report.html from the result.json and trace.csv beside it. */
  public static void write(Path outFolder) {
    write(List.of(outFolder), outFolder.resolve(NAME));
  }

  /**
   * Writes one run, or overlays several, replacing the file whole or not at all.
   *
   * @throws BadInputException if a folder holds no readable result, or a damaged trace
   */
  public static void write(List<Path> folders, Path file) {
    write(folders, labels(folders), null, file);
  }

  /** Overlays the runs of a comparison, each folder under its label, below their table. */
  public static void write(Map<String, Path> folders, Costs costs, Path file) {
    write(List.copyOf(folders.values()), List.copyOf(folders.keySet()), costs, file);
  }

  private static void write(
      List<Path> folders, List<String> labels, @Nullable Costs costs, Path file) {
    List<Object> runs = new ArrayList<>();
    for (int i = 0; i < folders.size(); i++) {
      RunMetadata metadata = RunMetadata.read(folders.get(i));
      PlotData curves =
          new TraceReader(folders.get(i), metadata, TraceReader.BUDGET / folders.size())
              .read(Long.MAX_VALUE);
      Map<String, @Nullable Object> run = Json.object("label", labels.get(i));
      run.putAll(metadata.facts());
      if (run.containsKey("program")) {
        run.put("party_pages", PartyPage.links(folders.get(i), metadata.names(), file));
      }
      run.put("trace", curves.toJson(0, Integer.MAX_VALUE));
      runs.add(run);
    }
    Map<String, @Nullable Object> data = Json.object("runs", runs);
    if (costs != null) {
      data.put("costs", Json.fields(costs));
    }
    DiskFolder.write(file, out -> Page.write(data, out));
  }

  /** Names each folder by the fewest last parts of its path that tell the folders apart. */
  static List<String> labels(List<Path> folders) {
    List<Path> paths = new ArrayList<>();
    for (Path folder : folders) {
      paths.add(folder.toAbsolutePath().normalize());
    }
    int different = new HashSet<>(paths).size();
    for (int parts = 1; ; parts++) {
      List<String> labels = new ArrayList<>();
      for (Path path : paths) {
        int count = path.getNameCount();
        labels.add((parts > count ? path : path.subpath(count - parts, count)).toString());
      }
      if (new HashSet<>(labels).size() == different) {
        return labels;
      }
    }
  }
}
