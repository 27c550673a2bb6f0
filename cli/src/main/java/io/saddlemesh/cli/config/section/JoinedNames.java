package io.saddlemesh.cli.config.section;

import io.saddlemesh.config.ConfigValue;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.config.ValueType;
import io.saddlemesh.data.program.ProgramFiles;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds the names of a file that {@code shared} or {@code coupled} lists, and their common names.
 */
final class JoinedNames {
  private static final int MOST_SUGGESTIONS = 5;

  /** Patterns, and mappings {@code {COMMON: OWN}} that rename. */
  static final ValueType<List<ConfigValue>> TYPE =
      ValueType.of(
          ConfigValue::items,
          "'title': 'joined-names', "
              + ValueType.oneOrMore(
                  "'type': ['string', 'number', 'boolean', 'object'], 'additionalProperties': {'type': ['string', 'number', 'boolean']}"));

  private final Path file;
  private final String kind;
  private final Set<String> names;
  private final List<String> otherKind;
  private final Map<String, String> commonByOwn = new HashMap<>();
  private final Map<String, String> ownByCommon = new HashMap<>();

  /**
   * Matches the listed patterns.
   *
   * @param kind "variable" or "row"
   * @param otherKind the file's rows if the names are its variables, and the other way round
   */
  JoinedNames(
      List<ConfigValue> listed,
      Path file,
      String kind,
      List<String> names,
      List<String> otherKind) {
    this.file = file;
    this.kind = kind;
    this.names = new LinkedHashSet<>(listed.isEmpty() ? List.of() : names);
    this.otherKind = otherKind;
    for (ConfigValue item : listed) {
      if (item.isScalar() || item.isList()) {
        match(item.text(), item);
      } else {
        item.section().keys().forEach(common -> match(common, item.section().get(common)));
      }
    }
    this.names.retainAll(commonByOwn.keySet());
  }

  /** The matched names, in the file's order. */
  Set<String> own() {
    return names;
  }

  /** The common names that differ from the file's. */
  Map<String, String> renamed() {
    Map<String, String> renamed = new LinkedHashMap<>(commonByOwn);
    renamed.entrySet().removeIf(entry -> entry.getKey().equals(entry.getValue()));
    return renamed;
  }

  private void match(String common, ConfigValue value) {
    String own = value.text();
    List<String> pieces = pieces(common);
    if (pieces.size() > pieces(own).size()) {
      throw value.error(
          "'%s' has more *s than '%s'; write the common name first and this file's name second, as in {\"tie(*)\": \"flow(*)#*\"}"
              .formatted(common, own));
    }
    if (names.contains(own)) {
      add(own, common, value);
      return;
    }
    Pattern pattern = glob(own);
    List<Matcher> found = names.stream().map(pattern::matcher).filter(Matcher::matches).toList();
    if (found.isEmpty()) {
      throw value.error(
          "'%s' matches no %s of %s".formatted(own, kind, file) + advice(common, own));
    }
    for (Matcher match : found) {
      if (ProgramFiles.isUnnamed(match.group())) {
        throw value.error(
            "'%s' matches rows of %s that have no name, and would be coupled by their place in the file; name them"
                .formatted(own, file));
      }
      StringBuilder name = new StringBuilder(pieces.get(0));
      for (int star = 1; star < pieces.size(); star++) {
        name.append(match.group(star)).append(pieces.get(star));
      }
      add(match.group(), name.toString(), value);
    }
  }

  private void add(String own, String common, ConfigValue value) {
    String otherCommon = commonByOwn.put(own, common);
    if (otherCommon != null && !otherCommon.equals(common)) {
      throw value.error(
          "the %s '%s' would have two common names, '%s' and '%s'"
              .formatted(kind, own, otherCommon, common));
    }
    String otherOwn = ownByCommon.put(common, own);
    if (otherOwn != null && !otherOwn.equals(own)) {
      throw value.error(
          "the %ss '%s' and '%s' would both have the common name '%s'; keep the * that tells them apart"
              .formatted(kind, otherOwn, own, common));
    }
  }

  /** The text around the stars. */
  private static List<String> pieces(String pattern) {
    return Arrays.asList(pattern.split("\\*+", -1));
  }

  /** Each star is a group that takes as few letters as it can. */
  private static Pattern glob(String pattern) {
    return Pattern.compile(
        pieces(pattern).stream().map(Pattern::quote).collect(Collectors.joining("(.*?)")));
  }

  private String advice(String common, String own) {
    if (otherKind.stream().anyMatch(glob(own).asMatchPredicate())) {
      return "; it belongs under the other key: 'shared' lists variables, and 'coupled' lists rows";
    }
    if (names.stream().anyMatch(glob(common).asMatchPredicate())) {
      return "; write the common name first and this file's name second";
    }
    return names.isEmpty()
        ? ", which has none"
        : "; the nearest names are "
            + String.join(", ", Suggestions.closest(own, names, MOST_SUGGESTIONS));
  }
}
