package io.saddlemesh.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.coordinator.result.Json;
import io.saddlemesh.coordinator.result.ModelFile;
import io.saddlemesh.coordinator.result.ResultFile;
import io.saddlemesh.coordinator.result.StudyFiles;
import io.saddlemesh.protocol.layout.Study;
import io.saddlemesh.storage.DiskFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads what the page shows of a study from the folders of its analyses. */
final class StudyTables {
  private static final int MOST_ROWS = 1_000;

  /** The tables that the page shows as they are. */
  private static final List<String> SHOWN =
      List.of("summary", "terms", "survival", "medians", "validation", "path", "calibration");

  private StudyTables() {}

  /**
   * Each analysis with its tables, whose rows map headings to text, and its model if it has one.
   */
  static List<Object> read(Path study, List<StudyFiles.Entry> entries) {
    List<Object> analyses = new ArrayList<>();
    for (StudyFiles.Entry entry : entries) {
      Map<String, @Nullable Object> analysis = Json.fields(entry);
      Study.requireName(entry.name());
      Path folder = study.resolve(entry.name());
      for (String table : SHOWN) {
        if (entry.files().contains(table + ".csv")) {
          analysis.put(table, rows(folder.resolve(table + ".csv")));
        }
      }
      if (entry.files().contains("table.csv")) {
        // The total of all groups would give away the size of a small one.
        analysis.remove("summary");
        analysis.put("table", SmallCells.suppress(rows(folder.resolve("table.csv"))));
        analysis.put("least_count", SmallCells.LEAST);
      }
      if (entry.files().contains(ResultFile.NAME)) {
        Map<String, @Nullable Object> model =
            Json.fields(ModelFile.read(folder.resolve(ResultFile.NAME), MOST_ROWS));
        model.remove("coding");
        analysis.put("model", model);
      }
      analyses.add(analysis);
    }
    return analyses;
  }

  private static List<Map<String, String>> rows(Path file) {
    List<String> header = new ArrayList<>();
    List<Map<String, String>> rows = new ArrayList<>();
    CsvCells.Listener listener =
        new CsvCells.Listener() {
          @Override
          public void cell(int column, byte[] text, int length) {
            String cell = new String(text, 0, length, UTF_8);
            if (rows.isEmpty()) {
              header.add(cell);
            } else if (column < header.size()) {
              rows.get(rows.size() - 1).put(header.get(column), cell);
            }
          }

          @Override
          public void endRow(int cells) {
            rows.add(new LinkedHashMap<>());
          }
        };
    try {
      byte[] bytes = Files.readAllBytes(file);
      new CsvCells(listener).feed(bytes, bytes.length);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + DiskFolder.cause(e), e);
    }
    rows.removeIf(row -> row.isEmpty() || row.size() < header.size());
    return rows;
  }
}
