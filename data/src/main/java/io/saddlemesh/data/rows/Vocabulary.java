package io.saddlemesh.data.rows;

import io.saddlemesh.common.Limits;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.text.LineFault;
import io.saddlemesh.protocol.layout.Coding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives each spelling of a label or level a code. Threads share it, so the codes differ from run to
 * run and never reach a result.
 */
public final class Vocabulary {
  /** Groups of spellings, and spellings of a group, that a warning names. */
  private static final int SHOWN = 8;

  private final String subject;
  private final Coding coding;
  private final Map<String, Integer> codes = new ConcurrentHashMap<>();
  private final List<String> cells = new ArrayList<>();

  /** Starts an empty vocabulary for the subject that messages name, such as "column 'sex'". */
  public Vocabulary(String subject, Coding coding) {
    this.subject = subject;
    this.coding = coding;
  }

  public int code(String spelling, int line) {
    Integer code = codes.get(spelling);
    return code != null ? code : add(spelling, line);
  }

  private synchronized int add(String spelling, int line) {
    Integer code = codes.get(spelling);
    if (code != null) {
      return code;
    }
    if (cells.size() == Limits.LEVELS) {
      throw new LineFault(
          line,
          subject + " has more distinct values than the limit of " + Text.grouped(Limits.LEVELS));
    }
    codes.put(spelling, cells.size());
    cells.add(spelling);
    return cells.size() - 1;
  }

  /** The spelling of each code, without quotes. */
  public synchronized List<String> spellings() {
    return cells.stream().map(Spelling::plain).toList();
  }

  /** Whether {@link Spelling#plain} changes any cell. */
  public synchronized boolean hasQuotesOrDashes() {
    return !cells.equals(spellings());
  }

  /** The distinct values, in their natural order. */
  public List<String> values() {
    return coding.distinct(spellings());
  }

  /** For each code, the place of its value in a list; -1 if it is not there. */
  public synchronized int[] placesIn(List<String> values) {
    Map<String, Integer> places = new HashMap<>();
    for (int place = 0; place < values.size(); place++) {
      places.putIfAbsent(coding.key(values.get(place)), place);
    }
    int[] found = new int[cells.size()];
    for (int code = 0; code < found.length; code++) {
      // A result of 0.1.0 holds a quoted level as it was written, or after a sign without the first
      // quote.
      String cell = cells.get(code);
      int asWritten =
          places.getOrDefault(
              coding.key(cell),
              Spelling.isQuoted(cell)
                  ? places.getOrDefault(coding.key(cell.substring(1)), -1)
                  : -1);
      found[code] =
          asWritten >= 0 ? asWritten : places.getOrDefault(coding.key(Spelling.plain(cell)), -1);
    }
    return found;
  }

  /** Says which different spellings are taken as one value; null if there are none. */
  public @Nullable String merges() {
    Map<String, List<String>> groups = new TreeMap<>();
    for (String spelling : new TreeSet<>(spellings())) {
      groups
          .computeIfAbsent(coding.key(spelling), key -> new ArrayList<>())
          .add("'" + spelling + "'");
    }
    List<String> merged =
        groups.values().stream()
            .filter(group -> group.size() > 1)
            .map(
                group ->
                    Text.list(group.subList(0, group.size() - 1), SHOWN)
                        + " and "
                        + group.get(group.size() - 1))
            .map(group -> "(" + group + ")")
            .toList();
    return merged.isEmpty()
        ? null
        : "in "
            + subject
            + ", values that differ only in spelling are taken as one: "
            + Text.list(merged, SHOWN);
  }
}
