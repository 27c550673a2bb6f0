package io.saddlemesh.data;

import io.saddlemesh.common.Spelling;
import io.saddlemesh.data.rows.DataFile;
import io.saddlemesh.data.rows.DataSchema;
import io.saddlemesh.data.rows.Vocabulary;
import io.saddlemesh.data.spec.DesignSpec;
import io.saddlemesh.data.spec.ExtraColumn;
import io.saddlemesh.data.spec.ModelSettings;
import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Design;
import io.saddlemesh.protocol.layout.Offer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says what an agent tells the coordinator of a file: its shape, and none of its values. */
final class Offers {
  private Offers() {}

  static Offer.Data of(Coding coding, ModelSpec model, DataFile file) {
    DataSchema shape = file.shape();
    DesignSpec design = shape.design();
    List<Offer.Column> columns = new ArrayList<>();
    for (DataSchema.Column column : shape.features()) {
      columns.add(
          new Offer.Column(
              column.name(),
              column.levels() != null,
              values(column.levels()),
              baseline(column.name(), design, coding)));
    }
    String target = shape.indexed() ? DesignSpec.LIBSVM_TARGET : shape.target();
    return new Offer.Data(
        ModelSettings.of(model),
        shape.indexed(),
        List.copyOf(columns),
        shape.lowestIndex(),
        shape.highestIndex(),
        values(shape.labels()),
        coding.withPositives(
            coding.positives().stream().map(Spelling::plain).map(coding::label).toList()),
        shape.firstIndex(),
        hasRows(file, IntStream.range(0, file.rows().count()).toArray()),
        file.dropped() > 0,
        new Design(
            design.extras().containsKey(ExtraColumn.WEIGHT),
            design.extras().getOrDefault(ExtraColumn.EXPOSURE, ""),
            design.firstIsBaseline(),
            baseline(target, design, coding).orElse(""),
            List.of(),
            outcome(shape),
            design.codes()));
  }

  private static Map<String, String> outcome(DataSchema shape) {
    Map<String, String> outcome = new LinkedHashMap<>();
    outcome.put("target", shape.target());
    shape.design().extras().forEach((extra, column) -> outcome.put(extra.key(), column));
    outcome.put(
        "positive",
        shape.design().eventLabels().stream().sorted().collect(Collectors.joining(", ")));
    outcome.values().removeIf(String::isEmpty);
    return outcome;
  }

  private static Optional<String> baseline(String column, DesignSpec design, Coding coding) {
    return Optional.ofNullable(design.baselines().get(column))
        .map(Spelling::plain)
        .map(coding::label);
  }

  private static List<String> values(@Nullable Vocabulary vocabulary) {
    return vocabulary == null ? List.of() : vocabulary.values();
  }

  /** A stratum without events adds nothing to a partial likelihood. */
  static boolean hasRows(DataFile file, int[] places) {
    int event = file.shape().placeOf(ExtraColumn.EVENT);

    return event < 0 ? places.length > 0 : Vectors.l1Norm(file.rows().column(event, places)) > 0;
  }
}
