package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.layout.Coding;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Settles which level of each column, and which class, gets no variable. */
final class Baselines {
  private static final int SHOWN = 8;

  private Baselines() {}

  /**
   * The one that the agents choose, as the rows spell it. An agent that chooses none follows the
   * rest.
   *
   * @param subject such as "column 'race'"
   * @param values those of all agents, sorted
   * @param named the one that an agent names
   */
  static Optional<String> agree(
      String subject,
      List<String> values,
      List<SiteSchema> sites,
      Function<SiteSchema, Optional<String>> named,
      Coding coding) {
    Optional<String> agreed = Optional.empty();
    String chooser = "";
    for (SiteSchema site : sites) {
      Optional<String> own =
          site.data().design().firstIsBaseline()
              ? values.stream().findFirst()
              : named.apply(site).map(wanted -> find(wanted, subject, values, site, coding));
      if (own.isPresent() && agreed.isPresent() && !own.equals(agreed)) {
        throw new BadInputException(
            "the agents disagree on the `baseline` of %s: it is '%s' at %s, but '%s' at %s"
                .formatted(subject, agreed.get(), chooser, own.get(), site.name()));
      }
      if (own.isPresent()) {
        agreed = own;
        chooser = site.name();
      }
    }
    return agreed;
  }

  private static String find(
      String wanted, String subject, List<String> values, SiteSchema site, Coding coding) {
    return values.stream()
        .filter(value -> coding.key(value).equals(coding.key(wanted)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "the `baseline` of %s is '%s' at %s, but no agent has a row with that; the values are %s"
                        .formatted(subject, wanted, site.name(), Text.list(values, SHOWN))));
  }

  /** The values that get variables. */
  static List<String> others(List<String> values, Optional<String> baseline) {
    return values.stream().filter(value -> !baseline.equals(Optional.of(value))).toList();
  }
}
