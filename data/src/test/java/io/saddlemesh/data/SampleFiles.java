package io.saddlemesh.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlemesh.data.parse.ChunkReader;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.data.spec.DesignSpec;
import io.saddlemesh.data.spec.ModelSettings;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.optim.model.rows.DesignMatrix;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads files that a test writes, with settings given as {@code "loss=hinge target=y"}. */
final class SampleFiles {
  private final Path folder;
  private int chunkSize = ChunkReader.USUAL_SIZE;

  SampleFiles(Path folder) {
    this.folder = folder;
  }

  SampleFiles inChunksOf(int bytes) {
    chunkSize = bytes;
    return this;
  }

  Table read(String text, String settings) {
    return read(text.getBytes(UTF_8), settings);
  }

  Table read(byte[] bytes, String settings) {
    Map<String, String> keys = new HashMap<>();
    for (String setting : settings.isEmpty() ? new String[0] : settings.split(" ")) {
      String[] pair = setting.split("=", 2);
      keys.put(pair[0], pair[1]);
    }
    ModelSpec model = model(Objects.requireNonNullElse(keys.remove("loss"), "squared"));
    try {
      DataSpec spec =
          new DataSpec(
              Files.write(folder.resolve("rows.txt"), bytes),
              keys.remove("target"),
              new Coding(
                  list(keys.remove("positive")),
                  list(keys.remove("missing-values")),
                  keys.remove("spelling") != null),
              list(keys.remove("features")),
              list(keys.remove("ignore")),
              false,
              list(keys.remove("categorical")),
              keys.remove("missing") != null,
              keys,
              DesignSpec.NONE);
      return Tables.read(spec, model, chunkSize);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static ModelSpec model(String loss) {
    return ModelSettings.parse(Map.of("loss", loss));
  }

  private static List<String> list(String names) {
    return names == null ? List.of() : List.of(names.split(","));
  }

  /** The layout that a table has by itself. */
  static Layout layout(Table table) {
    Offer.Data offer = table.offer();
    int first = offer.firstIndex() == 0 ? 0 : 1;
    int features = offer.indexed() ? Math.max(0, offer.highestIndex() + 1 - first) : 0;
    for (Offer.Column column : offer.columns()) {
      features += column.categorical() ? column.levels().size() : 1;
    }
    List<String> labels = offer.labels();
    Coding coding =
        offer.coding().positives().isEmpty() && !labels.isEmpty()
            ? offer.coding().withPositives(List.of(labels.get(labels.size() - 1)))
            : offer.coding();
    return new Layout(
        features + 1,
        List.of(),
        new Layout.Data(offer.model(), offer.indexed(), offer.columns(), first, coding, ""));
  }

  /** Each row in full, with its target last. */
  static double[][] rows(Table table) {
    return rows(table.examples(layout(table)));
  }

  static double[][] rows(DesignMatrix examples) {
    int width = examples.features();
    double[][] rows = new double[examples.rows()][width + 1];
    for (int r = 0; r < rows.length; r++) {
      if (examples.isSparse()) {
        for (int at = examples.starts()[r]; at < examples.starts()[r + 1]; at++) {
          rows[r][examples.columns()[at]] = examples.values()[at];
        }
      } else {
        System.arraycopy(examples.values(), r * width, rows[r], 0, width);
      }
      rows[r][width] = examples.targets()[r];
    }
    return rows;
  }
}
