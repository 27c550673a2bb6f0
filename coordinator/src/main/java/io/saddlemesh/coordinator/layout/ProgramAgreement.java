package io.saddlemesh.coordinator.layout;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.RowSense;
import io.saddlemesh.common.Text;
import io.saddlemesh.protocol.layout.Layout;
import io.saddlemesh.protocol.layout.Offer;
import io.saddlemesh.protocol.layout.Sharing;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Settles which variables and rows the parties' programmes have in common. A name that only one
 * party offers stays that party's own.
 */
final class ProgramAgreement {
  private ProgramAgreement() {}

  /** Takes the offers by agent, of which at least one is of a programme. */
  static Agreement agree(Map<String, Offer> offers) {
    Map<String, Sharing> parties = new LinkedHashMap<>();
    offers.forEach(
        (agent, offer) -> {
          if (offer.program() != null) {
            parties.put(agent, offer.program());
          }
        });
    offers.forEach(
        (agent, offer) -> {
          if (offer.data() != null || offer.dimension() != 0) {
            throw new BadInputException(
                "%s has a programme, but %s has an objective, a set or a model; a run takes either kind, not both"
                    .formatted(parties.keySet().iterator().next(), agent));
          }
        });
    NameMatching matching = new NameMatching(parties);
    List<String> variables = matching.common(Sharing::variables, "shares the variable");
    Map<String, RowSense> rows = new LinkedHashMap<>();
    for (String row : matching.common(party -> party.rows().keySet(), "couples the row")) {
      rows.put(row, sense(row, parties));
    }
    Sharing sharing = new Sharing(goal(parties), variables, rows);
    Set<String> shared = Set.copyOf(variables);
    List<String> apart =
        parties.entrySet().stream()
            .filter(party -> party.getValue().variables().stream().noneMatch(shared::contains))
            .filter(party -> party.getValue().rows().keySet().stream().noneMatch(rows::containsKey))
            .map(Map.Entry::getKey)
            .toList();
    List<String> notes = new ArrayList<>();
    if (!apart.isEmpty() && parties.size() > 1) {
      notes.add(
          Notes.warning(
              "no variable or row joins %s to another party; if the parties have their own files, list the names that do under `shared` or `coupled`"
                  .formatted(Text.list(apart, 8))));
    }
    Map<String, List<String>> told = new LinkedHashMap<>();
    for (String agent : offers.keySet()) {
      told.put(agent, Notes.union(List.of(matching.warningsFor(agent), notes)));
    }
    return new Agreement(
        Layout.of(sharing), "", Notes.union(List.of(matching.warnings(), notes)), told);
  }

  /** An equation is a range of no width, so those two add up. */
  private static RowSense sense(String row, Map<String, Sharing> parties) {
    Map<RowSense, String> stated = new EnumMap<>(RowSense.class);
    parties.forEach(
        (agent, party) -> {
          RowSense sense = party.rows().get(row);
          if (sense != null) {
            stated.putIfAbsent(sense, agent);
          }
        });
    if (stated.containsKey(RowSense.RANGE)) {
      stated.remove(RowSense.EQUAL);
    }
    List<RowSense> senses = List.copyOf(stated.keySet());
    if (senses.size() > 1) {
      throw new BadInputException(
          "the coupled row '%s' is %s at %s, but %s at %s; its left and right sides add up, so it needs the same sense everywhere"
              .formatted(
                  row,
                  senses.get(0).symbol(),
                  stated.get(senses.get(0)),
                  senses.get(1).symbol(),
                  stated.get(senses.get(1))));
    }
    return senses.get(0);
  }

  private static Sharing.Goal goal(Map<String, Sharing> parties) {
    Map<Sharing.Goal, String> stated = new EnumMap<>(Sharing.Goal.class);
    parties.forEach((agent, party) -> stated.putIfAbsent(party.goal(), agent));
    if (!stated.containsKey(Sharing.Goal.MAXIMISE)) {
      return Sharing.Goal.MINIMISE;
    }
    if (stated.containsKey(Sharing.Goal.MINIMISE)) {
      throw new BadInputException(
          "%s minimises, but %s maximises; the objectives add up, so they need the same sense: negate one of them"
              .formatted(stated.get(Sharing.Goal.MINIMISE), stated.get(Sharing.Goal.MAXIMISE)));
    }
    return Sharing.Goal.MAXIMISE;
  }
}
