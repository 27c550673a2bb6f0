package io.saddlemesh.data.spec;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.optim.loss.CoupledLoss;
import io.saddlemesh.optim.model.penalty.ModelSpec;
import io.saddlemesh.protocol.layout.ColumnCodes;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The keys under {@code data} that name extra columns, baselines and the codes of single columns.
 *
 * @param extras the column of each kind, in the order of the kinds
 * @param firstIsBaseline whether the first level of each column, and the first class, are baselines
 * @param baselines otherwise, the baseline level or class by column
 * @param eventLabels the labels of the event column that mean an event; empty if it holds 0 and 1
 */
public record DesignSpec(
    Map<ExtraColumn, String> extras,
    boolean firstIsBaseline,
    Map<String, String> baselines,
    ColumnCodes codes,
    List<String> eventLabels) {
  public static final DesignSpec NONE = new DesignSpec(Map.of(), false, Map.of());

  /** Under {@code baseline}, this stands for the target of LIBSVM data, which has no name. */
  public static final String LIBSVM_TARGET = "target";

  private static final String FIRST = "first";

  static final ValueType<Map<String, List<String>>> CODES_BY_COLUMN =
      ValueType.of(
          DesignSpec::readCodes,
          "'type': 'object', 'additionalProperties': {" + ValueType.NAMES.schema() + "}");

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

  private static final Parameter<Map<String, List<String>>> NOT_MISSING =
      Parameter.optional(
          "not-missing",
          CODES_BY_COLUMN,
          Map.of(),
          "Usual codes for a missing value that are levels in a column, such as {region: [NA]}.");

  static final Parameters KEYS =
      Parameters.of(
          ExtraColumn.WEIGHT.parameter(),
          ExtraColumn.EXPOSURE.parameter(),
          ExtraColumn.EVENT.parameter(),
          ExtraColumn.FREQUENCY.parameter(),
          BASELINE,
          NOT_MISSING);

  public DesignSpec(
      Map<ExtraColumn, String> extras, boolean firstIsBaseline, Map<String, String> baselines) {
    this(extras, firstIsBaseline, baselines, ColumnCodes.NONE, List.of());
  }

  static DesignSpec read(
      ConfigSection data, Map<String, List<String>> missing, List<String> eventLabels) {
    Map<ExtraColumn, String> extras = new EnumMap<>(ExtraColumn.class);
    for (ExtraColumn extra : ExtraColumn.values()) {
      Optional.ofNullable(extra.parameter().find(data)).ifPresent(name -> extras.put(extra, name));
    }
    DesignSpec baseline = Objects.requireNonNullElse(BASELINE.find(data), NONE);
    return new DesignSpec(
        extras,
        baseline.firstIsBaseline,
        baseline.baselines,
        new ColumnCodes(missing, NOT_MISSING.read(data)),
        eventLabels);
  }

  private static Map<String, List<String>> readCodes(ConfigValue value) {
    if (value.isScalar() || value.isList()) {
      throw value.expected("the codes of each column, such as {region: [NA]}");
    }
    Map<String, List<String>> codes = new TreeMap<>();
    ConfigSection section = value.section();
    section.keys().forEach(column -> codes.put(column, DataSpec.CODES.read(section.get(column))));
    codes.values().removeIf(List::isEmpty);
    return codes;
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
              "'exposure' does not apply to the multinomial loss, since an offset to every class changes no probability; for counts of rows use 'frequency'");
    }
  }

  /** The keys that give this, as plain data. */
  public Map<String, Object> settings() {
    Map<String, Object> settings = new LinkedHashMap<>();
    extras.forEach((extra, column) -> settings.put(extra.key(), column));
    if (firstIsBaseline || !baselines.isEmpty()) {
      settings.put(BASELINE.key(), firstIsBaseline ? FIRST : baselines);
    }
    if (!codes.missing().isEmpty()) {
      settings.put("missing-values", codes.missing());
    }
    if (!codes.notMissing().isEmpty()) {
      settings.put(NOT_MISSING.key(), codes.notMissing());
    }
    if (!eventLabels.isEmpty()) {
      settings.put("positive", eventLabels);
    }
    return settings;
  }
}
