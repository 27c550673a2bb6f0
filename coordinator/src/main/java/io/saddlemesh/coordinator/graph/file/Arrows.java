package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.coordinator.graph.file.EdgeRows.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads edges that are written with a dash or an arrow between the names, as in {@code a -- b}. */
final class Arrows {
  private static final Pattern ARROW = Pattern.compile("<?[-–—=~]++>?|<>|[<>←→↔⇐⇒⇔⇄⟷]");

  /** Those that need no blanks around them, since names hardly hold them. */
  private static final Pattern TIGHT = Pattern.compile("<[-=]++>?|[-=]++>|--++|[—←→↔]");

  private Arrows() {}

  static boolean isArrow(String word) {
    return !word.isEmpty()
        && !Character.isLetterOrDigit(word.charAt(0))
        && ARROW.matcher(word).matches();
  }

  /**
   * Sets apart the arrows that touch a name. They are arrows if every row has one, and no second
   * name beside it; otherwise they are part of the names.
   */
  static List<Row> loosen(List<Row> rows) {
    if (!rows.stream()
        .allMatch(
            row ->
                joins(row)
                    || touches(row)
                    || row.fields().size() == 1
                    || EdgeList.namesBothEnds(row))) {
      return rows;
    }
    return rows.stream().map(row -> joins(row) || !touches(row) ? row : loosened(row)).toList();
  }

  private static boolean touches(Row row) {
    String first = row.field(0);
    String second = row.field(1);
    Matcher arrow = TIGHT.matcher(first);
    return TIGHT.matcher(second).lookingAt()
        || (arrow.find()
            && (arrow.end() == first.length()
                || second.isEmpty()
                || GraphListing.isNumber(second)));
  }

  private static Row loosened(Row row) {
    return new Row(
        row.line(),
        row.fields().stream()
            .flatMap(field -> TIGHT.matcher(field).replaceAll("\n$0\n").lines())
            .map(String::strip)
            .filter(word -> !word.isEmpty())
            .toList());
  }

  /**
   * Whether a row has an arrow between two names. A dash after two names and before more is an
   * empty cell.
   */
  static boolean joins(Row row) {
    for (int at = 1; at < row.fields().size() - 1; at++) {
      if (isArrow(row.field(at)) && (at == 1 || TIGHT.matcher(row.field(at)).matches())) {
        return true;
      }
    }
    return false;
  }

  /** Lists the edges of such a row, which may be a chain and may end with a weight. */
  static void read(Row row, GraphListing listing) {
    List<String> words = new ArrayList<>(row.fields());
    String last = words.remove(words.size() - 1).replaceFirst("\\s*;$", "");
    boolean weighted = !isArrow(words.get(words.size() - 1)) && GraphListing.isNumber(last);
    if (!weighted && !last.isEmpty()) {
      words.add(last);
    }
    List<String> names = new ArrayList<>(List.of(""));
    List<String> arrows = new ArrayList<>();
    for (String word : words) {
      if (isArrow(word)) {
        arrows.add(word);
        names.add("");
      } else {
        names.set(names.size() - 1, (names.get(names.size() - 1) + " " + word).strip());
      }
    }
    boolean joined = words.size() > names.size() + arrows.size();
    if (names.contains("")
        || (joined
            && (weighted || names.stream().anyMatch(name -> name.matches(".*[\\[{(=:,;].*"))))) {
      throw listing.error(
          row.line(),
          "write this edge as 'a -- b' or 'a -- b 0.5', and put a name with spaces in quotes");
    }
    for (int at = 0; at < arrows.size(); at++) {
      boolean back = arrows.get(at).matches("[<←⇐].*");
      boolean forth = arrows.get(at).matches(".*[>→⇒]");
      int from = back && !forth ? at + 1 : at;
      listing.edge(
          row.line(),
          names.get(from),
          names.get(2 * at + 1 - from),
          weighted ? last : "",
          back != forth);
    }
  }
}
