package io.saddlemesh.data.program;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Notes;
import io.saddlemesh.common.Text;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.common.TextSource;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The numbered lines of a file, with the faults and notes that refer to them. */
final class SourceLines implements AutoCloseable {
  /** JuMP writes a row on one line; this holds some two million terms. */
  private static final int LONGEST_LINE_MEGABYTES = 64;

  /** Enough of a name to recognise it in a message. */
  private static final int LONGEST_QUOTE = 80;

  /** Ends the text files of DOS. */
  private static final int CONTROL_Z = 0x1a;

  private record Note(long line, String subject, String reading, long count) {}

  private final Path file;
  private final TextSource source;
  private final Map<String, Note> notes = new LinkedHashMap<>();
  private final byte[] buffer = new byte[1 << 16];
  private byte[] line = new byte[256];
  private int at;
  private int filled;
  private long number;
  private int lineEnd;

  SourceLines(Path file) {
    this.file = file;
    this.source = TextSource.open(file, null);
  }

  /** The next line without its LF, CRLF or CR; null at the end of the file. */
  @Nullable String next() {
    int b = nextByte();
    if (b == '\n' && lineEnd == '\r') {
      b = nextByte();
    }
    if (b < 0) {
      return null;
    }
    number++;
    int length = 0;
    boolean ascii = true;
    for (; b >= 0 && b != '\n' && b != '\r'; b = nextByte()) {
      if (b < ' ' && b != '\t' && b != '\f' && b != CONTROL_Z) {
        throw fault("the line holds a control character, so the file is binary or damaged");
      }
      if (length == LONGEST_LINE_MEGABYTES << 20) {
        throw fault("the line is longer than the limit of " + LONGEST_LINE_MEGABYTES + " MB");
      }
      if (length == line.length) {
        line = Arrays.copyOf(line, 2 * length);
      }
      line[length++] = (byte) (b == CONTROL_Z ? ' ' : b);
      ascii &= b < 0x80;
    }
    lineEnd = b;
    if (!ascii && !TextFiles.isUtf8(line, 0, length)) {
      note(number, "this line", "is not UTF-8, and is read as Windows-1252");
    }
    return TextFiles.decode(line, 0, length);
  }

  private int nextByte() {
    if (at == filled) {
      at = 0;
      filled = source.read(buffer, 0, buffer.length);
    }
    return at < filled ? buffer[at++] & 0xff : -1;
  }

  /** The number of the line that was read last, from 1. */
  long number() {
    return number;
  }

  /** Whether the file ends within the line that was read last. */
  boolean lacksLineEnd() {
    return lineEnd < 0;
  }

  BadInputException fault(String cause) {
    return fault(number, cause);
  }

  BadInputException fault(long line, String cause) {
    return BadInputException.at(file, line, Text.printable(cause));
  }

  /** Keeps the note "subject reading". Notes of one reading become one, with their count. */
  void note(long line, String subject, String reading) {
    notes.merge(
        reading,
        new Note(line, subject, reading, 1),
        (first, later) -> new Note(first.line, first.subject, reading, first.count + 1));
  }

  /** The same for a doubt about what the file's author meant. */
  void warn(long line, String subject, String reading) {
    note(line, Notes.warning(subject), reading);
  }

  void reportNotes(Consumer<String> to) {
    for (Note note : notes.values()) {
      String more = note.count > 1 ? " (and " + Text.grouped(note.count - 1) + " more)" : "";
      String text = Text.printable(note.subject + more + " " + note.reading);
      to.accept(Notes.about(file + ":" + note.line, text));
    }
  }

  static String quote(String text) {
    boolean whole = text.length() <= LONGEST_QUOTE;
    return "'" + (whole ? text : text.substring(0, LONGEST_QUOTE) + "...") + "'";
  }

  @Override
  public void close() {
    source.close();
  }
}
