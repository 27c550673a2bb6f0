package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.layout.Coding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Compares the labels, or the levels of one column, across the agents. Each agent is set against
 * the one with the most values. If both have a value that the other lacks, they may code the same
 * thing differently, which is a warning. An agent that only lacks some gets a note.
 */
final class ValueComparison {
  /** Values, and agents, that one line names; and lines for one column. */
  private static final int SHOWN = 8;

  /** A column with more levels than this is likely to have rare ones, which some agents lack. */
  private static final int MANY_LEVELS = 8;

  private final String subject;
  private final Coding coding;

  /** The names of the agents, by the values that they hold. */
  private final Map<List<String>, List<String>> holders = new LinkedHashMap<>();

  /** The subject is what the lines call the values, such as "the labels". */
  ValueComparison(String subject, Coding coding) {
    this.subject = subject;
    this.coding = coding;
  }

  void add(SiteSchema site, List<String> values) {
    if (!values.isEmpty()) {
      holders.computeIfAbsent(values, all -> new ArrayList<>()).add(site.name());
    }
  }

  /**
   * The lines for people, warnings first.
   *
   * @param notesAbsence whether it is worth a note that an agent only lacks some values
   */
  List<String> notes(boolean notesAbsence) {
    return notes(notesAbsence, values -> true);
  }

  /**
   * The same for the levels of a column. Two differences are no sign of two codings: those of a
   * column that names the site, and the rare levels among many at an agent that shares others.
   */
  List<String> notesOnLevels() {
    Map<String, Long> lists =
        holders.keySet().stream()
            .flatMap(List::stream)
            .collect(Collectors.groupingBy(coding::key, Collectors.counting()));
    Predicate<List<String>> sharesNone =
        values -> values.stream().allMatch(value -> lists.getOrDefault(coding.key(value), 0L) == 1);
    long single = holders.keySet().stream().filter(values -> values.size() == 1).count();
    if (2 * single > holders.size() && holders.keySet().stream().allMatch(sharesNone)) {
      return List.of();
    }
    return notes(
        true,
        values -> lists.size() <= MANY_LEVELS || (values.size() > 1 && sharesNone.test(values)));
  }

  /** The test says whether an agent's further values suggest another coding. */
  private List<String> notes(boolean notesAbsence, Predicate<List<String>> isDoubtful) {
    if (holders.size() < 2) {
      return List.of();
    }
    List<String> fullest = Collections.max(holders.keySet(), Comparator.comparingInt(List::size));
    List<String> warnings = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (List<String> values : holders.keySet()) {
      List<String> extra = without(values, fullest);
      List<String> lacking = without(fullest, values);
      if (!extra.isEmpty() && isDoubtful.test(values)) {
        warnings.add(
            Notes.warning(
                "%s do not line up: %s at %s, but %s at %s; if the same thing is coded in two ways, recode it"
                    .formatted(
                        subject,
                        listed(lacking, fullest),
                        names(fullest),
                        listed(extra, values),
                        names(values))));
      } else if (!extra.isEmpty()) {
        notes.add(
            "%s include %s at %s, but not at %s"
                .formatted(subject, Text.list(extra, SHOWN), names(values), names(fullest)));
      } else if (notesAbsence && !lacking.isEmpty()) {
        notes.add(
            "%s include %s at %s, but not at %s"
                .formatted(subject, Text.list(lacking, SHOWN), names(fullest), names(values)));
      }
    }
    List<String> lines = new ArrayList<>(warnings.subList(0, Math.min(SHOWN, warnings.size())));
    if (warnings.size() > SHOWN) {
      lines.add(
          Notes.warning(subject + " differ in " + Text.count(warnings.size() - SHOWN, "more way")));
    }
    lines.addAll(notes.subList(0, Math.min(SHOWN, notes.size())));
    otherSpelling().ifPresent(lines::add);
    return lines;
  }

  private Optional<String> otherSpelling() {
    Map<String, Map.Entry<String, List<String>>> first = new HashMap<>();
    for (List<String> values : holders.keySet()) {
      for (String value : values) {
        var other = first.putIfAbsent(coding.key(value), Map.entry(value, values));
        if (other != null && !other.getKey().equals(value)) {
          return Optional.of(
              "among %s, spellings such as '%s' at %s and '%s' at %s are taken as one; `spelling: exact` keeps them apart"
                  .formatted(
                      subject, other.getKey(), names(other.getValue()), value, names(values)));
        }
      }
    }
    return Optional.empty();
  }

  private List<String> without(List<String> values, List<String> others) {
    Set<String> keys = others.stream().map(coding::key).collect(Collectors.toSet());
    return values.stream().filter(value -> !keys.contains(coding.key(value))).toList();
  }

  /** All the values if they are few, and otherwise those that make the difference. */
  private static String listed(List<String> differing, List<String> all) {
    return Text.list(all.size() <= SHOWN ? all : differing, SHOWN);
  }

  private String names(List<String> values) {
    return Text.list(holders.getOrDefault(values, List.of()), SHOWN);
  }
}
