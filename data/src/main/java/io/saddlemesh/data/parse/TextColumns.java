package io.saddlemesh.data.parse;

import io.saddlemesh.common.Text;
import io.saddlemesh.data.text.CellCursor;
import io.saddlemesh.data.text.LineFault;
import io.saddlemesh.data.text.NumberParser;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds all feature columns that hold text in a table's first rows, so that one refusal lists them.
 */
final class TextColumns {
  /** With more levels than this, a column whose values hardly repeat is taken for an identifier. */
  private static final int FEW_LEVELS = 20;

  /** Columns that are named with an example. The YAML lines name all. */
  private static final int SHOWN = 40;

  private static final Pattern DATE = Pattern.compile("\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}.*");
  private static final Pattern AMOUNT =
      Pattern.compile("-?\\p{Sc} ?[-\\d., ]+|[-\\d., ]+[%\\p{Sc}]");

  /** The text in one column, and how many of its cells are numbers. */
  private static final class Tally {
    final Set<String> distinct = new LinkedHashSet<>();
    int texts;
    int numbers;
  }

  private TextColumns() {}

  /**
   * The lines to put below the refusal of a cell that is no number; empty if they would add
   * nothing.
   */
  static String advice(TablePlan plan) {
    if (plan.goal().predicts()) {
      return "";
    }
    List<String> categorical = new ArrayList<>(plan.spec().categorical());
    List<String> ignore = new ArrayList<>(plan.spec().ignore());
    List<String> texts = new ArrayList<>();
    List<String> mixed = new ArrayList<>();
    tally(plan)
        .forEach(
            (column, tally) -> {
              if (tally.texts == 0) {
                return;
              }
              String name = plan.selection().name(column);
              String example = tally.distinct.iterator().next();
              boolean numeric = tally.numbers >= tally.texts || AMOUNT.matcher(example).matches();
              (numeric ? mixed : texts).add(name + " (" + LineFault.quote(example) + ")");
              int levels = tally.distinct.size();
              boolean identifies =
                  DATE.matcher(example).matches()
                      || (levels > FEW_LEVELS && 2 * levels > tally.texts);
              if (!numeric) {
                (identifies ? ignore : categorical).add(name);
              }
            });
    StringBuilder advice = new StringBuilder();
    if (!texts.isEmpty()) {
      advice.append("\n  Columns of text: ").append(Text.list(texts, SHOWN));
      advice.append(". To go on, write under `data`:");
      advice.append(yamlLine("categorical", categorical, plan.spec().categorical()));
      advice.append(yamlLine("ignore", ignore, plan.spec().ignore()));
    }
    if (!mixed.isEmpty()) {
      advice.append("\n  Columns of numbers with some text: ").append(Text.list(mixed, SHOWN));
      advice.append(". Correct it, or list a word that means missing under `missing-values`");
    }
    return advice.toString();
  }

  private static Map<Integer, Tally> tally(TablePlan plan) {
    Map<Integer, Tally> tallies = new TreeMap<>();
    for (int column : plan.selection().features()) {
      if (!plan.selection().holdsText(column) && !plan.selection().isExtra(column)) {
        tallies.put(column, new Tally());
      }
    }
    NumberParser numbers = new NumberParser();
    CellCursor cells = new CellCursor(plan.firstRows(), plan.dialect().delimiter());
    try {
      while (cells.nextRecord()) {
        List<String> row = cells.texts();
        if (cells.startsWithHash()
            || row.size() < plan.selection().roles().length
            || row.equals(plan.heading().header())) {
          continue;
        }
        tallies.forEach(
            (column, tally) -> {
              String cell = row.get(column);
              if (numbers.isNumber(cell)) {
                tally.numbers++;
              } else if (!plan.missing()[column].lacksNumber(cell, Double.NaN)) {
                tally.texts++;
                tally.distinct.add(cell);
              }
            });
      }
    } catch (LineFault e) {
      // The first rows may end inside a quoted cell. Those before it are enough.
    }
    return tallies;
  }

  private static String yamlLine(String key, List<String> names, List<String> before) {
    return names.equals(before)
        ? ""
        : names.stream()
            .map(TextColumns::yamlName)
            .collect(Collectors.joining(", ", "\n    " + key + ": [", "]"));
  }

  static String yamlName(String name) {
    return name.matches("(?U)\\w[\\w .-]*") ? name : "'" + name.replace("'", "''") + "'";
  }
}
