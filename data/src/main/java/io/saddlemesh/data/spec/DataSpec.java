package io.saddlemesh.data.spec;

import static io.saddlemesh.config.Parameter.optional;

import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.protocol.layout.Coding;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Which rows to read, and how. Columns go by name, or by number from 1.
 *
 * @param target null for LIBSVM data
 * @param features the columns to use
 * @param listsFeatures whether those are all, even if there are none; otherwise every column that
 *     is not ignored is a feature
 * @param ignoreIsCommon whether {@code ignore} is meant for other files too, so that this one need
 *     not have all of its columns
 * @param format settings that settle an ambiguous file, by their key in the problem file
 */
public record DataSpec(
    Path file,
    @Nullable String target,
    Coding coding,
    List<String> features,
    List<String> ignore,
    boolean ignoreIsCommon,
    List<String> categorical,
    boolean dropMissing,
    Map<String, String> format,
    DesignSpec design,
    boolean listsFeatures) {
  /** The two forms of {@code missing-values}, of which one is empty. */
  private record MissingCodes(List<String> everywhere, Map<String, List<String>> byColumn) {}

  static final ValueType<List<String>> CODES =
      ValueType.NAMES.where(
          values -> values.stream().noneMatch(Coding::isSeveralCodes),
          "a list with commas between its values and points in its numbers, such as [999, -99.5]",
          "");

  private static final Parameter<Path> FILE =
      optional("file", ValueType.FILE, null, "The rows, relative to this file.");
  private static final Parameter<String> TARGET =
      optional(
          "target", ValueType.NAME, null, "The column to predict, by name or by number from 1.");
  private static final Parameter<List<String>> POSITIVE =
      optional(
          "positive",
          ValueType.NAMES,
          List.of(),
          "The label or labels that count as +1; under cox, those of an event.");
  private static final Parameter<List<String>> FEATURES =
      optional(
          "features",
          ValueType.NAMES,
          List.of(),
          "The only columns to use; [] for an intercept alone.");
  private static final Parameter<List<String>> IGNORE =
      optional("ignore", ValueType.NAMES, List.of(), "Columns to leave out.");
  private static final Parameter<List<String>> CATEGORICAL =
      optional("categorical", ValueType.NAMES, List.of(), "Text columns to one-hot encode.");
  private static final Parameter<String> MISSING =
      optional(
          "missing",
          ValueType.word(List.of("refuse", "drop")),
          "refuse",
          "What to do with a row that lacks a value.");

  private static final Parameter<MissingCodes> MISSING_VALUES =
      optional(
          "missing-values",
          ValueType.of(
              DataSpec::readMissing,
              "'anyOf': [{" + CODES.schema() + "}, {" + DesignSpec.CODES_BY_COLUMN.schema() + "}]"),
          null,
          "Further values that mean missing: [999] in every column, or {cholesterol: [0]} in one.");
  private static final Parameter<String> SPELLING =
      optional(
          "spelling",
          ValueType.word(List.of("loose", "exact")),
          "loose",
          "Whether labels and levels such as Aa and aa, or 7.1 and 7.10, stay apart.");
  private static final Parameters FORMAT =
      Parameters.of(
          format("format", "'enum': ['table', 'csv', 'tsv', 'libsvm', 'svmlight']", "The format."),
          format(
              "delimiter",
              "'type': 'string'",
              "comma, semicolon, tab, pipe, whitespace or one character."),
          format("decimal", "'enum': ['point', 'comma', '.', ',']", "The decimal mark."),
          format("header", "'type': 'boolean'", "Whether the table has a header."),
          format("skip", "'type': 'integer', 'minimum': 0", "Lines above the table."),
          format("footer", "'type': 'integer', 'minimum': 0", "Lines below the table."),
          format("comments", "'type': 'boolean'", "Whether lines that start with # are left out."),
          format("encoding", "'type': 'string'", "The text encoding."),
          format("first-index", "'enum': [0, 1]", "The index of the first LIBSVM feature."));

  /** The keys that {@link #format()} may hold. */
  public static final List<String> FORMAT_KEYS = FORMAT.keys();

  /** The keys under {@code data}. */
  public static final Parameters KEYS =
      Parameters.of(
              FILE,
              TARGET,
              POSITIVE,
              FEATURES,
              IGNORE,
              CATEGORICAL,
              MISSING,
              MISSING_VALUES,
              SPELLING)
          .plus(DesignSpec.KEYS)
          .plus(FORMAT);

  /** The same file and codes, for reading some columns by their names in its header. */
  public DataSpec forColumns(List<String> columns) {
    Map<String, String> headed = new TreeMap<>(format);
    headed.putIfAbsent("header", "true");
    return new DataSpec(
        file,
        null,
        coding,
        columns,
        List.of(),
        false,
        List.of(),
        true,
        headed,
        new DesignSpec(Map.of(), false, Map.of(), design.codes(), List.of()));
  }

  /** Settings in which an empty list of features stands for all columns. */
  public DataSpec(
      Path file,
      @Nullable String target,
      Coding coding,
      List<String> features,
      List<String> ignore,
      boolean ignoreIsCommon,
      List<String> categorical,
      boolean dropMissing,
      Map<String, String> format,
      DesignSpec design) {
    this(
        file,
        target,
        coding,
        features,
        ignore,
        ignoreIsCommon,
        categorical,
        dropMissing,
        format,
        design,
        !features.isEmpty());
  }

  private static MissingCodes readMissing(ConfigValue value) {
    return value.isScalar() || value.isList()
        ? new MissingCodes(CODES.read(value), Map.of())
        : new MissingCodes(List.of(), DesignSpec.CODES_BY_COLUMN.read(value));
  }

  public static DataSpec read(ConfigSection data, boolean ignoreIsCommon) {
    MissingCodes missing =
        Objects.requireNonNullElse(
            MISSING_VALUES.find(data), new MissingCodes(List.of(), Map.of()));
    boolean hasEvent = data.has(ExtraColumn.EVENT.key());
    List<String> positives = POSITIVE.read(data);
    List<String> features = FEATURES.read(data);
    Map<String, String> format = new TreeMap<>();
    FORMAT.read(data).byKey().forEach((key, text) -> format.put(key, (String) text));
    return new DataSpec(
        FILE.type().read(data.get(FILE.key())),
        TARGET.find(data),
        new Coding(
            hasEvent ? List.of() : positives,
            missing.everywhere(),
            SPELLING.read(data).equals("exact")),
        features,
        IGNORE.read(data),
        ignoreIsCommon,
        CATEGORICAL.read(data),
        MISSING.read(data).equals("drop"),
        format,
        DesignSpec.read(data, missing.byColumn(), hasEvent ? positives : List.of()),
        !features.isEmpty() || data.find(FEATURES.key()).filter(ConfigValue::isList).isPresent());
  }

  /**
   * The keys under {@code data} that state the target, the categorical columns, the coding, the
   * design and the format.
   */
  public Map<String, Object> shardSettings() {
    Map<String, Object> settings = new LinkedHashMap<>();
    Optional.ofNullable(target).ifPresent(column -> settings.put(TARGET.key(), column));
    List<String> positives = coding.positives();
    settings.put(POSITIVE.key(), positives.size() == 1 ? positives.get(0) : positives);
    settings.put(CATEGORICAL.key(), categorical);
    settings.put(MISSING_VALUES.key(), coding.missingValues());
    settings.values().removeIf(List.of()::equals);
    if (coding.exactSpelling()) {
      settings.put(SPELLING.key(), "exact");
    }
    if (dropMissing) {
      settings.put(MISSING.key(), "drop");
    }
    settings.putAll(design.settings());
    settings.putAll(new TreeMap<>(format));
    return settings;
  }

  /**
   * These stay text, as the command line gives them too, and {@link FormatSettings} checks them.
   */
  private static Parameter<String> format(String key, String schema, String description) {
    Function<ConfigValue, String> reader =
        value -> {
          String text = value.text();
          value.check(() -> checkFormat(key, text));
          return text;
        };
    return optional(key, ValueType.of(reader, schema), null, description);
  }

  /** Throws {@code BadInputException}, without a location, unless the key takes this value. */
  public static void checkFormat(String key, String value) {
    FormatSettings.of(Map.of(key, value));
  }
}
