package io.saddlemesh.data.parse;

import io.saddlemesh.data.rows.RowBlock;
import io.saddlemesh.data.rows.RowBlockBuilder;
import io.saddlemesh.data.rows.SkippedContent;
import io.saddlemesh.data.text.CellCursor;
import io.saddlemesh.data.text.Chunk;
import io.saddlemesh.data.text.NumberParser;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows of a table whose columns have no declared types. A row holds a number, the code of
 * a word or NaN for each column that is read, and then its line.
 */
final class ColumnParser implements ChunkParser {
  /**
   * What the cells of one column have held. Threads share it, so its codes never reach a result.
   */
  static final class Cells {
    final Map<String, Integer> words = new ConcurrentHashMap<>();
    private final AtomicInteger next = new AtomicInteger();
    private final boolean numbersAreWords;
    volatile boolean hasNumbers;

    Cells(boolean numbersAreWords) {
      this.numbersAreWords = numbersAreWords;
    }

    /** Whether numbers and codes were both stored, and so cannot be told apart. */
    boolean isMixed() {
      return hasNumbers && !words.isEmpty();
    }
  }

  private final TablePlan plan;
  private final List<Cells> columns;
  private final int[] roles;
  private final IrregularRecords odd;
  private final NumberParser numbers = new NumberParser();
  private final RowBlockBuilder out = new RowBlockBuilder(false);

  /** The cells of the open row that are no plain numbers. */
  private final @Nullable String[] texts;

  ColumnParser(TablePlan plan, List<Cells> columns) {
    this.plan = plan;
    this.columns = columns;
    this.roles = plan.selection().roles();
    this.odd = new IrregularRecords(plan);
    this.texts = new String[columns.size()];
  }

  @Override
  public ChunkParser fork() {
    return new ColumnParser(plan, columns);
  }

  @Override
  public RowBlock parse(Chunk chunk) {
    byte delimiter = plan.dialect().delimiter();
    CellCursor cells = new CellCursor(chunk, delimiter);
    int end = chunk.endOfContent(delimiter);
    int lastPlace = -1;
    int lastLine = 0;
    while (cells.nextRecord() && cells.place() < end) {
      if (cells.startsWithHash() && odd.isComment(cells)) {
        out.remark(SkippedContent.COMMENT, 1);
      } else if (!readCells(cells)) {
        cells.rewind();
        // This refuses a line with too few or too many cells, and passes a blank one.
        odd.explain(cells.texts(), cells.line());
      } else if (repeatsHeader(cells)) {
        out.remark(SkippedContent.REPEATED_HEADER, 1);
      } else if (!chunk.repeatsLineEnd(cells.place())) {
        keepRow(cells.line());
        lastPlace = cells.place();
        lastLine = cells.line();
      }
    }
    if (chunk.last() && lastPlace >= 0) {
      CellCursor last = new CellCursor(chunk.startingAt(lastPlace), delimiter);
      last.nextRecord();
      odd.requireNoTotal(last.texts(), lastLine);
    }
    out.remark(SkippedContent.GROUPED, numbers.takeGroupedCount());
    return out.build(cells.line());
  }

  /** Reads a record into the open row, and tells whether it has a cell for each column. */
  private boolean readCells(CellCursor cells) {
    double[] values = out.values(texts.length + 1);
    int start = out.start();
    for (int role : roles) {
      if (!cells.hasCell()) {
        return false;
      } else if (role == ColumnSelection.UNUSED) {
        cells.skip();
      } else if (columns.get(role).numbersAreWords) {
        texts[role] = cells.text();
      } else {
        values[start + role] = cells.number(numbers, plan.dialect().decimal());
        String text = cells.takeText();
        // TRUE and FALSE are read as numbers, but their column is to be known as logical.
        boolean word =
            text != null
                && (Double.isNaN(values[start + role]) || Character.isLetter(text.charAt(0)));
        texts[role] = word ? text : null;
      }
    }
    while (cells.hasCell()) {
      if (!cells.text().isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private boolean repeatsHeader(CellCursor cells) {
    if (texts.length == 0
        || !plan.selection().name(plan.selection().features().get(0)).equals(texts[0])) {
      return false;
    }
    cells.rewind();
    return cells.texts().equals(plan.heading().header());
  }

  private void keepRow(int line) {
    double[] values = out.values(texts.length + 1);
    int start = out.start();
    for (int k = 0; k < texts.length; k++) {
      Cells column = columns.get(k);
      String text = texts[k];
      if (text != null) {
        Integer code = column.words.get(text);
        values[start + k] = code != null ? code : firstCode(k, text);
      } else if (plan.missing()[plan.selection().features().get(k)].declares(values[start + k])) {
        values[start + k] = Double.NaN;
      } else if (!column.hasNumbers) {
        column.hasNumbers = true;
      }
    }
    values[start + texts.length] = line;
    out.finishRow(0, texts.length + 1, line);
  }

  private double firstCode(int k, String text) {
    Cells column = columns.get(k);
    return odd.lacksLabel(text, plan.selection().features().get(k))
        ? Double.NaN
        : column.words.computeIfAbsent(text, word -> column.next.getAndIncrement());
  }
}
