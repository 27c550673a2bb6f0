package io.saddlemesh.agent.study.kind;

import io.saddlemesh.agent.study.Analysis;
import io.saddlemesh.config.ConfigSection;
import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Suggestions;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Reads the key {@code analyses}. A further kind of analysis needs only its place in the list here.
 */
public final class Analyses {
  private static final List<Analysis.Kind> KINDS =
      List.of(Regression.KIND, Description.KIND, Anova.KIND, KaplanMeier.KIND);

  /** The schema of the key. */
  public static final String SCHEMA =
      KINDS.stream()
          .map(kind -> kind.keys().schema())
          .collect(
              Collectors.joining(
                  "}, {",
                  "'title': 'analyses', 'type': 'object', 'minProperties': 1, 'additionalProperties': {'anyOf': [{",
                  "}]}"));

  private final ConfigSection all;
  private final Set<String> begun = new HashSet<>();
  private final Map<String, Analysis.Named> read = new LinkedHashMap<>();

  private Analyses(ConfigSection all) {
    this.all = all;
  }

  /**
   * The analyses in the order in which they run: that of the file, but each after those it names.
   */
  public static List<Analysis.Named> read(ConfigValue value) {
    Analyses reader = new Analyses(value.section());
    reader.all.keys().forEach(reader::named);
    return List.copyOf(reader.read.values());
  }

  private Analysis.Named named(String name) {
    Analysis.Named known = read.get(name);
    if (known != null) {
      return known;
    }
    begun.add(name);
    ConfigSection keys = all.section(name);
    Analysis.Kind kind = kindOf(keys);
    Analysis analysis = kind.reader().apply(kind.keys().allow(keys), this::other);
    for (String model : analysis.readsFitted()) {
      if (!other(model, keys.value()).analysis().hasFitted()) {
        throw keys.value()
            .error(
                "'%s' has no fitted values; fitted() takes a generalized linear model of one outcome"
                    .formatted(model));
      }
    }
    Analysis.Named named = new Analysis.Named(name, kind.name(), analysis);
    read.put(name, named);
    return named;
  }

  private Analysis.Named other(ConfigValue reference) {
    return other(reference.text(), reference);
  }

  private Analysis.Named other(String name, ConfigValue reference) {
    if (!all.has(name)) {
      throw reference.error(
          "there is no analysis '" + name + "'" + Suggestions.advice(name, all.keys()));
    }
    if (begun.contains(name) && !read.containsKey(name)) {
      throw reference.error("'" + name + "' would have to run both before and after this analysis");
    }
    return named(name);
  }

  private static Analysis.Kind kindOf(ConfigSection keys) {
    List<Analysis.Kind> named = KINDS.stream().filter(kind -> keys.has(kind.name())).toList();
    if (named.size() != 1) {
      keys.allow(KINDS.stream().flatMap(kind -> kind.keys().keys().stream()).distinct().toList());
      throw keys.value()
          .error(
              "an analysis has exactly one of the keys "
                  + KINDS.stream().map(Analysis.Kind::name).collect(Collectors.joining(", ")));
    }
    return named.get(0);
  }
}
