package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.layout.Coding;
import io.saddlemesh.protocol.layout.Design;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Settles the weights, the exposure, and the classes of a multinomial model. */
final class DesignAgreement {
  private static final int SHOWN = 8;

  /** So many classes suggest that the target is a measurement or an identifier. */
  private static final int MANY_CLASSES = 50;

  private DesignAgreement() {}

  /** Adds any doubt to the notes. */
  static Design agree(
      List<SiteSchema> sites, boolean multinomial, Coding coding, List<String> notes) {
    mixed(sites, design -> !design.exposure().isEmpty())
        .ifPresent(
            where -> {
              throw new BadInputException(
                  "the agents disagree on `exposure`: it is " + where + "; set it everywhere");
            });
    mixed(sites, Design::weighted)
        .ifPresent(
            where ->
                notes.add(
                    Notes.warning("`weight` is " + where + ", where every row has a weight of 1")));
    boolean weighted = sites.stream().anyMatch(site -> site.data().design().weighted());
    String exposure =
        sites.stream()
            .map(site -> site.data().design().exposure())
            .filter(name -> !name.isEmpty())
            .findFirst()
            .orElse("");
    if (!multinomial) {
      return new Design(weighted, exposure, false, "", List.of());
    }
    List<String> classes = classes(sites, coding, notes);
    Optional<String> baseline =
        Baselines.agree(
            "the target",
            classes,
            sites,
            site ->
                Optional.of(site.data().design().baselineClass()).filter(name -> !name.isEmpty()),
            coding);
    return new Design(
        weighted, exposure, false, baseline.orElse(""), Baselines.others(classes, baseline));
  }

  /** Says where a key is set and where it is not, if the agents with rows differ in that. */
  private static Optional<String> mixed(List<SiteSchema> sites, Predicate<Design> isSet) {
    List<String> with = new ArrayList<>();
    List<String> without = new ArrayList<>();
    for (SiteSchema site : sites) {
      if (isSet.test(site.data().design())) {
        with.add(site.name());
      } else if (site.data().hasRows()) {
        without.add(site.name());
      }
    }
    return with.isEmpty() || without.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "set at " + Text.list(with, SHOWN) + ", but not at " + Text.list(without, SHOWN));
  }

  private static List<String> classes(List<SiteSchema> sites, Coding coding, List<String> notes) {
    List<String> classes = ClassLabels.unite(sites, coding);
    ValueComparison comparison = new ValueComparison("the classes", coding);
    sites.forEach(site -> comparison.add(site, site.data().labels()));
    notes.addAll(comparison.notes(true));
    if (classes.size() > MANY_CLASSES) {
      notes.add(
          Notes.warning(
              "the target has "
                  + Text.grouped(classes.size())
                  + " classes, each with its own variables; a measurement takes another loss"));
    }
    for (String label : classes) {
      if (ClassLabels.looksLikeNoAnswer(label, classes.size())) {
        notes.add(
            Notes.warning(
                "'"
                    + label
                    + "' is fitted as a class; list a code for no answer under `missing-values`"));
      }
    }
    return classes;
  }

  /** The given names once for each class that has variables, as {@code CLASS:NAME}. */
  static List<String> variables(List<String> names, Design design) {
    if (design.classes().isEmpty()) {
      return names;
    }
    Layouts.checked((long) names.size() * design.blocks(), "the classes and features give");
    return design.classes().stream()
        .flatMap(label -> names.stream().map(name -> label + ":" + name))
        .toList();
  }
}
