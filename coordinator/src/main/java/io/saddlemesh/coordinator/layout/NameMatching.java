package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.protocol.layout.Sharing;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Matches the names that the parties of a programme list, and warns of those without a match. Such
 * a name is told to its owner, and to the parties for which it may have been meant. The others hear
 * only that there is one.
 */
final class NameMatching {
  /** The most names in a warning, and the most warnings when many parties copied a mistake. */
  private static final int MOST = 8;

  /** All of a name but its numbers, whose leading zeros do not count. */
  private static final Pattern BETWEEN_NUMBERS = Pattern.compile("(^|\\D+)0*(?=\\d)|\\D+$");

  /** linopy ends every name with its place in the file. */
  private static final Pattern RUNNING_NUMBER = Pattern.compile("#\\d+$");

  /** The warning on one party's unmatched names, and the parties that are told it. */
  private record Unmatched(String party, String warning, Set<String> concerned) {}

  private record Hint(String text, List<String> parties) {}

  private final Map<String, Sharing> parties;
  private final List<Unmatched> unmatched = new ArrayList<>();

  NameMatching(Map<String, Sharing> parties) {
    this.parties = parties;
  }

  /**
   * The names of one kind that several parties list.
   *
   * @throws BadInputException if a strict party lists any other
   */
  List<String> common(Function<Sharing, Collection<String>> listed, String what) {
    Map<String, List<String>> holders = new LinkedHashMap<>();
    parties.forEach(
        (party, offer) ->
            listed
                .apply(offer)
                .forEach(
                    name -> holders.computeIfAbsent(name, key -> new ArrayList<>()).add(party)));
    Predicate<String> isLone = name -> holders.getOrDefault(name, List.of()).size() == 1;
    parties.forEach(
        (party, offer) -> {
          List<String> lone = listed.apply(offer).stream().filter(isLone).toList();
          if (!lone.isEmpty()) {
            add(party, what, lone, hint(party, lone.get(0), holders), offer.strict());
          }
        });
    return holders.keySet().stream().filter(isLone.negate()).toList();
  }

  private void add(String party, String what, List<String> lone, Hint hint, boolean strict) {
    boolean one = lone.size() == 1;
    String finding = "only " + party + " " + what + (one ? " " : "s ") + Text.list(lone, MOST);
    if (strict) {
      throw new BadInputException(finding + ", and it has 'strict: true'" + hint.text());
    }
    Set<String> concerned = new HashSet<>(parties.size() == 2 ? parties.keySet() : hint.parties());
    concerned.add(party);
    String outcome = one ? ", so it stays its own" : ", so they stay its own";
    unmatched.add(new Unmatched(party, Notes.warning(finding + outcome + hint.text()), concerned));
  }

  /** A name with other numbers is another hour or line, and so is no other spelling. */
  private static Hint hint(String party, String name, Map<String, List<String>> holders) {
    Function<String, String> key =
        RUNNING_NUMBER.matcher(name).find() ? NameMatching::unnumbered : NameMatching::numbers;
    String wanted = key.apply(name);
    List<String> candidates =
        holders.entrySet().stream()
            .filter(
                other ->
                    !other.getValue().contains(party) && key.apply(other.getKey()).equals(wanted))
            .map(Map.Entry::getKey)
            .toList();
    if (RUNNING_NUMBER.matcher(name).find()) {
      return new Hint(
          "; linopy's running numbers differ between files, so drop them by renaming, as in {\"tie(*)\": \"Link_p(*,tie)#*\"}",
          candidates.isEmpty() ? List.of() : holders.getOrDefault(candidates.get(0), List.of()));
    }
    return Suggestions.nearest(name, candidates)
        .map(
            near ->
                new Hint(
                    "; is '" + name + "' another party's '" + near + "'?",
                    holders.getOrDefault(near, List.of())))
        .orElse(new Hint("", List.of()));
  }

  private static String numbers(String name) {
    return BETWEEN_NUMBERS.matcher(name).replaceAll(" ").strip();
  }

  private static String unnumbered(String name) {
    return RUNNING_NUMBER.matcher(name).replaceFirst("");
  }

  /** The warnings for the organiser, which has seen every listed name. */
  List<String> warnings() {
    return warnings(unmatched);
  }

  /** The warnings for an agent, with its own first. */
  List<String> warningsFor(String agent) {
    List<Unmatched> told = new ArrayList<>();
    for (Unmatched each : unmatched) {
      if (each.concerned().contains(agent)) {
        told.add(each.party().equals(agent) ? 0 : told.size(), each);
      }
    }
    return warnings(told);
  }

  private List<String> warnings(List<Unmatched> told) {
    List<Unmatched> shown = told.subList(0, Math.min(MOST, told.size()));
    List<String> warnings = new ArrayList<>(shown.stream().map(Unmatched::warning).toList());
    List<String> others =
        unmatched.stream()
            .filter(each -> !shown.contains(each))
            .map(Unmatched::party)
            .distinct()
            .toList();
    if (!others.isEmpty()) {
      warnings.add(
          Notes.warning(
              "these parties list names that no other party has, which stay their own: "
                  + Text.list(others, MOST)));
    }
    return warnings;
  }
}
