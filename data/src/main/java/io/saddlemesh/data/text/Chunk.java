package io.saddlemesh.data.text;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Some whole lines of a file. Unless it is empty, the byte before {@code to} is a line end. */
public record Chunk(byte[] bytes, int from, int to, boolean last) {
  public static boolean isLineEnd(byte b) {
    return b == '\n' || b == '\r';
  }

  /** The start of the line after the one that holds the given place. */
  public int nextLine(int place) {
    int at = place;
    while (!isLineEnd(bytes[at])) {
      at++;
    }
    return bytes[at] == '\r' && at + 1 < to && bytes[at + 1] == '\n' ? at + 2 : at + 1;
  }

  /**
   * The place from which the file has only blanks and empty cells; {@code to} if more may follow.
   */
  public int endOfContent(byte delimiter) {
    int end = to;
    while (last && end > from && isFiller(bytes[end - 1], delimiter)) {
      end--;
    }
    return end;
  }

  private static boolean isFiller(byte b, byte delimiter) {
    return (b >= 0 && b <= ' ') || b == delimiter || b == '"' || b == '`';
  }

  /**
   * Whether the line at a place is only the second half of CR CR LF, which Python writes on
   * Windows.
   */
  public boolean repeatsLineEnd(int place) {
    return place > 0
        && bytes[place - 1] == '\r'
        && bytes[place] == '\r'
        && bytes[place + 1] == '\n';
  }

  public Chunk copy() {
    return new Chunk(Arrays.copyOfRange(bytes, from, to + 1), 0, to - from, last);
  }

  public Chunk startingAt(int place) {
    return new Chunk(bytes, place, to, last);
  }

  public boolean contains(char symbol) {
    return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1).indexOf(symbol) >= 0;
  }
}
