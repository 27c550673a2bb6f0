package io.saddlemesh.cli.config.section;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.RowSense;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.program.ProgramPart;
import io.saddlemesh.optim.program.QuadraticProgram;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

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
   * Warns of shared variables that may be negative in one file, and have the default bounds in
   * another, and of coupled rows whose signs seem to differ.
   */
  public static void compare(Map<String, FileParty> parties, List<String> notes) {
    Set<String> signed = new HashSet<>();
    for (FileParty party : parties.values()) {
      shared(party)
          .filter(variable -> variable.lower() < 0)
          .forEach(variable -> signed.add(commonName(party, variable)));
    }
    List<String> cut = new ArrayList<>();
    parties.forEach(
        (name, party) ->
            shared(party)
                .filter(variable -> variable.lower() == 0 && Double.isInfinite(variable.upper()))
                .filter(variable -> signed.contains(commonName(party, variable)))
                .forEach(variable -> cut.add(commonName(party, variable) + " at " + name)));
    if (!cut.isEmpty()) {
      notes.add(
          Notes.warning(
              "the default lower bound of 0 holds for all parties, although another file lets the shared variable be negative: "
                  + Text.list(cut, MOST_NAMES)));
    }
    CoupledRows.warnOfSigns(parties, notes);
  }

  private static String commonName(FileParty party, QuadraticProgram.Variable variable) {
    return party.programPart().renaming().variable(variable.name());
  }

  private static Stream<QuadraticProgram.Variable> shared(FileParty party) {
    ProgramPart part = party.programPart();
    return part.program().variables().stream()
        .filter(variable -> part.shared().contains(variable.name()));
  }
}
