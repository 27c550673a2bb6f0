package io.saddlemesh.data.parse;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.TextSource;
import io.saddlemesh.data.spec.FormatSettings;
import io.saddlemesh.data.text.CellCursor;
import io.saddlemesh.data.text.Chunk;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a file into chunks of whole records, so that a file of any size is read with little memory
 * and on several cores. Not thread-safe.
 */
public final class ChunkReader {
  public static final int USUAL_SIZE = 1 << 20;
  private static final int LONGEST_LINE_MB = 32;
  private static final int LARGEST_FILE_GB = 16;
  private static final int HEAD_LINES = 4;

  private final Path file;
  private final TextSource source;
  private final int size;
  private final int footer;
  private byte[] pending = new byte[0];
  private int start;
  private int length;
  private long total;
  private long firstLine = 1;
  private boolean exhausted;
  private boolean finished;

  /** Reads the start of the file and passes the lines that {@code skip} leaves out. */
  ChunkReader(Path file, TextSource source, FormatSettings settings, int size) {
    this.file = file;
    this.source = source;
    this.size = size;
    this.footer = settings.footer() == null ? 0 : settings.footer();
    requireWithinLimit(file.toFile().length());
    fill(1 << 14);
    while (!exhausted && (length < USUAL_SIZE / 4 || !hasLines(settings.skip() + HEAD_LINES))) {
      if (length >= LONGEST_LINE_MB << 20 && hasLines(settings.skip() + 1)) {
        break;
      }
      grow();
    }
    Chunk head = head();
    for (int i = 0; i < settings.skip() && start < head.to(); i++) {
      advance(head.nextLine(start), 1);
    }
  }

  /** The first lines that are still to come; its last record may be cut inside quotes. */
  Chunk head() {
    int to = length;
    while (!exhausted && to > start && (to == length || !endsLine(to - 1))) {
      to--;
    }
    return new Chunk(pending, start, to, exhausted);
  }

  /** Passes the head up to a place, which lies the given number of lines on. */
  void advance(int place, int lines) {
    start = place;
    firstLine += lines;
  }

  /** Whether the rest of the file is a single chunk. */
  boolean isShort() {
    return exhausted && length - start <= size;
  }

  /** The number of the line with which the head, and the first chunk, starts. */
  long firstLine() {
    return firstLine;
  }

  /**
   * The next chunk, or null after the last.
   *
   * @param spare an array that the caller no longer needs
   * @param delimiter that of the table, whose quoted cells stay whole; null if there are no cells
   */
  @Nullable Chunk next(byte[] spare, @Nullable Byte delimiter) {
    if (finished) {
      return null;
    }
    fill(size);
    // The last sixteenth is held back, so that the last chunk has all of the footer.
    for (int span = size; !exhausted || length - start > span; span *= 2) {
      int cut = boundary(start + span - span / 16, delimiter);
      if (cut > start) {
        return cutAt(cut, spare);
      }
      requireShortLine(span);
      fill(2 * span);
    }
    finished = true;
    return new Chunk(pending, start, length, true);
  }

  private Chunk cutAt(int cut, byte[] spare) {
    Chunk chunk = new Chunk(pending, start, cut, false);
    length -= cut;
    pending = spare.length > Math.max(size, length) ? spare : new byte[Math.max(size, length) + 1];
    System.arraycopy(chunk.bytes(), cut, pending, 0, length);
    start = 0;
    return chunk;
  }

  /** The last start of a record before the limit. */
  private int boundary(int limit, @Nullable Byte delimiter) {
    int cut = start;
    if (delimiter == null) {
      cut = limit;
      while (cut > start && !endsLine(cut - 1)) {
        cut--;
      }
      return cut;
    }
    for (int at = nextControl(start, limit); at < limit; at = nextControl(at + 1, limit)) {
      if (endsLine(at)) {
        cut = at + 1;
      } else if (pending[at] == '"' && CellCursor.opensCell(pending, start, at, delimiter)) {
        at = CellCursor.closingQuote(pending, at, limit);
      }
    }
    return cut;
  }

  /** Passes digits, letters and most punctuation, which all lie above the quote in ASCII. */
  private int nextControl(int from, int limit) {
    byte[] bytes = pending;
    for (int at = from; at < limit; at++) {
      if (bytes[at] <= '"') {
        return at;
      }
    }
    return limit;
  }

  private boolean endsLine(int at) {
    return pending[at] == '\n' || (pending[at] == '\r' && pending[at + 1] != '\n');
  }

  private boolean hasLines(int wanted) {
    int lines = 0;
    for (int at = 0; at < length - 1 && lines < wanted; at++) {
      lines += endsLine(at) ? 1 : 0;
    }
    return lines == wanted;
  }

  private void grow() {
    requireShortLine(length);
    fill(2 * length);
  }

  /** Reads until the given number of bytes is pending or the file ends. */
  private void fill(int wanted) {
    int end = start + wanted;
    if (exhausted || length >= end) {
      return;
    }
    if (pending.length <= end) {
      pending = Arrays.copyOf(pending, end + 1);
    }
    int count = source.read(pending, length, end - length);
    length += count;
    total += count;
    requireWithinLimit(total);
    if (length < end) {
      exhausted = true;
      pending[length++] = '\n';
      dropFooter();
    }
  }

  private void dropFooter() {
    for (int i = 0; i < footer; i++) {
      while (length > start && isBlank(pending[length - 1])) {
        length--;
      }
      if (length == start) {
        throw new BadInputException(file + ": `footer` leaves out too much of the file");
      }
      while (length > start && !Chunk.isLineEnd(pending[length - 1])) {
        length--;
      }
    }
  }

  private static boolean isBlank(byte b) {
    return (b >= 0 && b <= ' ') || b == ',' || b == ';';
  }

  private void requireShortLine(int bytes) {
    if (bytes >= LONGEST_LINE_MB << 20) {
      throw new BadInputException(
          file
              + ": a line is longer than the limit of "
              + LONGEST_LINE_MB
              + " MB, or a quote is never closed");
    }
  }

  private void requireWithinLimit(long bytes) {
    if (bytes > (long) LARGEST_FILE_GB << 30) {
      throw new BadInputException(
          file + ": the text is larger than the limit of " + LARGEST_FILE_GB + " GB");
    }
  }
}
