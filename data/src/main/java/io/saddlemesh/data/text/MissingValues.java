package io.saddlemesh.data.text;

import io.saddlemesh.common.Spelling;
import io.saddlemesh.protocol.layout.Coding;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The ways in which all files say that a value is missing, and those that one file's settings add.
 */
public final class MissingValues {
  private static final Set<String> ANYWHERE =
      Set.of(
          "", "?", "na", "n/a", "nan", "null", "<na>", "\\n", "#n/a", "#div/0!", "#value!", "#ref!",
          "#name?", "#num!", "#null!");
  private static final Set<String> AMONG_NUMBERS =
      Set.of("-", "--", "–", "—", "none", "missing", "-nan", "n.a.");

  private final Coding coding;
  private final Set<String> declared = new HashSet<>();
  private final double[] declaredNumbers;
  private final Set<String> levels = new HashSet<>();

  /**
   * Prepares for one column, or for a file without columns.
   *
   * @param more further codes for a missing value
   * @param levels usual codes that are levels here
   */
  public MissingValues(Coding coding, DecimalMark mark, List<String> more, List<String> levels) {
    this.coding = coding;
    levels.forEach(level -> this.levels.add(coding.key(Spelling.plain(level))));
    List<String> codes = Stream.concat(coding.missingValues().stream(), more.stream()).toList();
    NumberParser numbers = new NumberParser();
    codes.forEach(value -> declared.add(coding.key(Spelling.plain(value))));
    this.declaredNumbers =
        codes.stream()
            .mapToDouble(
                value -> numbers.parse(value, Spelling.isNumber(value) ? DecimalMark.POINT : mark))
            .filter(value -> !Double.isNaN(value))
            .toArray();
  }

  /** Whether a number that was read is one that the settings call missing. */
  public boolean declares(double value) {
    for (double code : declaredNumbers) {
      if (value == code) {
        return true;
      }
    }
    return false;
  }

  private boolean declares(String cell) {
    return !declared.isEmpty() && declared.contains(coding.key(cell));
  }

  /** For a label or a level, as {@link Spelling#plain} gives it. */
  public boolean lacksLabel(String label) {
    return declares(label) || (isLabel(label) && !levels.contains(coding.key(label)));
  }

  /** For a cell of a numeric column, whose value is NaN if it is no number. */
  public boolean lacksNumber(String cell, double value) {
    return Double.isNaN(value) ? isNumber(cell) || declares(cell) : declares(value);
  }

  /** Whether a cell is one of the codes of Stata and SAS: a period, alone or before one letter. */
  static boolean isPeriodCode(String cell) {
    return cell.startsWith(".") && cell.length() <= 2 && cell.matches("\\.[a-zA-Z_]?");
  }

  /** For a label or a level in any file, where words such as None are values. */
  public static boolean isLabel(String cell) {
    return ANYWHERE.contains(cell.toLowerCase(Locale.ROOT)) || isPeriodCode(cell);
  }

  public static boolean isNumber(String cell) {
    return isLabel(cell) || AMONG_NUMBERS.contains(cell.toLowerCase(Locale.ROOT));
  }
}
