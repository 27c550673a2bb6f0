package io.saddlemesh.cli.config.section;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.optim.program.Convexity;
import io.saddlemesh.optim.program.QuadraticProgram;
import io.saddlemesh.optim.program.TinyNumbers;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Takes the rounding out of a programme's file, and tells its author what has changed. */
final class ProgramRounding {
  private static final int MOST_CHANGES = 3;

  private ProgramRounding() {}

  /** Refuses an objective that is further from convex than rounding explains. */
  static QuadraticProgram asMeant(Path file, QuadraticProgram written, List<String> notes) {
    TinyNumbers.Cleaned cleaned = TinyNumbers.clean(written);
    if (!cleaned.changes().isEmpty()) {
      List<String> changes = cleaned.changes().stream().map(ProgramRounding::describe).toList();
      notes.add(
          Notes.warning(
              "%s: tiny numbers are taken as the rounding of 0, which may decide the answer: %s"
                  .formatted(file, Text.list(changes, MOST_CHANGES))));
    }
    QuadraticProgram program = cleaned.program();
    Optional<QuadraticProgram.Product> term = Convexity.violation(program);
    if (term.isEmpty()) {
      return program;
    }
    Convexity.Repair repair =
        Convexity.repair(program)
            .orElseThrow(
                () ->
                    BadInputException.at(file, term.get().line(), notConvex(program, term.get())));
    String remedy =
        repair.shift() == 0
            ? "its tiny quadratic terms are taken as 0"
            : "its squares are multiplied by 1 + " + Text.significant(repair.shift(), 2);
    notes.add(
        Notes.warning(
            "%s: the objective misses being %s by no more than rounding explains, so %s"
                .formatted(file, program.maximises() ? "concave" : "convex", remedy)));
    return repair.program();
  }

  private static String describe(TinyNumbers.Change change) {
    return "%s (%s, line %s)"
        .formatted(change.what(), Text.significant(change.value(), 2), change.line());
  }

  private static String notConvex(QuadraticProgram program, QuadraticProgram.Product term) {
    return "the objective is not %s: its quadratic part curves %s along some direction, as the term %s * %s shows"
        .formatted(
            program.maximises() ? "concave, so maximising it is not a convex problem" : "convex",
            program.maximises() ? "up" : "down",
            program.variables().get(term.first()).name(),
            program.variables().get(term.second()).name());
  }
}
