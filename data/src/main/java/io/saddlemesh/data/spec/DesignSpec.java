package io.saddlemesh.data.spec;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The keys under {@code data} that name extra columns and baselines.
 *
 * @param extras the column of each kind, in the order of the kinds
 * @param firstIsBaseline whether the first level of each column, and the first class, are baselines
 * @param baselines otherwise, the baseline level or class by column
 */
public record DesignSpec(
    Map<ExtraColumn, String> extras, boolean firstIsBaseline, Map<String, String> baselines) {
  public static final DesignSpec NONE = new DesignSpec(Map.of(), false, Map.of());

  /** Under {@code baseline}, this stands for the target of LIBSVM data, which has no name. */
  public static final String LIBSVM_TARGET = "target";

  private static final String FIRST = "first";
  private static final Parameter<DesignSpec> BASELINE =
      Parameter.optional(
          "baseline",
          ValueType.of(
              DesignSpec::readBaseline,
              "'anyOf': [{'enum': ['first']}, {'type': 'object', 'additionalProperties': {"
                  + ValueType.NAME.schema()
                  + "}}]"),
          null,
          "The level, or class, that gets no variable: first, or {COLUMN: LEVEL}.");

  static final Parameters KEYS =
      Parameters.of(
          ExtraColumn.WEIGHT.parameter(),
          ExtraColumn.EXPOSURE.parameter(),
          ExtraColumn.EVENT.parameter(),
          BASELINE);

  static DesignSpec read(ConfigSection data) {
    Map<ExtraColumn, String> extras = new EnumMap<>(ExtraColumn.class);
    for (ExtraColumn extra : ExtraColumn.values()) {
      Optional.ofNullable(extra.parameter().find(data)).ifPresent(name -> extras.put(extra, name));
    }
    DesignSpec baseline = Objects.requireNonNullElse(BASELINE.find(data), NONE);
    return new DesignSpec(extras, baseline.firstIsBaseline, baseline.baselines);
  }

  private static DesignSpec readBaseline(ConfigValue value) {
    if (value.isScalar() && !value.items().isEmpty() && value.text().equalsIgnoreCase(FIRST)) {
      return new DesignSpec(Map.of(), true, Map.of());
    }
    if (value.isScalar() || value.isList()) {
      throw value.expected("first, or the level of each column, such as {race: white}");
    }
    Map<String, String> levels = new TreeMap<>();
    ConfigSection section = value.section();
    section.keys().forEach(column -> levels.put(column, section.get(column).text()));
    return new DesignSpec(Map.of(), false, levels);
  }

  /** Refuses, with its line, a key under {@code data} that does not suit the model's loss. */
  public static void check(ConfigSection data, ModelSpec model) {
    String event = ExtraColumn.EVENT.key();
    String exposure = ExtraColumn.EXPOSURE.key();
    if (model.loss() == CoupledLoss.COX && !data.has(event)) {
      throw data.value()
          .error(
              "the cox loss needs 'event', the column with 1 for an event and 0 for a censored time; 'target' is the time");
    }
    if (model.loss() != CoupledLoss.COX && data.has(event)) {
      throw data.get(event)
          .error("'event' does not apply to the " + model.name() + " loss, only to cox");
    }
    if (model.loss() == CoupledLoss.MULTINOMIAL && data.has(exposure)) {
      throw data.get(exposure)
          .error(
              "'exposure' does not apply to the multinomial loss, since an offset to every class changes no probability; for counts of rows use 'weight'");
    }
  }

  /** The keys that give this, as plain data. */
  public Map<String, Object> settings() {
    Map<String, Object> settings = new LinkedHashMap<>();
    extras.forEach((extra, column) -> settings.put(extra.key(), column));
    if (firstIsBaseline || !baselines.isEmpty()) {
      settings.put(BASELINE.key(), firstIsBaseline ? FIRST : baselines);
    }
    return settings;
  }
}
