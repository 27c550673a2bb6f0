package io.saddlemesh.data.text;

import io.saddlemesh.common.BadInputException;
import java.nio.file.Path;

/** A fault on a line of a chunk, whose place in the file only the caller knows. */
public final class LineFault extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int LONGEST_QUOTE = 40;

  private final int line;
  private final String reason;

  /** Lines count from 0 at the start of the chunk. */
  public LineFault(int line, String reason) {
    super(reason, null, false, false);
    this.line = line;
    this.reason = reason;
  }

  public BadInputException locate(Path file, long firstLine) {
    return BadInputException.at(file, firstLine + line, reason);
  }

  /** A cell for a message: in quotes, and cut short if it is long. */
  public static String quote(String cell) {
    return "'"
        + (cell.length() > LONGEST_QUOTE ? cell.substring(0, LONGEST_QUOTE) + "…" : cell)
        + "'";
  }
}
