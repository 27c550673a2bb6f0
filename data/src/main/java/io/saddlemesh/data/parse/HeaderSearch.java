package io.saddlemesh.data.parse;

import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.parse.TablePreview.Mix;
import io.saddlemesh.data.parse.TablePreview.Row;
import io.saddlemesh.data.text.CellCursor;
import io.saddlemesh.data.text.LineFault;
import io.saddlemesh.data.text.MissingValues;
import io.saddlemesh.data.text.NumberParser;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the header of a table: the row that holds the columns named in the settings or, if they all
 * go by number, the row of words just above the numbers.
 */
final class HeaderSearch {
  private static final int NONE = -1;
  private static final String REMEDY = "; set `header: true` or `header: false`";

  private final TablePreview sample;
  private final List<Row> rows;
  private final int firstData;
  private final int named;

  /** Searches a sample for the columns that the settings mention, by name or number. */
  HeaderSearch(TablePreview sample, List<String> mentioned) {
    this.sample = sample;
    this.rows = sample.rows();
    int first = 0;
    while (first < rows.size() && !sample.looksLikeData(rows.get(first))) {
      first++;
    }
    this.firstData = first;
    Set<String> wanted = new HashSet<>();
    for (String name : mentioned) {
      if (ColumnSelection.position(name, sample.width()) < 0) {
        wanted.add(Spelling.nameKey(name));
      }
    }
    this.named = wanted.isEmpty() ? NONE : bestMatch(wanted);
  }

  TablePreview sample() {
    return sample;
  }

  /** Whether a row as wide as the table holds a column that the settings name. */
  boolean foundNames() {
    return named != NONE && fits(rows.get(named));
  }

  private int bestMatch(Set<String> wanted) {
    int best = NONE;
    long bestScore = 0;
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      if (i > firstData && (best != NONE || sample.looksLikeData(row))) {
        continue;
      }
      Set<String> keys = keys(row);
      long distinct = keys.size();
      keys.retainAll(wanted);
      long score =
          (fits(row) ? 1L << 60 : 0)
              + ((long) keys.size() << 32)
              + (row.comment() ? 0 : 1 << 30)
              + distinct;
      if (!keys.isEmpty() && score > bestScore && (fits(row) || !row.comment())) {
        best = i;
        bestScore = score;
      }
    }
    return best;
  }

  private Set<String> keys(Row row) {
    Set<String> keys = new HashSet<>();
    for (String name : names(row)) {
      keys.add(Spelling.nameKey(name));
    }
    keys.remove("");
    return keys;
  }

  /** A row's cells as names. NumPy writes the header as a comment. */
  private List<String> names(Row row) {
    List<String> names = new ArrayList<>(row.cells());
    if (row.comment()) {
      names.set(0, names.get(0).substring(1).strip());
      if (names.get(0).isEmpty()
          && names.size() > sample.width()
          && sample.delimiter() == CellCursor.WHITESPACE) {
        names.remove(0);
      }
    }
    return names;
  }

  private boolean fits(Row row) {
    int size = names(row).size();
    return size >= sample.width() - 1 && (size <= sample.width() || row.filled() <= sample.width());
  }

  /**
   * Decides.
   *
   * @param stated whether there is a header, if the settings say so
   * @throws LineFault if the file leaves that open
   */
  TableHeader heading(@Nullable Boolean stated) {
    if (Boolean.FALSE.equals(stated)) {
      return withoutHeader(firstRow());
    }
    int header = named != NONE ? named : wordsAboveData();
    if (header != NONE) {
      return withHeader(header);
    }
    int first = firstRow();
    if (stated != null || (first == rows.size() - 1 && firstData == rows.size())) {
      return withHeader(first);
    }
    Row row = sample.row(first);
    boolean allText = firstData == rows.size();
    if (((allText || sample.mix(row).texts() > 0) && !sample.sharesLabel(row))
        || countsFromZero(first)) {
      throw new LineFault(
          row.line(), "cannot tell whether this line names the columns or is data" + REMEDY);
    }
    return withoutHeader(first);
  }

  /** The first row that is neither a comment nor a title. */
  private int firstRow() {
    for (int i = 0; i < firstData; i++) {
      Row row = rows.get(i);
      boolean paddedTitle =
          row.filled() == 1 && sample.width() > 1 && !MissingValues.isNumber(row.cell(0));
      if (!row.comment() && row.cells().size() == sample.width() && !paddedTitle) {
        return i;
      }
    }
    return Math.min(firstData, rows.size() - 1);
  }

  /** Of the rows of words above the data, the one with the most distinct cells. */
  private int wordsAboveData() {
    int best = NONE;
    int most = sample.width() > 2 ? sample.width() / 2 : sample.width() - 1;
    for (int i = 0; i < firstData; i++) {
      Row row = rows.get(i);
      int distinct = keys(row).size();
      // Without a known name in it, a row that is one cell short is a title unless R wrote it.
      boolean wide =
          row.cells().size() >= filledWidth() || sample.startsWithQuote(sample.row(i + 1));
      if (!row.comment()
          && fits(row)
          && wide
          && distinct > most
          && sample.mix(row).texts() > 0
          && !sample.sharesLabel(row)) {
        best = i;
        most = distinct;
      }
    }
    return best;
  }

  /** Whether a row is 0, 1, 2 and so on, which is the header that pandas gives unnamed columns. */
  private boolean countsFromZero(int index) {
    Row row = sample.row(index);
    int offset = row.cell(0).isEmpty() ? 1 : 0;
    for (int c = offset; c < row.filled(); c++) {
      if (!row.cell(c).equals(Integer.toString(c - offset))) {
        return false;
      }
    }
    return row.filled() > 2 || (row.filled() == 2 && sample.row(index + 1).cell(0).contains("."));
  }

  private TableHeader withoutHeader(int first) {
    List<String> names = new ArrayList<>();
    for (int c = filledWidth(); c > 0; c--) {
      names.add(Integer.toString(names.size() + 1));
    }
    return new TableHeader(
        names,
        List.of(),
        first > 0 ? rows.get(first - 1) : null,
        sample.row(first),
        titleNotes(first));
  }

  private TableHeader withHeader(int index) {
    Row header = rows.get(index);
    if (index > firstData + 1) {
      throw new LineFault(
          header.line(),
          "this line names the columns, but there are numbers above it; leave them out with `skip`");
    }
    List<String> notes = titleNotes(index);
    List<String> names = names(header);
    int filled = filledWidth();
    if (filled == names.size() + 1 && hasRowNames(index)) {
      names.add(0, "");
    }
    while (names.size() > filled && names.get(names.size() - 1).isEmpty()) {
      names.remove(names.size() - 1);
    }
    Row next = sample.row(index + 1);
    boolean units = holdsUnits(next);
    if (units) {
      notes.add("left out the line of units below the header (" + Text.list(next.cells(), 4) + ")");
    }
    return new TableHeader(
        names, header.cells(), units ? next : header, sample.row(index + (units ? 2 : 1)), notes);
  }

  /** Whether a row has words, or only dashes, and no number where the others have several. */
  private boolean holdsUnits(Row row) {
    Mix mix = sample.mix(row);
    boolean dashes = row.cells().contains("-") && Set.of("-", "").containsAll(row.cells());
    return sample.numericColumns() > 1
        && mix.numbers() == 0
        && (mix.texts() > 0 || dashes)
        && !row.comment()
        && !sample.sharesLabel(row);
  }

  /** R's write.table gives each row a distinct name, and that column no place in the header. */
  private boolean hasRowNames(int header) {
    Set<String> seen = new HashSet<>();

    for (Row row : rows.subList(header + 1, rows.size())) {
      String name = row.cell(0);
      boolean whole = name.matches("[0-9]{1,15}");
      if (!row.comment() && (!seen.add(name) || (!whole && new NumberParser().isNumber(name)))) {
        return false;
      }
      // A decimal comma between commas adds a cell too, but R would have quoted the row's name.
      if (whole && sample.delimiter() == ',' && !sample.startsWithQuote(row)) {
        return false;
      }
    }
    return true;
  }

  private int filledWidth() {
    int filled = 0;
    for (Row row : rows) {
      if (row.cells().size() == sample.width()) {
        filled = Math.max(filled, row.filled());
      }
    }
    return filled;
  }

  private List<String> titleNotes(int first) {
    List<String> notes = new ArrayList<>();
    int titles = 0;
    for (Row row : rows.subList(0, first)) {
      titles += row.comment() ? 0 : 1;
    }
    if (titles > 0) {
      notes.add("left out " + Text.count(titles, "line") + " above the table");
    }
    return notes;
  }
}
