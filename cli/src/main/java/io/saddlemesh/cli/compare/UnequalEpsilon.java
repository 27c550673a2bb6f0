package io.saddlemesh.cli.compare;

import static java.util.stream.Collectors.joining;

import io.saddlemesh.cli.config.Variants;
import io.saddlemesh.coordinator.settings.RunSettings;
import io.saddlemesh.protocol.plan.MethodSpec;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds first-order runs whose ε differs although the options ask the same of them. */
final class UnequalEpsilon {
  /** The part of a run's label that an option on ε has made. */
  private static final Pattern ASKED = Pattern.compile(" epsilon[.\\w]*=(\\{.*?}|\\S+)");

  private UnequalEpsilon() {}

  /** A remark that gives each method's ε; empty if there are no such runs. */
  static String remark(List<Variants.Variant> variants) {
    Map<String, Map<String, Set<String>>> methodsByAsked = new LinkedHashMap<>();
    for (Variants.Variant variant : variants) {
      RunSettings settings = variant.settings();
      MethodSpec method = settings == null ? MethodSpec.DEFAULT : settings.method();
      if (!method.isDefaultKind() && method.takes(MethodSpec.EPSILON)) {
        String asked =
            ASKED.matcher(variant.label()).results().map(MatchResult::group).collect(joining());
        methodsByAsked
            .computeIfAbsent(asked, none -> new LinkedHashMap<>())
            .computeIfAbsent(
                method.values().get(MethodSpec.EPSILON).formula(), none -> new LinkedHashSet<>())
            .add(method.name());
      }
    }
    return methodsByAsked.values().stream()
        .filter(byEpsilon -> byEpsilon.size() > 1)
        .findFirst()
        .map(UnequalEpsilon::words)
        .orElse("");
  }

  private static String words(Map<String, Set<String>> methodsByEpsilon) {
    return methodsByEpsilon.entrySet().stream()
        .map(entry -> entry.getKey() + " for " + String.join(", ", entry.getValue()))
        .collect(
            joining(
                "; ",
                "The runs differ in ε: ",
                ". To make it equal, use --vary method.epsilon=VALUE."));
  }
}
