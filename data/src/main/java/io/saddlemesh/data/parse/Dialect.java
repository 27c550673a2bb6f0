package io.saddlemesh.data.parse;

import io.saddlemesh.common.Spelling;
import io.saddlemesh.data.spec.FormatSettings;
import io.saddlemesh.data.text.CellCursor;
import io.saddlemesh.data.text.Chunk;
import io.saddlemesh.data.text.DecimalMark;
import io.saddlemesh.data.text.LineFault;
import io.saddlemesh.data.text.NumberParser;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the cells of a table are written, and the means to work that out from its first lines. */
record Dialect(byte delimiter, DecimalMark decimal) {
  /** Rarest in ordinary text first, which is the order that breaks a tie. */
  private static final byte[] DELIMITERS = {'\t', ';', '|', ',', CellCursor.WHITESPACE};

  private static final double CLEARLY_BETTER = 1.05;

  /** Tries each delimiter and keeps the one that gives the most regular, most numeric table. */
  static HeaderSearch findDelimiter(
      Chunk head, FormatSettings settings, @Nullable Byte stated, List<String> mentioned) {
    boolean comments = !Boolean.FALSE.equals(settings.comments());
    if (stated != null) {
      return new HeaderSearch(new TablePreview(head, stated, comments), mentioned);
    }
    HeaderSearch best = null;
    double bestScore = 0;
    for (byte delimiter : DELIMITERS) {
      boolean occurs =
          head.contains((char) delimiter)
              || (delimiter == CellCursor.WHITESPACE && head.contains('\t'));
      if (!occurs || bestScore * CLEARLY_BETTER >= 2) {
        continue;
      }
      HeaderSearch search =
          new HeaderSearch(new TablePreview(head, delimiter, comments), mentioned);
      double score = search.sample().plausibility() + (search.foundNames() ? 1 : 0);
      if (search.sample().width() > 1 && score > bestScore * CLEARLY_BETTER) {
        best = search;
        bestScore = score;
      }
    }
    return best != null
        ? best
        : new HeaderSearch(new TablePreview(head, (byte) ',', comments), mentioned);
  }

  /**
   * The mark of the first number that can be read in one way only.
   *
   * @param numeric the columns that are read as numbers
   * @throws LineFault if there are only numbers like 1,234, or like 1.234 between semicolons
   */
  static DecimalMark findDecimal(Chunk body, byte delimiter, BitSet numeric) {
    if (!body.contains(delimiter == ',' ? '"' : ',') && (delimiter != ';' || !body.contains('.'))) {
      return DecimalMark.UNSETTLED;
    }
    NumberParser numbers = new NumberParser();
    LineFault doubt = null;
    CellCursor cells = new CellCursor(body, delimiter);
    try {
      while (cells.nextRecord()) {
        for (int column = 0; cells.hasCell(); column++) {
          if (!numeric.get(column) || cells.startsWithHash()) {
            cells.skip();
            continue;
          }
          String cell = cells.text();
          double point = numbers.parse(cell, DecimalMark.POINT);
          double comma = numbers.parse(cell, DecimalMark.COMMA);
          if (Double.isNaN(point) != Double.isNaN(comma)) {
            return Double.isNaN(point) ? DecimalMark.COMMA : DecimalMark.POINT;
          }
          if (doubt == null
              && Double.compare(point, comma) != 0
              && (delimiter == ';' || cell.contains(","))) {
            doubt = new LineFault(cells.line(), ambiguity(cell));
          }
        }
      }
    } catch (LineFault e) {
      // The head may end inside a quoted cell. A real fault is met again when the rows are read.
    }
    if (doubt != null) {
      throw doubt;
    }
    return DecimalMark.UNSETTLED;
  }

  private static String ambiguity(String cell) {
    return LineFault.quote(cell)
        + " could have a decimal mark or a thousands separator; set `decimal: point` or `decimal: comma`";
  }

  /** Writes a numeric label as files with decimal points do, so that 1,0 agrees with 1. */
  String withPoint(String label) {
    boolean commaNumber =
        decimal == DecimalMark.COMMA
            && label.contains(",")
            && Spelling.isNumber(label.replace(',', '.'));
    return commaNumber ? label.replace(',', '.') : label;
  }

  String describe() {
    String name =
        switch (delimiter) {
          case ',' -> "comma";
          case ';' -> "semicolon";
          case '\t' -> "tab";
          case CellCursor.WHITESPACE -> "whitespace";
          default -> "'" + (char) delimiter + "'";
        };
    return name + "-separated" + (decimal == DecimalMark.COMMA ? ", decimal commas" : "");
  }
}
