package io.saddlemesh.data.parse;

import static java.util.Objects.requireNonNull;

import io.saddlemesh.data.rows.RowBlock;
import io.saddlemesh.data.rows.RowBlockBuilder;
import io.saddlemesh.data.rows.SkippedContent;
import io.saddlemesh.data.rows.Vocabulary;
import io.saddlemesh.data.spec.ExtraColumn;
import io.saddlemesh.data.text.CellCursor;
import io.saddlemesh.data.text.Chunk;
import io.saddlemesh.data.text.DecimalMark;
import io.saddlemesh.data.text.MissingValues;
import io.saddlemesh.data.text.NumberParser;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows of a table. A record is first read as a complete row, with no string made of a
 * plain number. One that is not a row is read again as text, to be passed over or explained.
 */
final class TableParser implements ChunkParser {
  private final TablePlan plan;
  private final int[] roles;
  private final int width;
  private final @Nullable Vocabulary[] vocabularies;
  private final int[] textColumns;
  private final String[] texts;
  private final int eventColumn;
  private final DecimalMark mark;
  private final MissingValues[] missing;

  /** For each label of the event column, 1 if it means an event and otherwise 0. */
  private final Map<String, Double> events = new HashMap<>();

  private final List<Map.Entry<ExtraColumn, String>> extras;
  private final IrregularRecords odd;
  private final NumberParser numbers = new NumberParser();
  private final RowBlockBuilder out = new RowBlockBuilder(false);

  TableParser(TablePlan plan) {
    this.plan = plan;
    this.roles = plan.selection().roles();
    this.width = plan.selection().features().size();
    this.vocabularies = plan.vocabularies();
    this.mark = plan.dialect().decimal();
    this.missing = plan.missing();
    this.extras = List.copyOf(plan.selection().design().extras().entrySet());
    this.odd = new IrregularRecords(plan);
    this.texts = new String[roles.length];
    this.eventColumn = plan.selection().event();
    int[] found = new int[roles.length];
    int count = 0;
    for (int column = 0; column < roles.length; column++) {
      if (vocabularies[column] != null) {
        found[count++] = column;
      }
    }
    this.textColumns = Arrays.copyOf(found, count);
  }

  @Override
  public ChunkParser fork() {
    return new TableParser(plan);
  }

  @Override
  public RowBlock parse(Chunk chunk) {
    CellCursor cells = new CellCursor(chunk, plan.dialect().delimiter());
    int end = chunk.endOfContent(plan.dialect().delimiter());
    int lastPlace = -1;
    int lastLine = 0;
    while (cells.nextRecord()) {
      if (cells.startsWithHash() && odd.isComment(cells)) {
        out.remark(SkippedContent.COMMENT, 1);
      } else if (readRow(cells)) {
        lastPlace = cells.place();
        lastLine = cells.line();
      } else {
        cells.rewind();
        List<String> record = cells.texts();
        boolean empty = plan.goal().predicts() && record.stream().allMatch(String::isEmpty);
        if (!empty) {
          passOver(odd.explain(record, cells.line()), cells.line());
        } else if (!chunk.repeatsLineEnd(cells.place())) {
          boolean hasCells = record.size() > 1 || cells.startsWithQuote();
          passOver(odd.explainEmpty(hasCells, cells.place() >= end, cells.line()), cells.line());
        }
      }
    }
    if (chunk.last() && lastPlace >= 0) {
      CellCursor last = new CellCursor(chunk.startingAt(lastPlace), plan.dialect().delimiter());
      last.nextRecord();
      odd.requireNoTotal(last.texts(), lastLine);
    }
    out.remark(SkippedContent.GROUPED, numbers.takeGroupedCount());
    return out.build(cells.line());
  }

  private boolean readRow(CellCursor cells) {
    double[] values = out.values(width);
    int start = out.start();
    double target = 0;
    for (int column = 0; column < roles.length; column++) {
      int role = roles[column];
      if (!cells.hasCell()) {
        return false;
      } else if (role == ColumnSelection.UNUSED) {
        cells.skip();
      } else if (vocabularies[column] != null) {
        texts[column] = cells.text();
      } else {
        double value = cells.number(numbers, mark);
        if (Double.isNaN(value) || missing[column].declares(value)) {
          return false;
        } else if (role >= 0) {
          values[start + role] = value;
        } else {
          target = value;
        }
      }
    }
    while (cells.hasCell()) {
      if (!cells.text().isEmpty()) {
        return false;
      }
    }
    return hasAllTexts() && keepRow(values, start, target, cells.line());
  }

  private boolean hasAllTexts() {
    boolean header = textColumns.length > 0 && plan.heading().hasHeader();
    for (int column : textColumns) {
      if (odd.lacksLabel(texts[column], column)) {
        return false;
      }
      header = header && texts[column].equals(plan.heading().names().get(column));
    }
    // With no numeric column, only the names give a repeated header away.
    return !header || textColumns.length < width + (plan.goal().predicts() ? 0 : 1);
  }

  private boolean keepRow(double[] values, int start, double number, int line) {
    plan.goal().check(number, line);
    for (int column : textColumns) {
      if (column == eventColumn) {
        values[start + roles[column]] =
            events.computeIfAbsent(
                plan.dialect().withPoint(texts[column]),
                label -> plan.isEventLabel(label) ? 1.0 : 0.0);
      }
    }
    if (!extras.isEmpty() && !checkExtras(values, start + width - extras.size(), line)) {
      out.remark(SkippedContent.WEIGHTLESS, 1);
      return true;
    }
    double target = number;
    for (int column : textColumns) {
      int code =
          requireNonNull(vocabularies[column]).code(plan.dialect().withPoint(texts[column]), line);
      if (roles[column] < 0) {
        target = code;
      } else if (column != eventColumn) {
        values[start + roles[column]] = code;
      }
    }
    out.finishRow(target, width, line);
    return true;
  }

  /** Refuses a value that an extra column cannot hold, and tells whether the row has any weight. */
  private boolean checkExtras(double[] values, int from, int line) {
    boolean counts = true;
    for (int k = 0; k < extras.size(); k++) {
      ExtraColumn extra = extras.get(k).getKey();
      extra.check(values[from + k], extras.get(k).getValue(), line);
      counts &= !extra.cancels(values[from + k]);
    }
    return counts;
  }

  private void passOver(@Nullable SkippedContent remark, int line) {
    if (remark == SkippedContent.DROPPED && plan.goal().predicts()) {
      Arrays.fill(out.values(width), out.start(), out.start() + width, 0);
      out.finishRow(Double.NaN, width, line);
    } else if (remark != null) {
      out.remark(remark, 1);
    }
  }
}
