package io.saddlemesh.data.parse;

import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.TextFiles;
import io.saddlemesh.data.text.Chunk;

/**
 * What the first lines of a file say about it as LIBSVM data.
 *
 * @param entries whether some line is a target followed by INDEX:VALUE pairs
 * @param cells whether some line has several words, none of them such a pair
 * @param firstIndex 0 or 1 if a comment says so, as those of scikit-learn do; else -1
 */
record LibsvmHead(boolean entries, boolean cells, int firstIndex) {
  private static final int LINES = 50;
  private static final int LOOKED_AT = 200;

  static LibsvmHead of(Chunk head) {
    int entries = 0;
    int cells = 0;
    int firstIndex = -1;
    for (int at = head.from(), n = 0; at < head.to() && n < LINES; n++) {
      int next = head.nextLine(at);
      String line =
          Spelling.tidy(TextFiles.decode(head.bytes(), at, Math.min(next, at + LOOKED_AT)));
      at = next;
      int comment = line.indexOf('#');
      if (comment == 0 && line.contains("indices are ")) {
        firstIndex =
            line.contains("are zero-based") ? 0 : line.contains("are one-based") ? 1 : firstIndex;
      }
      String[] words = (comment < 0 ? line : line.substring(0, comment)).split(" ", 4);
      if (holdsEntries(words)) {
        entries++;
      } else if ((words.length > 1 && !words[1].isEmpty())
          || words[0].contains(",")
          || words[0].contains(";")) {
        cells++;
      }
      if (entries + cells >= 8) {
        break;
      }
    }
    return new LibsvmHead(entries > cells, cells > 0, firstIndex);
  }

  private static boolean holdsEntries(String[] words) {
    if (words.length < 2 || isPair(words[0])) {
      return isPair(words[0]);
    }
    return isPair(words[1])
        && (words.length == 2 || words[2].isEmpty() || isPair(words[2]))
        && !isTimestamp(words);
  }

  private static boolean isPair(String word) {
    int colon = word.indexOf(':');
    if (colon < 1 || colon != word.lastIndexOf(':') || word.contains(";")) {
      return false;
    }
    return word.startsWith("qid:") || word.substring(0, colon).chars().allMatch(Character::isDigit);
  }

  /** Whether a line starts with a date, so that what follows is a time of day. */
  private static boolean isTimestamp(String[] words) {
    return words[0].length() >= 6 && words[0].matches(".*\\d+[-/.]\\d+[-/.]\\d+");
  }
}
