package io.saddlemesh.data.program;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.optim.program.QuadraticProgram;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a programme from a CPLEX LP file or a fixed or free MPS file, gzipped or not. */
public final class ProgramFiles {
  private static final Pattern MPS_START =
      Pattern.compile("(?i)\\s*(\\*|(NAME|ROWS|OBJSEN[SC]E|OBJNAME)\\b)");

  /** A comment or a keyword with which either format starts, and no YAML mapping does. */
  private static final Pattern START =
      Pattern.compile(
          "(?i)\\s*([*\\\\].*|(NAME|ROWS|OBJSENSE|m(in|ax)(imi[sz]e|imum)?)(\\s[^:]*)?)");

  private ProgramFiles() {}

  /**
   * Reads a file, whose format is told by its content. An unnamed row is called {@code row N}, with
   * its place among the rows.
   *
   * @param relaxes whether integer and binary variables are taken as continuous
   * @param notes takes a line, with file and line number, for each reading on which solvers differ
   * @throws BadInputException unless the file is a whole programme in continuous variables with
   *     linear rows
   */
  public static QuadraticProgram read(Path file, boolean relaxes, Consumer<String> notes) {
    if (!MPS_START.matcher(firstLine(file)).lookingAt()) {
      try (SourceLines lines = new SourceLines(file)) {
        QuadraticProgram program = new LpParser(lines, relaxes).parse();
        lines.reportNotes(notes);
        return program;
      }
    }
    // Fixed MPS goes first: a free file does not fit its columns by chance, whereas a name with a
    // blank can pass for two free fields. If both fail, the one that got further names the fault.
    try (SourceLines fixed = new SourceLines(file);
        SourceLines free = new SourceLines(file)) {
      try {
        return readMps(fixed, true, relaxes, notes);
      } catch (BadInputException asFixed) {
        try {
          return readMps(free, false, relaxes, notes);
        } catch (BadInputException asFree) {
          throw fixed.number() > free.number() ? asFixed : asFree;
        }
      }
    }
  }

  /** Reads a file that must have no integer variables. */
  public static QuadraticProgram read(Path file, Consumer<String> notes) {
    return read(file, false, notes);
  }

  /** Whether a file's name or first line shows it to be an LP or MPS file, and not YAML. */
  public static boolean isProgram(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try {
      return file.toString().matches("(?i).*\\.(lp|mps|qps)(\\.gz)?")
          || START.matcher(firstLine(file)).matches();
    } catch (BadInputException emptyOrBinary) {
      return false;
    }
  }

  /** Whether this is what a row without a name is called. */
  public static boolean isUnnamed(String row) {
    return row.matches("row [0-9]+");
  }

  private static QuadraticProgram readMps(
      SourceLines lines, boolean fixed, boolean relaxes, Consumer<String> notes) {
    QuadraticProgram program = new MpsParser(lines, fixed, relaxes).parse();
    lines.reportNotes(notes);
    return program;
  }

  private static String firstLine(Path file) {
    try (SourceLines lines = new SourceLines(file)) {
      for (String line; (line = lines.next()) != null; ) {
        if (!line.isBlank()) {
          return line;
        }
      }
      throw BadInputException.at(file, 1, "the file is empty");
    }
  }
}
