package io.saddlemesh.data.parse;

import io.saddlemesh.data.text.CellCursor;
import io.saddlemesh.data.text.Chunk;
import io.saddlemesh.data.text.LineFault;
import io.saddlemesh.data.text.MissingValues;
import io.saddlemesh.data.text.NumberParser;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first records of a table under one delimiter, and what its columns seem to hold. */
final class TablePreview {
  private static final int RECORDS = 40;
  private static final int JUDGED = 12;
  private static final int MOST_COMMENTS = 2000;

  /** A record that is not blank: its line from 0, its place in the chunk's array and its cells. */
  record Row(int line, int place, boolean comment, List<String> cells) {
    /** The number of cells without the empty ones at the end. */
    int filled() {
      int count = cells.size();
      while (count > 0 && cells.get(count - 1).isEmpty()) {
        count--;
      }
      return count;
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  /** How many of a row's cells in numeric columns are numbers, and how many are text. */
  record Mix(int numbers, int texts) {}

  private final byte[] bytes;
  private final byte delimiter;
  private final List<Row> rows = new ArrayList<>();
  private final List<Row> typical = new ArrayList<>();
  private final NumberParser numbers = new NumberParser();
  private final BitSet numeric = new BitSet();
  private final Row end;
  private @Nullable LineFault fault;
  private int width;
  private double plausibility;

  TablePreview(Chunk head, byte delimiter, boolean comments) {
    this.bytes = head.bytes();
    this.delimiter = delimiter;
    CellCursor cells = new CellCursor(head, delimiter);
    List<Row> body = new ArrayList<>();
    try {
      while (cells.nextRecord() && body.size() < RECORDS && rows.size() < MOST_COMMENTS) {
        Row row =
            new Row(cells.line(), cells.place(), comments && cells.startsWithHash(), cells.texts());
        if (row.filled() > 0) {
          rows.add(row);
          if (!row.comment()) {
            body.add(row);
          }
        }
      }
    } catch (LineFault e) {
      fault = e;
    }
    end = new Row(cells.line(), cells.place(), false, List.of());
    List<Row> judged = body.isEmpty() ? rows : body;
    judge(judged.subList(Math.max(0, judged.size() - JUDGED), judged.size()));
  }

  /** Judges by the last rows, which lie below any title. */
  private void judge(List<Row> last) {
    for (Row candidate : last) {
      List<Row> alike = new ArrayList<>();
      for (Row row : last) {
        if (row.cells().size() == candidate.cells().size()) {
          alike.add(row);
        }
      }
      if (alike.size() > typical.size()
          || (alike.size() == typical.size() && candidate.cells().size() > width)) {
        typical.clear();
        typical.addAll(alike);
        width = candidate.cells().size();
      }
    }
    int allNumbers = 0;
    int allTexts = 0;
    for (int column = 0; column < width; column++) {
      int found = 0;
      int texts = 0;
      for (Row row : typical) {
        if (numbers.isNumber(row.cell(column))) {
          found++;
        } else if (!MissingValues.isNumber(row.cell(column))) {
          texts++;
        }
      }
      numeric.set(column, found > 0 && found >= texts);
      allNumbers += found;
      allTexts += texts;
    }
    double share = (allNumbers + 0.5) / (allNumbers + allTexts + 0.5);
    plausibility = last.isEmpty() ? 0 : (0.1 + 0.9 * share) * typical.size() / last.size();
  }

  byte delimiter() {
    return delimiter;
  }

  List<Row> rows() {
    return rows;
  }

  /** The row at an index; beyond the last, an empty one where the sample ends. */
  Row row(int index) {
    return index < rows.size() ? rows.get(index) : end;
  }

  /** The most common number of cells. */
  int width() {
    return width;
  }

  /** Late rows that have the most common number of cells. */
  List<Row> typical() {
    return typical;
  }

  /** From 0 to 1: high if the rows have equally many cells, and these are numbers. */
  double plausibility() {
    return plausibility;
  }

  /** What ended the sample early, if anything did. */
  @Nullable LineFault fault() {
    return fault;
  }

  boolean startsWithQuote(Row row) {
    return bytes[row.place()] == '"';
  }

  int numericColumns() {
    return numeric.cardinality();
  }

  Mix mix(Row row) {
    int found = 0;
    int texts = 0;
    for (int c = numeric.nextSetBit(0); c >= 0; c = numeric.nextSetBit(c + 1)) {
      if (numbers.isNumber(row.cell(c))) {
        found++;
      } else if (!MissingValues.isNumber(row.cell(c))) {
        texts++;
      }
    }
    return new Mix(found, texts);
  }

  boolean looksLikeData(Row row) {
    Mix mix = mix(row);
    return !row.comment()
        && mix.numbers() > 0
        && (mix.texts() == 0 || (mix.numbers() >= mix.texts() && row.cells().size() == width));
  }

  /** Whether a row has a word that its text column holds in another row too, as a label would. */
  boolean sharesLabel(Row row) {
    for (int c = numeric.nextClearBit(0); c < width; c = numeric.nextClearBit(c + 1)) {
      for (Row other : rows) {
        if (!row.cell(c).isEmpty()
            && other.cell(c).equals(row.cell(c))
            && !other.cells().equals(row.cells())) {
          return true;
        }
      }
    }
    return false;
  }
}
