package io.saddlemesh.data.text;

import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.common.TextFiles;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the records and cells of a chunk, with quotes as in RFC 4180. Spaces around a cell
 * do not count. Plain numbers are read straight from the bytes.
 */
public final class CellCursor {
  /** The delimiter that stands for any run of spaces and tabs. */
  public static final byte WHITESPACE = ' ';

  private static final int MOST_COLUMNS = 1_000_000;

  private final Chunk chunk;
  private final byte[] bytes;
  private final byte delimiter;
  private int at;
  private int line;
  private int recordStart;
  private int recordLine;
  private boolean more;
  private @Nullable String unplain;

  public CellCursor(Chunk chunk, byte delimiter) {
    this.chunk = chunk;
    this.bytes = chunk.bytes();
    this.delimiter = delimiter;
    this.at = chunk.from();
  }

  /** Starts the next record, once all cells of this one are read. False at the end. */
  public boolean nextRecord() {
    recordStart = at;
    recordLine = line;
    more = at < chunk.to();
    return more;
  }

  /** Goes back to the first cell of the record. */
  public void rewind() {
    at = recordStart;
    line = recordLine;
    more = true;
  }

  public boolean hasCell() {
    return more;
  }

  /** Where the record starts in the chunk's array. */
  public int place() {
    return recordStart;
  }

  /** The line on which the record starts, from 0; at the end, the number of lines. */
  public int line() {
    return recordLine;
  }

  public boolean startsWithQuote() {
    return bytes[pastPadding(recordStart)] == '"';
  }

  public boolean startsWithHash() {
    return bytes[pastPadding(recordStart)] == '#';
  }

  /** Reads a cell as a number; NaN if it is none. */
  public double number(NumberParser numbers, DecimalMark mark) {
    double value = numbers.scan(bytes, at, mark.symbol);
    return !Double.isNaN(value) && mark.symbol != delimiter && finishCell(numbers.end())
        ? value
        : dressedNumber(numbers, mark);
  }

  private double dressedNumber(NumberParser numbers, DecimalMark mark) {
    int first = pastPadding(at);
    boolean quoted = bytes[first] == '"';
    if (quoted || mark.symbol != delimiter) {
      double value = numbers.scan(bytes, quoted ? first + 1 : first, mark.symbol);
      int end = numbers.end();
      if (!Double.isNaN(value)
          && (quoted ? bytes[end] == '"' && finishCell(end + 1) : finishCell(end))) {
        return value;
      }
    }
    String text = text();
    unplain = text;
    return numbers.parse(text, mark);
  }

  /** The text of the cell just read as a number; null if it was a plain number. */
  public @Nullable String takeText() {
    String text = unplain;
    unplain = null;
    return text;
  }

  /** Reads a cell as tidy text. */
  public String text() {
    int first = pastPadding(at);
    int end = skip();
    String text =
        bytes[first] == '"'
            ? TextFiles.decode(bytes, first + 1, end).replace("\"\"", "\"")
            : TextFiles.decode(bytes, first, end);
    return unguard(tidy(text, recordLine));
  }

  /** Tidies text from a file. NUL is refused, since it may stand where a crash wiped out rows. */
  public static String tidy(String text, int line) {
    if (text.indexOf(0) >= 0) {
      throw new LineFault(line, "this line holds NUL bytes, so the file is damaged");
    }
    return Spelling.tidy(text);
  }

  /**
   * Drops the apostrophe that keeps a spreadsheet from taking text for a formula. One that opens a
   * pair of quotes stays.
   */
  private static String unguard(String text) {
    boolean guarded =
        text.length() > 1 && text.charAt(0) == '\'' && "=+-@'".indexOf(text.charAt(1)) >= 0;
    boolean opensQuotes = Spelling.isQuoted(text) && (text.length() == 2 || text.charAt(1) != '\'');
    return guarded && !opensQuotes ? text.substring(1) : text;
  }

  /** Reads the rest of the record. */
  public List<String> texts() {
    List<String> cells = new ArrayList<>();
    while (more) {
      if (cells.size() == MOST_COLUMNS) {
        throw new LineFault(
            recordLine, "there are more columns than the limit of " + Text.grouped(MOST_COLUMNS));
      }
      cells.add(text());
    }
    return cells;
  }

  /** Passes a cell and returns where its content ends. */
  public int skip() {
    int end = pastPadding(at);
    if (bytes[end] == '"') {
      return skipQuoted(end);
    }
    while (!separates(bytes[end], delimiter)) {
      end++;
    }
    finishCell(end);
    return end;
  }

  private int skipQuoted(int open) {
    int close = closingQuote(bytes, open, chunk.to());
    if (close == chunk.to()) {
      throw new LineFault(line, "a quote opens here and is never closed");
    }
    int opened = line;
    for (int i = open; i < close; i++) {
      line += bytes[i] == '\n' || (bytes[i] == '\r' && bytes[i + 1] != '\n') ? 1 : 0;
    }
    if (!finishCell(close + 1)) {
      throw new LineFault(
          opened,
          "text follows a closing quote; a quote inside a quoted cell is written twice (\"\")");
    }
    return close;
  }

  /** Moves to the next cell if only padding lies between the place and the end of this one. */
  private boolean finishCell(int place) {
    if (bytes[place] == delimiter && delimiter != WHITESPACE) {
      at = place + 1;
      return true;
    }
    int end = pastPadding(place);
    if (Chunk.isLineEnd(bytes[end])) {
      at = chunk.nextLine(end);
      line++;
      more = false;
    } else if (bytes[end] == delimiter) {
      at = end + 1;
    } else if (delimiter == WHITESPACE && end > place) {
      at = end;
    } else {
      return false;
    }
    return true;
  }

  private int pastPadding(int place) {
    int end = place;
    while (pads(bytes[end], delimiter)) {
      end++;
    }
    return end;
  }

  private static boolean pads(byte b, byte delimiter) {
    return b == ' ' || (b == '\t' && delimiter != '\t');
  }

  private static boolean separates(byte b, byte delimiter) {
    return b == delimiter || Chunk.isLineEnd(b) || (b == '\t' && delimiter == WHITESPACE);
  }

  /**
   * Whether the quote at a place is the first thing in its cell. A record starts at {@code from}.
   */
  public static boolean opensCell(byte[] bytes, int from, int place, byte delimiter) {
    int before = place - 1;
    while (before >= from
        && !separates(bytes[before], delimiter)
        && pads(bytes[before], delimiter)) {
      before--;
    }
    return before < from || separates(bytes[before], delimiter);
  }

  /** The quote that closes the one at {@code open}; the limit if there is none before it. */
  public static int closingQuote(byte[] bytes, int open, int limit) {
    int at = open + 1;
    while (at < limit && (bytes[at] != '"' || bytes[at + 1] == '"')) {
      at += bytes[at] == '"' ? 2 : 1;
    }
    return Math.min(at, limit);
  }
}
