package io.saddlemesh.coordinator.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import io.saddlemesh.common.Csv;
import io.saddlemesh.common.Text;
import io.saddlemesh.formula.Formula;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.result.AnalysisResult;
import io.saddlemesh.protocol.result.ResultTable;
import io.saddlemesh.protocol.result.Status;
import io.saddlemesh.storage.Folder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a folder for each analysis of a study that has an answer, at the organiser and the sites.
 */
public final class StudyFiles {
  private static final String CSV = ".csv";

  /**
   * An analysis in the study's own result.json.
   *
   * @param status answered, refused or unsolved
   * @param explanation why it has no answer; otherwise empty
   * @param settings as they were asked for, each as a list
   * @param files those in its folder
   */
  public record Entry(
      String name,
      String kind,
      String status,
      String explanation,
      Map<String, List<String>> settings,
      List<String> warnings,
      List<String> files) {}

  /** The part of a result.json that names the folders. */
  public record Listing(List<Entry> analyses) {}

  private StudyFiles() {}

  /** The key {@code analyses} of result.json; empty unless a study has come to its end. */
  static Optional<List<Entry>> entries(@Nullable Layout layout, List<AnalysisResult> results) {
    if (layout == null || layout.study() == null || results.isEmpty()) {
      return Optional.empty();
    }
    Map<String, Map<String, List<String>>> asked = new HashMap<>();
    layout.study().analyses().forEach(request -> asked.put(request.name(), request.byKey()));
    return Optional.of(
        results.stream()
            .map(
                each ->
                    new Entry(
                        each.name(),
                        each.kind(),
                        Json.label(each.ending()),
                        each.explanation(),
                        asked.getOrDefault(each.name(), Map.of()),
                        each.warnings(),
                        List.copyOf(files(each).keySet())))
            .toList());
  }

  /** Writes the folders. It comes before the result.json that lists them. */
  public static void publish(List<AnalysisResult> results, Folder out) {
    results.forEach(each -> files(each).forEach(out.child(each.name())::replace));
  }

  /** Deletes the files that a folder's result.json lists, and no others. */
  public static void delete(Folder out) {
    for (String name : forEachListed(out, Folder::delete)) {
      if (out.child(name).list().isEmpty()) {
        out.delete(name);
      }
    }
  }

  /**
   * Acts on each file that a folder's result.json lists, and returns the names of their folders.
   */
  public static List<String> forEachListed(Folder out, BiConsumer<Folder, String> action) {
    List<Entry> entries;
    try (InputStream stream = out.read(ResultFile.NAME);
        JsonParser in = Json.FACTORY.createParser(stream)) {
      entries = new JsonReader(in, path -> Integer.MAX_VALUE).read(Listing.class, false).analyses();
    } catch (IOException e) {
      return List.of(); // Without a result, nothing says which files are a study's.
    }
    List<Entry> present =
        entries.stream()
            .filter(entry -> !entry.files().isEmpty() && out.list().contains(entry.name()))
            .toList();
    for (Entry entry : present) {
      Folder folder = out.child(entry.name());
      folder.list().stream()
          .filter(entry.files()::contains)
          .forEach(file -> action.accept(folder, file));
    }
    return present.stream().map(Entry::name).toList();
  }

  /** The table of coefficients of a fitted formula. */
  public static CoefficientTable coefficients(AnalysisResult.Model model) {
    int width = model.x().length / Math.max(1, model.classes().size());
    boolean intercept = Formula.parse(model.formula()).intercept();
    return CoefficientTable.of(
        model.inference(),
        model.x(),
        model.errors(),
        j -> intercept && j % width == 0,
        model.inference().notes());
  }

  private static Map<String, Folder.Content> files(AnalysisResult result) {
    Map<String, Folder.Content> files = new LinkedHashMap<>();
    AnalysisResult.Model model = result.model();
    if (model != null) {
      files.put(
          CoefficientsFile.NAME,
          out ->
              write(
                  CoefficientsFile.table(coefficients(model), model.x(), model.variables()::get),
                  out));
      files.put(ResultFile.NAME, out -> Json.writeIndented(json(model, result.warnings()), out));
    }
    result.tables().forEach(table -> files.put(table.name() + CSV, out -> write(text(table), out)));
    return files;
  }

  private static void write(String text, OutputStream out) throws IOException {
    out.write(text.getBytes(UTF_8));
  }

  private static Map<String, @Nullable Object> json(
      AnalysisResult.Model model, List<String> warnings) {
    return Json.object(
        "version", ResultFile.VERSION,
        "status", Status.CONVERGED.label(),
        "warnings", warnings,
        "formula", model.formula(),
        "family", model.family(),
        "coding", model.coding().toPlain(),
        "classes", model.classes(),
        "variables", model.variables(),
        "x", model.x(),
        "inference", coefficients(model),
        "rows", model.inference().rowsUsed(),
        "sites", model.sites());
  }

  private static String text(ResultTable table) {
    StringBuilder text = new StringBuilder(line(table.columns(), new double[0]));
    table.rows().forEach(row -> text.append(line(row.keys(), row.values())));
    return text.toString();
  }

  private static String line(List<String> texts, double[] numbers) {
    return Stream.concat(
            texts.stream().map(Csv::cell),
            Arrays.stream(numbers).mapToObj(value -> Double.isNaN(value) ? "" : Text.exact(value)))
        .collect(Collectors.joining(",", "", "\n"));
  }
}
