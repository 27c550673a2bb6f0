package io.saddlemesh.cli.config.section;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.agent.study.Consent;
import io.saddlemesh.agent.study.StudyLimits;
import io.saddlemesh.agent.study.StudyTable;
import io.saddlemesh.agent.study.kind.Analyses;
import io.saddlemesh.cli.config.yaml.ConfigDocument;
import io.saddlemesh.common.Hashes;
import io.saddlemesh.common.Notes;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Parameter;
import io.saddlemesh.config.Parameters;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.data.frame.DataFrame;
import io.saddlemesh.data.spec.DataSpec;
import io.saddlemesh.formula.Expression;
import io.saddlemesh.protocol.layout.Study;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what a study needs of a file: the analyses, a site's consent, and its table. */
public final class StudyReader {
  private static final Parameter<List<String>> STUDIES =
      Parameter.optional(
          "accept.studies",
          ValueType.NAMES.where(
              hashes -> hashes.stream().allMatch(hash -> hash.matches("\\p{XDigit}{64}")),
              "hashes of 64 hexadecimal digits, as 'saddlemesh check' prints them for a study",
              ""),
          null,
          "The hashes of the studies to take part in.");
  private static final Parameter<List<String>> COLUMNS =
      Parameter.optional(
          "accept.columns", ValueType.NAMES, null, "The columns on which any study may run.");

  private static final Parameter<Double> GRID =
      Parameter.optional(
          "accept.grid",
          ValueType.POSITIVE,
          null,
          "The finest grid of times for pooled risk sets.");

  static final Parameters CONSENT = Parameters.of(STUDIES, COLUMNS, GRID);

  /** The keys under {@code data} that a study heeds, beside those of the format. */
  private static final Set<String> TABLE_KEYS =
      Set.of("file", "missing-values", "not-missing", "spelling");

  private StudyReader() {}

  /** The analyses of a problem file or a coordinator file; none unless it is a study. */
  public static List<Analysis.Named> analyses(ConfigSection top) {
    return top.find(RunSettings.ANALYSES.key()).map(Analyses::read).orElse(List.of());
  }

  /** The table of an agent file; null if the file consents to no study. */
  public static @Nullable StudyTable ofAgent(ConfigDocument document, String name) {
    ConfigSection top = document.top();
    List<String> studies = STUDIES.find(top);
    List<String> columns = COLUMNS.find(top);
    if (studies == null && columns == null) {
      return null;
    }
    Set<String> hashes = new TreeSet<>();
    Objects.requireNonNullElse(studies, List.<String>of())
        .forEach(hash -> hashes.add(hash.toLowerCase(Locale.ROOT)));
    Consent consent =
        new Consent(
            hashes,
            columns == null ? null : new LinkedHashSet<>(columns),
            limits(top, StudyLimits.NONE),
            limits(top, StudyLimits.DEFAULT),
            false);
    ConfigSection data =
        top.find("data")
            .map(value -> DataSettingsReader.settings(value, DataSpec.KEYS))
            .orElse(null);
    StudyTable table =
        table(document, name, data, studies == null ? consent.columns() : null, consent);
    for (ConfigValue column :
        data == null ? List.<ConfigValue>of() : top.section("accept").items("columns")) {
      if (!column.text().equals(Expression.SITE)
          && !table.frame().names().contains(column.text())) {
        document
            .notes()
            .add(
                Notes.warning(
                    "accept.columns names '"
                        + column.text()
                        + "', which this agent's data does not have"
                        + Suggestions.advice(column.text(), table.frame().names())));
      }
    }
    return table;
  }

  private static StudyLimits limits(ConfigSection top, StudyLimits fallback) {
    ConfigSection accept = top.section("accept");
    return new StudyLimits(
        accept.has("min-rows") ? RowLimits.MIN_ROWS.read(top) : fallback.minRows(),
        accept.has("min-count") ? RowLimits.MIN_COUNT.read(top) : fallback.minCount(),
        Objects.requireNonNullElse(
            RowLimits.VARIABLES_PER_ROW.find(top), fallback.variablesPerRow()),
        Objects.requireNonNullElse(GRID.find(top), fallback.grid()));
  }

  /** The table of one agent of a problem file, with its settings of {@code data} if it has any. */
  public static StudyTable ofProblem(
      ConfigDocument document, String name, @Nullable ConfigSection data) {
    Study study = requireNonNull(RunSettings.ANALYSES.find(document.top()));
    return table(document, name, data, columns(document.top()), Consent.toOwn(study));
  }

  /** The columns that a file's analyses use. */
  public static Set<String> columns(ConfigSection top) {
    return analyses(top).stream()
        .flatMap(each -> each.analysis().expressions().stream())
        .flatMap(each -> each.columns().stream())
        .collect(Collectors.toSet());
  }

  private static StudyTable table(
      ConfigDocument document,
      String name,
      @Nullable ConfigSection data,
      @Nullable Set<String> columns,
      Consent consent) {
    if (data == null) {
      return new StudyTable(DataFrame.empty(name), consent, "");
    }
    for (String key : data.keys()) {
      // Beside a model, these keys are the model's. But a study would miscount rows with a
      // frequency.
      if (!TABLE_KEYS.contains(key)
          && !DataSpec.FORMAT_KEYS.contains(key)
          && (!document.top().has("model") || key.equals("frequency"))) {
        throw data.get(key)
            .error(
                "a study takes no '"
                    + key
                    + "', since each analysis names its own columns, rows and weights");
      }
    }
    DataSpec spec = DataSpec.read(data, false);
    DataFrame frame = DataFrame.read(spec, name, columns);
    document.hash(spec.file(), frame.sha256());
    document.notes().addAll(frame.notes());
    return new StudyTable(frame, consent, Hashes.of(frame.sha256() + spec.shardSettings()));
  }

  /** Refuses what a problem file cannot have beside {@code analyses}. */
  public static void refuseOtherProblems(ConfigSection top) {
    List<ConfigValue> others = new ArrayList<>();
    Stream.of("model", "program", "dimension").forEach(key -> top.find(key).ifPresent(others::add));
    for (String name : top.section("agents").keys()) {
      ConfigSection agent = top.section("agents").section(name);
      agent.keys().stream().filter(key -> !key.equals("data")).map(agent::get).forEach(others::add);
    }
    if (!others.isEmpty()) {
      throw others
          .get(0)
          .error(
              "a file with 'analyses' is a study, whose agents have 'data' and no other problem");
    }
    if (top.has("data") && (top.get("data").isScalar() || top.section("data").has("file"))) {
      throw top.get("data")
          .error(
              "a study shares out no file; give each agent its own, as in 'agents: {north: {data: north.csv}}'");
    }
  }

  /** Refuses a column that no agent of a problem file has, at the analysis that names it. */
  public static void requireColumns(ConfigSection top, Collection<StudyTable> tables) {
    List<String> known =
        tables.stream().flatMap(table -> table.frame().names().stream()).distinct().toList();
    ConfigValue all = top.get(RunSettings.ANALYSES.key());
    if (known.isEmpty()) {
      throw all.error(
          "a study needs rows: add 'data' under each agent (a file with a graph and analyses alone is for 'saddlemesh coordinator')");
    }
    for (Analysis.Named each : analyses(top)) {
      all.section()
          .get(each.name())
          .check(
              () ->
                  each.analysis()
                      .expressions()
                      .forEach(expression -> expression.requireColumns(known)));
    }
  }
}
