package io.saddlemesh.formula;

import io.saddlemesh.common.Text;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.formula.Expr.Call;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What {@code factor}, {@code relevel} and {@code cut} say about levels, whatever the rows hold.
 */
public final class Factors {
  private Factors() {}

  /**
   * The intervals of a call of {@code cut}.
   *
   * @param right whether an interval holds its right end, and not its left one
   * @param closed whether the outermost break that is left over belongs to its interval too
   */
  public record Intervals(double[] breaks, List<String> labels, boolean right, boolean closed) {
    public static Intervals of(Call cut) {
      double[] breaks = Literals.rising(cut.get("breaks"));
      if (breaks.length < 2) {
        throw cut.get("breaks").error("list the breaks, as in cut(age, c(0, 45, 60, Inf))");
      }
      boolean right = Literals.flag(cut.find("right"), true);
      boolean closed = Literals.flag(cut.find("include.lowest"), false);
      // R writes three digits, or as many more as tell the breaks apart.
      List<String> ends = List.of();
      for (int digits = 3; Set.copyOf(ends).size() < breaks.length; digits++) {
        int shown = digits;
        ends = Arrays.stream(breaks).mapToObj(value -> Labels.ofBreak(value, shown)).toList();
      }
      List<String> labels = new ArrayList<>();
      for (int k = 1; k < breaks.length; k++) {
        String open = !right || (closed && k == 1) ? "[" : "(";
        String close = right || (closed && k == breaks.length - 1) ? "]" : ")";
        labels.add(open + ends.get(k - 1) + "," + ends.get(k) + close);
      }
      return new Intervals(breaks, relabel(cut, labels), right, closed);
    }

    /** The interval that holds a value, from 0; -1 if none does. */
    public int find(double value) {
      int passed = 0;
      while (passed < breaks.length && (right ? value > breaks[passed] : value >= breaks[passed])) {
        passed++;
      }
      if (closed && value == breaks[right ? 0 : breaks.length - 1]) {
        return right ? 0 : breaks.length - 2;
      }
      return passed == breaks.length ? -1 : passed - 1;
    }
  }

  /** The label of each level that a call of {@code factor} lists; empty if it lists none. */
  public static Map<String, String> listed(Call factor) {
    Map<String, String> listed = new LinkedHashMap<>();
    if (factor.arguments().size() > 1) {
      List<String> levels = Literals.levels(factor.get("levels"));
      List<String> labels = relabel(factor, levels);
      for (int k = 0; k < levels.size(); k++) {
        listed.put(levels.get(k), labels.get(k));
      }
      if (listed.isEmpty() || listed.size() < levels.size()) {
        throw factor.get("levels").error("list each level once");
      }
    }
    return listed;
  }

  private static List<String> relabel(Call call, List<String> levels) {
    Expr given = call.find("labels");
    List<String> labels = given == null ? levels : Literals.levels(given);
    if (labels.size() != levels.size()) {
      throw call.get("labels").error("expected " + Text.count(levels.size(), "label") + " here");
    }
    return labels;
  }

  /** Puts the levels of a variable, given in their natural order, into the order that it sets. */
  static List<String> order(Expr variable, List<String> natural) {
    if (!(variable instanceof Call call)) {
      return natural;
    }
    Collection<String> ordered =
        switch (call.operation()) {
          case PARENTHESES, AS_IS -> order(call.get("x"), natural);
          case CUT -> Intervals.of(call).labels();
          case FACTOR ->
              call.arguments().size() == 1 ? order(call.get("x"), natural) : listed(call).values();
          case RELEVEL -> relevel(call.get("ref"), order(call.get("x"), natural));
          default -> natural;
        };
    return ordered.stream().distinct().filter(Set.copyOf(natural)::contains).toList();
  }

  /** Moves the reference level to the front. As in R, a number is a position and not a name. */
  private static List<String> relevel(Expr reference, List<String> levels) {
    int index =
        reference instanceof Expr.Quoted quoted
            ? levels.indexOf(quoted.text())
            : (int) Literals.number(reference) - 1;
    if (index < 0 || index >= levels.size()) {
      throw reference.error(
          reference instanceof Expr.Quoted quoted
              ? "no row that is used has this level" + Suggestions.advice(quoted.text(), levels)
              : "a number here counts the levels from 1; put the name of a level in quotes");
    }
    List<String> moved = new ArrayList<>(levels);
    moved.add(0, moved.remove(index));
    return moved;
  }
}
