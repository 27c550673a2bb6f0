package io.saddlemesh.cli.config.section;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.RowSense;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.QuadraticProgram;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Looks for bounds and right sides of a programme that its author is unlikely to have meant. */
public final class ProgramLimits {
  private static final int MOST_NAMES = 8;

  private ProgramLimits() {}

  /** Refuses a coupled row that cannot be added up, and warns of limits that no value meets. */
  static void check(Path file, ProgramPart part, List<String> notes) {
    List<String> crossed = new ArrayList<>();
    for (QuadraticProgram.Row row : part.program().rows()) {
      boolean free = RowSense.of(row.lower(), row.upper()) == RowSense.FREE;
      if (part.coupled().contains(row.name()) && (free || row.lower() > row.upper())) {
        String cause =
            free
                ? "has an infinite right side, so its sum with the other parties' would limit nothing"
                : "has a lower limit above its upper limit";
        throw BadInputException.at(
            file, row.line(), "the coupled row '" + row.name() + "' " + cause);
      }
      if (row.lower() > row.upper()) {
        crossed.add(row.name());
      }
    }
    part.program().variables().stream()
        .filter(variable -> variable.lower() > variable.upper())
        .forEach(variable -> crossed.add(variable.name()));
    if (!crossed.isEmpty()) {
      notes.add(
          Notes.warning(
              file
                  + ": the lower limit is above the upper limit in "
                  + Text.list(crossed, MOST_NAMES)));
    }
  }

  /**
   * Warns of bounds and signs in which the parties' files seem to disagree. The organiser's
   * warnings go into the notes, and each party in the map is replaced by one that holds its own.
   */
  public static void compare(Map<String, FileParty> parties, List<String> notes) {
    SharedVariables.warn(parties, notes);
    CoupledRows.warnOfSigns(parties, notes);
  }

  /** Gives each party a warning on those of the common names that it has itself, if any. */
  static void tell(
      Map<String, FileParty> parties,
      List<String> names,
      Function<ProgramPart, Collection<String>> namesOf,
      Function<List<String>, String> warning) {
    Set<String> doubtful = new HashSet<>(names);
    parties.replaceAll(
        (name, party) -> {
          List<String> own =
              namesOf.apply(party.programPart()).stream().filter(doubtful::contains).toList();
          return own.isEmpty() ? party : party.warned(List.of(warning.apply(own)));
        });
  }
}
