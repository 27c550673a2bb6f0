package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.NameIndex;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Offer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Matches the agents' table columns by name and unites their levels. */
final class ColumnAgreement {
  private static final int SHOWN = 8;

  private ColumnAgreement() {}

  /**
   * The first agent's columns, each categorical one with the levels of all agents, less its
   * baseline. Adds to the notes where these differ.
   */
  static List<Offer.Column> agree(List<SiteSchema> sites, Coding coding, List<String> notes) {
    SiteSchema first = sites.get(0);
    List<Offer.Column> columns = first.data().columns();
    List<Set<String>> levels = new ArrayList<>();
    Map<Integer, ValueComparison> comparisons = new TreeMap<>();
    for (Offer.Column column : columns) {
      if (column.categorical()) {
        comparisons.put(
            levels.size(),
            new ValueComparison("the levels of column '" + column.name() + "'", coding));
      }
      levels.add(new HashSet<>(column.levels()));
    }
    Map<String, List<Offer.Column>> matches = new HashMap<>();
    boolean allAlike = sites.stream().allMatch(site -> site.data().columns().equals(columns));
    for (SiteSchema site : allAlike ? List.<SiteSchema>of() : sites) {
      List<Offer.Column> matched = match(first, site);
      matches.put(site.name(), matched);
      for (int c = 0; c < columns.size(); c++) {
        requireSameKind(columns.get(c), first, matched.get(c), site);
        levels.get(c).addAll(matched.get(c).levels());
      }
      comparisons.forEach((c, comparison) -> comparison.add(site, matched.get(c).levels()));
    }
    comparisons.values().forEach(comparison -> notes.addAll(comparison.notesOnLevels()));
    List<Offer.Column> united = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      Offer.Column column = columns.get(c);
      int place = c;
      List<String> all = coding.distinct(levels.get(c));
      Optional<String> baseline =
          column.categorical()
              ? Baselines.agree(
                  "column '" + column.name() + "'",
                  all,
                  sites,
                  site -> matches.getOrDefault(site.name(), columns).get(place).baseline(),
                  coding)
              : Optional.empty();
      united.add(
          new Offer.Column(
              column.name(), column.categorical(), Baselines.others(all, baseline), baseline));
    }
    return List.copyOf(united);
  }

  /** The columns of one agent in the order of the first. */
  private static List<Offer.Column> match(SiteSchema first, SiteSchema site) {
    List<Offer.Column> theirs = site.data().columns();
    List<String> names = theirs.stream().map(Offer.Column::name).toList();
    NameIndex index = new NameIndex(names);
    List<Offer.Column> matched = new ArrayList<>();
    List<String> lacking = new ArrayList<>();
    Set<String> extra = new LinkedHashSet<>(names);
    for (Offer.Column column : first.data().columns()) {
      int place = index.find(column.name());
      if (place >= 0 && extra.remove(names.get(place))) {
        matched.add(theirs.get(place));
      } else {
        lacking.add(column.name());
      }
    }
    if (!lacking.isEmpty() || !extra.isEmpty()) {
      throw new BadInputException(
          "%s and %s have different columns: %s%srename them, or choose columns with `features` or `ignore`"
              .formatted(
                  first.name(), site.name(), only(first, lacking), only(site, List.copyOf(extra))));
    }
    return matched;
  }

  private static String only(SiteSchema site, List<String> names) {
    return names.isEmpty() ? "" : "only " + site.name() + " has " + Text.list(names, SHOWN) + "; ";
  }

  private static void requireSameKind(
      Offer.Column mine, SiteSchema me, Offer.Column theirs, SiteSchema them) {
    if (mine.categorical() != theirs.categorical()) {
      throw new BadInputException(
          "column '%s' is categorical at %s, but numeric at %s; list it under `categorical` at both"
              .formatted(
                  mine.name(),
                  (mine.categorical() ? me : them).name(),
                  (mine.categorical() ? them : me).name()));
    }
  }

  /**
   * One name for each numeric column and {@code COLUMN=LEVEL} for each level, then the given names.
   * All are distinct.
   */
  static List<String> variables(List<Offer.Column> columns, List<String> last) {
    long count = 0;
    for (Offer.Column column : columns) {
      count += column.categorical() ? column.levels().size() : 1;
    }
    List<String> names = new ArrayList<>(Layouts.checked(count, "the columns and levels give"));
    Set<String> taken = new HashSet<>(last);
    for (Offer.Column column : columns) {
      if (!column.categorical()) {
        names.add(unique(column.name(), taken));
      }
      for (String level : column.levels()) {
        names.add(unique(column.name() + "=" + level, taken));
      }
    }
    names.addAll(last);
    return names;
  }

  private static String unique(String wanted, Set<String> taken) {
    String name = wanted;
    while (!taken.add(name)) {
      name += " (column)";
    }
    return name;
  }
}
