package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.layout.ColumnCodes;
import io.saddlemesh.protocol.layout.Design;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Compares what the agents say that they fit, and their codes for single columns. A difference is a
 * warning and no refusal, since two sites may well have two names for one thing.
 */
final class OutcomeAgreement {
  private static final int SHOWN = 8;
  private static final List<String> KEYS =
      List.of("target", "event", "positive", "weight", "frequency", "exposure");

  private OutcomeAgreement() {}

  /** The design with the outcome and the codes of all agents. Adds any doubt to the notes. */
  static Design describe(Design design, List<SiteSchema> all, List<String> notes) {
    // Agents without a table, and those of earlier releases, name nothing.
    List<SiteSchema> sites =
        all.stream()
            .filter(site -> site.data().hasRows() && !site.data().design().outcome().isEmpty())
            .toList();
    Map<String, String> outcome = new LinkedHashMap<>();
    for (String key : KEYS) {
      Map<String, List<String>> holders =
          holders(sites, site -> site.data().design().outcome().getOrDefault(key, ""));
      List<String> named = holders.keySet().stream().filter(name -> !name.isEmpty()).toList();
      if (!named.isEmpty()) {
        outcome.put(key, String.join(" or ", named));
      }
      // DesignAgreement tells of weights that only some agents have.
      if ((key.equals("weight") ? named.size() : holders.size()) > 1) {
        notes.add(
            Notes.warning(
                "the agents differ in `%s`: it is %s; their rows are pooled as if these meant the same"
                    .formatted(key, where(holders))));
      }
    }
    return design.describing(
        outcome,
        new ColumnCodes(
            unite("missing-values", sites, ColumnCodes::missing, notes),
            unite("not-missing", sites, ColumnCodes::notMissing, notes)));
  }

  /** Warns of the agents that have a data file, but no row in it that counts. */
  static void warnOfEmptySites(List<SiteSchema> all, boolean cox, List<String> notes) {
    List<String> empty =
        all.stream()
            .filter(site -> !site.data().hasRows() && site.hasFile())
            .map(SiteSchema::name)
            .toList();
    if (!empty.isEmpty()) {
      notes.add(
          Notes.warning(
              "there is no complete row%s at %s, so the fit is that of the other agents alone"
                  .formatted(cox ? " with an event" : "", Text.list(empty, SHOWN))));
    }
  }

  private static Map<String, List<String>> unite(
      String key,
      List<SiteSchema> sites,
      Function<ColumnCodes, Map<String, List<String>>> part,
      List<String> notes) {
    Function<SiteSchema, Map<String, List<String>>> own =
        site -> part.apply(site.data().design().codes());
    Map<String, List<String>> united = new TreeMap<>(Comparator.comparing(Spelling::nameKey));
    for (SiteSchema site : sites) {
      own.apply(site)
          .forEach(
              (column, codes) ->
                  united.merge(column, codes, (some, more) -> Notes.union(List.of(some, more))));
    }
    for (String column : united.keySet()) {
      Map<String, List<String>> holders =
          holders(
              sites,
              site ->
                  ColumnCodes.of(column, own.apply(site)).stream()
                      .sorted()
                      .collect(Collectors.joining(", ")));
      if (holders.size() > 1) {
        notes.add(
            Notes.warning(
                "the agents differ in `%s` for column '%s': it is %s"
                    .formatted(key, column, where(holders))));
      }
    }
    return new LinkedHashMap<>(united);
  }

  /** The agents' names by the first spelling of their setting, which is empty if it is not set. */
  private static Map<String, List<String>> holders(
      List<SiteSchema> sites, Function<SiteSchema, String> setting) {
    Map<String, List<String>> holders = new TreeMap<>(Comparator.comparing(Spelling::nameKey));
    for (SiteSchema site : sites) {
      holders.computeIfAbsent(setting.apply(site), value -> new ArrayList<>()).add(site.name());
    }
    return holders;
  }

  private static String where(Map<String, List<String>> holders) {
    List<String> parts = new ArrayList<>();
    holders.forEach(
        (value, names) ->
            parts.add(
                (value.isEmpty() ? "not set" : "'" + value + "'")
                    + " at "
                    + Text.list(names, SHOWN)));
    return String.join(", but ", parts.subList(0, Math.min(SHOWN, parts.size())));
  }
}
