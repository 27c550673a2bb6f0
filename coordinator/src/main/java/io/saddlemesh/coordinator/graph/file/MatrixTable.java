package io.saddlemesh.coordinator.graph.file;

import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.coordinator.graph.file.EdgeRows.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads an adjacency matrix that is written as a table, with or without the names of its nodes. */
final class MatrixTable {
  /** The width of an edge list with weights, which a matrix of this size resembles. */
  private static final int EDGE_FIELDS = 3;

  /** The names that R, pandas and MATLAB give to rows and columns that have none. */
  private static final Pattern NUMBERED = Pattern.compile("(V|X|Var)?\\d+|\\[,?\\d+,?\\]");

  private static final Pattern DECIMAL = Pattern.compile("(\\d*[.,])?\\d+([eE][-+]?\\d+)?");

  private final List<String> columnNames;
  private final List<Row> body;

  /** The field with which a row's entries start: 1 if the row has a name. */
  private final int first;

  private MatrixTable(List<String> columnNames, List<Row> body, int first) {
    this.columnNames = columnNames;
    this.body = body;
    this.first = first;
  }

  /** Reads rows that the settings call a matrix. */
  static void read(List<Row> rows, @Nullable Boolean header, GraphListing listing) {
    List<MatrixTable> readings = readings(rows, header);
    if (readings.isEmpty()) {
      throw listing.error(
          rows.get(0).line(),
          "this is not an adjacency matrix, which has as many rows as columns, and only numbers beside the names; 'skip' under 'graph' leaves out a title");
    }
    readings.stream()
        .filter(MatrixTable::isEvident)
        .findFirst()
        .orElse(readings.get(0))
        .addTo(listing);
  }

  /** Reads the rows if they are evidently a matrix, and says whether they were. */
  static boolean readIfMatrix(List<Row> rows, @Nullable Boolean header, GraphListing listing) {
    for (int titles = 0; titles < Math.min(EdgeList.MOST_TITLE_LINES + 1, rows.size()); titles++) {
      List<Row> table = rows.subList(titles, rows.size());
      for (MatrixTable matrix : readings(table, header)) {
        if (matrix.isEvident() && !EdgeList.namesBothEnds(table.get(0))) {
          matrix.requireNoEdgeList(listing);
          if (titles > 0) {
            listing.note("the text above line " + table.get(0).line() + " is taken as a title");
          }
          matrix.addTo(listing);
          return true;
        }
      }
      if (!EdgeList.namesBothEnds(table.get(0))
          && readings(table, header).stream().anyMatch(MatrixTable::startsWithFractions)) {
        throw listing.error(
            table.get(0).line(),
            "these rows look like a matrix, such as a mixing matrix, since as edges they would have fractions for names; set 'format: adjacency-matrix' under 'graph', which reads an edge from each row to its columns, or else 'format: edge-list'");
      }
      if (rows.get(titles).fields().stream().skip(1).anyMatch(GraphListing::isNumber)) {
        break;
      }
    }
    return false;
  }

  /**
   * The ways in which the rows form a square of numbers: with or without a header and row names.
   */
  private static List<MatrixTable> readings(List<Row> rows, @Nullable Boolean header) {
    List<MatrixTable> readings = new ArrayList<>();
    List<String> top = rows.get(0).fields();
    int size = rows.size() - 1;
    for (int first = 0; first <= 1; first++) {
      if (header == null ? !hasCorner(rows) : !header) {
        readings.add(new MatrixTable(List.of(), rows, first));
      }
      if (!Boolean.FALSE.equals(header)
          && size > 0
          && top.size() >= size
          && top.size() <= size + first) {
        readings.add(
            new MatrixTable(
                top.subList(top.size() - size, top.size()), rows.subList(1, rows.size()), first));
      }
    }
    readings.removeIf(matrix -> !matrix.isSquare());
    return readings;
  }

  /**
   * Whether the first cell is the empty corner of a header, and not the start of a blank diagonal.
   */
  private static boolean hasCorner(List<Row> rows) {
    List<String> top = rows.get(0).fields();
    int offset = rows.get(0).field(1).equals("0") ? 1 : 0;
    boolean counts =
        IntStream.range(1, top.size())
            .allMatch(at -> top.get(at).equals(Integer.toString(at - offset)));
    return top.get(0).isEmpty() && rows.size() > 1 && (counts || !rows.get(1).field(1).isEmpty());
  }

  /**
   * Rows may be short, since empty cells at the end do not count, but only a named one may lack
   * entries that its column has.
   */
  private boolean isSquare() {
    int size = body.size();
    boolean named = first == 1 && !columnNames.isEmpty();
    for (Row row : body) {
      List<String> fields = row.fields();
      if (fields.size() > first + size
          || (fields.size() < first + size && !named)
          || (first == 1 && row.field(0).isEmpty())
          || !fields.stream()
              .skip(first)
              .allMatch(
                  cell ->
                      cell.isEmpty() || cell.equals("-") || GraphListing.isNumber(entry(cell)))) {
        return false;
      }
    }
    return !columnNames.contains("");
  }

  private static String entry(String cell) {
    return cell.equalsIgnoreCase("true")
        ? "1"
        : cell.equalsIgnoreCase("false") ? "0" : cell.equals("-") ? "" : cell;
  }

  private String cell(int row, int column) {
    return entry(body.get(row).field(first + column));
  }

  private List<String> rowNames() {
    return first == 0 ? List.of() : body.stream().map(row -> row.field(0)).toList();
  }

  /**
   * Whether the names, or else the pattern of the entries, show that this is an adjacency matrix.
   */
  private boolean isEvident() {
    int size = body.size();
    boolean sameNames =
        first == 1
            && Set.copyOf(columnNames).equals(Set.copyOf(rowNames()))
            && Set.copyOf(columnNames).size() == size;
    if (sameNames && size > 1 && !columnNames.stream().allMatch(GraphListing::isNumber)) {
      return true;
    }
    if (Set.copyOf(rowNames()).size() < rowNames().size()
        || Set.copyOf(columnNames).size() < columnNames.size()) {
      return false;
    }
    boolean zeroDiagonal = true;
    boolean evenDiagonal = true;
    boolean symmetric = true;
    boolean binary = true;
    for (int i = 0; i < size; i++) {
      zeroDiagonal &= MatrixEntries.isZero(cell(i, i));
      evenDiagonal &= cell(i, i).equals(cell(0, 0));
      for (int j = 0; j < size; j++) {
        symmetric &= cell(i, j).equals(cell(j, i));
        binary &= MatrixEntries.isZero(cell(i, j)) || cell(i, j).equals("1");
      }
    }
    return (size >= EDGE_FIELDS || (sameNames && size > 1))
        && (zeroDiagonal || binary || (symmetric && (evenDiagonal || size > EDGE_FIELDS)));
  }

  /**
   * Whether the fields that an edge list would take for names hold a fraction and a number below 1.
   * Names such as 2.0 or 1.1 alone are plausible.
   */
  private boolean startsWithFractions() {
    List<Double> names =
        body.stream()
            .flatMap(row -> Stream.of(row.field(0), row.field(1)))
            .filter(DECIMAL.asMatchPredicate())
            .map(field -> Double.valueOf(field.replace(',', '.')))
            .toList();
    return body.size() > 1
        && names.stream().anyMatch(name -> name % 1 != 0)
        && names.stream().anyMatch(name -> name < 1);
  }

  private void requireNoEdgeList(GraphListing listing) {
    if (first == 0 && body.size() == EDGE_FIELDS) {
      throw listing.error(
          body.get(0).line(),
          "these three rows may be an adjacency matrix or three edges with weights; set 'format: adjacency-matrix' or 'format: edge-list' under 'graph'");
    }
  }

  private void addTo(GraphListing listing) {
    int size = body.size();
    List<String> names = names(listing);
    List<String> columns = Set.copyOf(columnNames).equals(Set.copyOf(names)) ? columnNames : names;
    MatrixEntries entries = new MatrixEntries(listing);
    boolean blankAbove = true;
    boolean blankBelow = true;
    for (int i = 0; i < size; i++) {
      listing.node(body.get(i).line(), names.get(i), "");
      for (int j = 0; j < size; j++) {
        blankAbove &= j <= i || cell(i, j).isEmpty();
        blankBelow &= j >= i || cell(i, j).isEmpty();
        if (!MatrixEntries.isZero(cell(i, j))) {
          entries.add(body.get(i).line(), names.get(i), columns.get(j), cell(i, j));
        }
      }
    }
    entries.finish((blankAbove || blankBelow) && !listing.keepsDirection());
    listing.note("the file is read as an adjacency matrix of " + Text.count(size, "node"));
  }

  /**
   * The name of each row's node. Words win over numbers, and R's spelling of a name is that name.
   */
  private List<String> names(GraphListing listing) {
    List<String> rows = rowNames();
    if (rows.isEmpty() && columnNames.isEmpty()) {
      return IntStream.rangeClosed(1, body.size()).mapToObj(Integer::toString).toList();
    }
    if (rows.isEmpty() || (isNumbered(rows) && !isNumbered(columnNames))) {
      return columnNames;
    }
    if (!isNumbered(columnNames) && !Set.copyOf(columnNames).equals(Set.copyOf(rows))) {
      for (int i = 0; i < rows.size(); i++) {
        if (!letters(rows.get(i)).equals(letters(columnNames.get(i)))) {
          throw listing.error(
              body.get(i).line(),
              "this row of the matrix is called '%s', but its column '%s'; give them the same name"
                  .formatted(rows.get(i), columnNames.get(i)));
        }
      }
    }
    return rows;
  }

  private static boolean isNumbered(List<String> names) {
    return names.stream().allMatch(NUMBERED.asMatchPredicate());
  }

  private static String letters(String name) {
    return Spelling.nameKey(name).replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
