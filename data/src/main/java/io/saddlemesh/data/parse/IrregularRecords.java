package io.saddlemesh.data.parse;

import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import io.saddlemesh.data.rows.SkippedContent;
import io.saddlemesh.data.rows.TotalsRow;
import io.saddlemesh.data.text.CellCursor;
import io.saddlemesh.data.text.LineFault;
import io.saddlemesh.data.text.MissingValues;
import io.saddlemesh.data.text.NumberParser;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says what is to be done with a record of a table that is not a complete row. */
final class IrregularRecords {
  private static final Set<String> TOTALS =
      Set.of(
          "total",
          "totals",
          "grand total",
          "sum",
          "summe",
          "gesamt",
          "totale",
          "totaal",
          "合計",
          "合计",
          "итого");
  private static final Set<String> AVERAGES = Set.of("mean", "average");
  private static final List<String> CODE_FENCE = List.of("```");

  private final TablePlan plan;
  private final ColumnSelection selection;
  private final int width;
  private final NumberParser numbers = new NumberParser();

  IrregularRecords(TablePlan plan) {
    this.plan = plan;
    this.selection = plan.selection();
    this.width = selection.roles().length;
  }

  /** Passes a record that starts with # if it is a comment, and otherwise stays at its start. */
  boolean isComment(CellCursor cells) {
    Boolean stated = plan.settings().comments();
    List<String> texts = cells.texts();
    boolean rowLike =
        texts.size() >= width
            && filled(texts) <= width
            && (texts.stream().anyMatch(numbers::isNumber)
                || (plan.goal().predicts() && MissingValues.isLabel(texts.get(0))));
    boolean comment = stated != null ? stated : !rowLike;
    if (stated == null && rowLike && !MissingValues.isLabel(texts.get(0))) {
      throw new LineFault(
          cells.line(),
          "this line starts with # but looks like a row; set `comments: true` to leave such lines out, or `comments: false` to read them");
    }
    if (!comment) {
      cells.rewind();
    }
    return comment;
  }

  /**
   * Why a record is passed over; null if it is blank, or the fence that ends pasted text.
   *
   * @throws LineFault if it may not be
   */
  @Nullable SkippedContent explain(List<String> cells, int line) {
    if (filled(cells) == 0 || cells.equals(CODE_FENCE)) {
      return null;
    }
    if (cells.equals(plan.heading().header())) {
      return SkippedContent.REPEATED_HEADER;
    }
    if (cells.size() < width || filled(cells) > width) {
      throw new LineFault(line, ragged(cells));
    }
    int missing = -1;
    for (int column = width - 1; column >= 0; column--) {
      if (isRead(column) && isMissing(cells.get(column), column)) {
        missing = column;
        plan.counts().add(column);
        if (selection.holdsText(column)) {
          plan.counts().noteLabel(cells.get(column));
        }
      }
    }
    for (int column = 0; column < width; column++) {
      String cell = cells.get(column);
      if (isRead(column)
          && !selection.holdsText(column)
          && !isMissing(cell, column)
          && Double.isNaN(numbers.parse(cell, plan.dialect().decimal()))) {
        requireNoTotal(cells, line);
        throw new LineFault(
            line,
            subject(column)
                + " holds "
                + LineFault.quote(cell)
                + notANumber(cell, column)
                + TextColumns.advice(plan));
      }
    }
    if (missing >= 0 && !plan.spec().dropMissing()) {
      requireNoTotal(cells, line);
      throw new LineFault(line, lacking(cells.get(missing), missing));
    }
    return missing >= 0 ? SkippedContent.DROPPED : SkippedContent.REPEATED_HEADER;
  }

  /**
   * The same for a record without any text among the rows to predict for. It is a row if it has
   * cells or the table has one column, and leaving it out would shift all later predictions.
   *
   * @param atEnd whether only such records follow
   */
  @Nullable SkippedContent explainEmpty(boolean hasCells, boolean atEnd, int line) {
    if (!hasCells && (atEnd || width > 1)) {
      return atEnd ? null : SkippedContent.BLANK_LINE;
    }
    if (plan.spec().dropMissing()) {
      return SkippedContent.DROPPED;
    }
    if (atEnd) {
      return SkippedContent.EMPTY_END;
    }
    throw new LineFault(
        line,
        "every cell of this row is empty; remove it, or pass --allow-missing to leave its prediction empty");
  }

  /** Refuses a row that calls itself a total, unless {@code footer} is set. */
  void requireNoTotal(List<String> cells, int line) {
    for (int column = 0; column < width && plan.settings().footer() == null; column++) {
      String word = Spelling.nameKey(cells.get(column).replace(":", ""));
      if (TOTALS.contains(word) || (AVERAGES.contains(word) && !isRead(column))) {
        throw new LineFault(
            line, "this row is called " + LineFault.quote(cells.get(column)) + TotalsRow.REMEDY);
      }
      if (!word.isEmpty()) {
        return;
      }
    }
  }

  private boolean isRead(int column) {
    return selection.roles()[column] != ColumnSelection.UNUSED;
  }

  boolean lacksLabel(String cell, int column) {
    return plan.missing()[column].lacksLabel(Spelling.plain(plan.dialect().withPoint(cell)));
  }

  private boolean isMissing(String cell, int column) {
    return selection.holdsText(column)
        ? lacksLabel(cell, column)
        : plan.missing()[column].lacksNumber(cell, numbers.parse(cell, plan.dialect().decimal()));
  }

  private String subject(int column) {
    return "column " + LineFault.quote(selection.name(column));
  }

  private String ragged(List<String> cells) {
    String remedy = "put quotes around a cell that holds the delimiter, or set `delimiter`";
    if (cells.size() < width) {
      remedy =
          plan.dialect().delimiter() == CellCursor.WHITESPACE
              ? "write NA for a missing value and put quotes around names with spaces"
              : "give each row a cell for every column";
      remedy += ", or leave out lines that are not rows with `skip` or `footer`";
    }
    return "this line has %s, but the table has %s (%s), starting with %s; %s"
        .formatted(
            Text.count(cells.size(), "cell"),
            Text.count(width, "column"),
            plan.dialect().describe(),
            LineFault.quote(cells.get(0)),
            remedy);
  }

  private String lacking(String cell, int column) {
    boolean mayBeLevel =
        !plan.goal().predicts()
            && selection.holdsText(column)
            && !cell.isEmpty()
            && MissingValues.isLabel(cell);
    String remedy =
        plan.goal().predicts()
            ? "fill it in, or pass --allow-missing to leave the predictions for such rows empty"
            : "set `missing: drop` to leave out such rows"
                + (selection.roles()[column] >= 0 && !selection.isExtra(column)
                    ? ", or list the column under `ignore`"
                    : "");
    return subject(column)
        + " has a missing value ("
        + (cell.isEmpty() ? "an empty cell" : cell)
        + "); "
        + remedy
        + (mayBeLevel
            ? "; if it is a value there, write `not-missing: {%s: [%s]}`"
                .formatted(TextColumns.yamlName(selection.name(column)), TextColumns.yamlName(cell))
            : "");
  }

  private String notANumber(String cell, int column) {
    if (numbers.isNumber(cell)) {
      return switch (plan.dialect().decimal()) {
        case UNSETTLED ->
            ", whose comma could be a decimal mark; set `decimal: comma` or `decimal: point`";
        case POINT ->
            ", but the file is read with decimal points; use one mark throughout, or set `decimal`";
        case COMMA ->
            ", but the file is read with decimal commas; use one mark throughout, or set `decimal`";
      };
    }
    if (cell.matches("(?i)[+-]?(inf|infinity|∞|[0-9.]+e\\+?[0-9]{3,})")) {
      return ", which is not a finite number";
    }
    if (numbers.isNumber(cell.replaceAll("[%\\p{Sc}]", "").strip())) {
      return "; write the numbers without a percent or currency sign";
    }
    if (cell.matches("\\([0-9.,]+\\)|[0-9.,]+-")) {
      return "; write a negative number with a minus in front";
    }
    if (plan.goal().predicts()) {
      return ", but the model takes a number there";
    }
    if (column == selection.event()) {
      return ", but `event` takes 1 and 0; for words, list those that mean an event under `positive`";
    }
    if (selection.isExtra(column)) {
      return ", but a weight, a frequency or an exposure has to be a number";
    }
    return selection.roles()[column] == ColumnSelection.TARGET
        ? ", but this loss needs a number as its target; class labels take `loss: logistic`, `loss: hinge` or `loss: multinomial`"
        : ", which is not a number; correct it, or list the column under `categorical` (one variable for each value) or `ignore`";
  }

  private static int filled(List<String> cells) {
    return new TablePreview.Row(0, 0, false, cells).filled();
  }
}
