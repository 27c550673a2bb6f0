package io.saddlemesh.data.frame;

import io.saddlemesh.common.Spelling;
import io.saddlemesh.data.rows.DataColumn;
import io.saddlemesh.data.rows.DataColumn.Factor;
import io.saddlemesh.data.rows.DataColumn.Numbers;
import io.saddlemesh.formula.Expr;
import io.saddlemesh.formula.Expr.Call;
import io.saddlemesh.formula.Factors;
import io.saddlemesh.formula.Literals;
import io.saddlemesh.formula.Operation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** Computes an expression for all rows of a table at once, with R's rules for missing values. */
final class Evaluator {
  private final DataFrame frame;

  Evaluator(DataFrame frame) {
    this.frame = frame;
  }

  DataColumn evaluate(Expr node) {
    if (node instanceof Expr.Name name) {
      return frame.column(name, false);
    }
    if (node instanceof Expr.Numeral numeral) {
      return each(row -> numeral.value(), numeral.logical());
    }
    if (node instanceof Expr.Quoted quoted) {
      return new Factor(new int[frame.rows()], List.of(quoted.text()), false);
    }
    Call call = (Call) node;
    List<Expr> operands = call.operands();
    Expr first = operands.get(0);
    return switch (call.operation()) {
      case PARENTHESES, AS_IS -> evaluate(first);
      case FITTED -> new Numbers(frame.fitted((Expr.Name) first), false);
      case FACTOR -> relabel(labels(first).asFactor(), Factors.listed(call));
      case RELEVEL -> labels(first).asFactor();
      case CUT -> cut(numbers(first), Factors.Intervals.of(call));
      case IS_NA -> missing(labels(first));
      case IFELSE -> choose(numbers(first), evaluate(operands.get(1)), evaluate(operands.get(2)));
      case IN -> member(first, operands.get(1));
      case EQUAL, UNEQUAL -> compare(call.operation(), first, operands.get(1));
      default -> compute(call.operation(), operands);
    };
  }

  /** The values of an expression that has to be numeric or logical. */
  double[] numbers(Expr node) {
    DataColumn column = evaluate(node);
    if (column instanceof Numbers numbers) {
      return numbers.values();
    }
    throw node.error(
        "a number is needed here, but this is text or a factor"
            + (node.names().isEmpty()
                ? ""
                : "; compare it, as in x == 'yes', or list a code for no value under `missing-values`"));
  }

  /** The values of an expression that is taken as labels, however many of them are numbers. */
  DataColumn labels(Expr node) {
    return node instanceof Expr.Name name ? frame.column(name, true) : evaluate(node);
  }

  private Numbers each(IntToDoubleFunction value, boolean logical) {
    double[] values = new double[frame.rows()];
    Arrays.setAll(values, value);
    return new Numbers(values, logical);
  }

  private Numbers missing(DataColumn column) {
    return each(row -> column.isMissing(row) ? 1 : 0, true);
  }

  private Numbers compute(Operation operation, List<Expr> operands) {
    double[] first = numbers(operands.get(0));
    Numbers result = new Numbers(first, false);
    for (Expr operand : operands.subList(1, operands.size())) {
      double[] x = result.values();
      double[] y = numbers(operand);
      result = each(row -> operation.apply(x[row], y[row]), operation.isLogical());
    }
    return operands.size() > 1
        ? result
        : each(row -> operation.apply(first[row]), operation.isLogical());
  }

  /** Tests for equality. As in R, a number that is compared with text is taken as text. */
  private Numbers compare(Operation operation, Expr left, Expr right) {
    DataColumn x = right instanceof Expr.Quoted ? labels(left) : evaluate(left);
    DataColumn y = left instanceof Expr.Quoted ? labels(right) : evaluate(right);
    if (x instanceof Numbers a && y instanceof Numbers b) {
      return each(row -> operation.apply(a.values()[row], b.values()[row]), true);
    }
    Factor levels = x.asFactor();
    requireSameSpelling(levels, right);
    requireSameSpelling(y.asFactor(), left);
    int[] others = y.asFactor().codesIn(levels.levels());
    return each(
        row ->
            x.isMissing(row) || y.isMissing(row)
                ? Double.NaN
                : operation.apply(levels.codes()[row], others[row]),
        true);
  }

  /** R's {@code %in%}, which is never NA: a missing value is a member only if NA is listed. */
  private Numbers member(Expr node, Expr set) {
    List<Expr> entries = Literals.of(set);
    boolean text = entries.stream().anyMatch(Expr.Quoted.class::isInstance);
    DataColumn column = text ? labels(node) : evaluate(node);
    double[] listed =
        entries.stream()
            .filter(Expr.Numeral.class::isInstance)
            .mapToDouble(entry -> ((Expr.Numeral) entry).value() + 0.0)
            .sorted()
            .toArray();
    if (column instanceof Numbers numbers && !text) {
      return each(
          row -> Arrays.binarySearch(listed, numbers.values()[row] + 0.0) >= 0 ? 1 : 0, true);
    }
    Factor factor = column.asFactor();
    List<String> levels = Literals.levels(set);
    entries.forEach(entry -> requireSameSpelling(factor, entry, levels));
    int[] codes = factor.codesIn(levels);
    boolean withMissing = Arrays.stream(listed).anyMatch(Double::isNaN);
    return each(row -> (column.isMissing(row) ? withMissing : codes[row] >= 0) ? 1 : 0, true);
  }

  private void requireSameSpelling(Factor column, Expr value) {
    if (value instanceof Expr.Quoted quoted) {
      requireSameSpelling(column, value, List.of(quoted.text()));
    }
  }

  /**
   * Refuses 'male' where the rows have only 'Male', and '008' for the number 8. Neither would
   * match.
   */
  private void requireSameSpelling(Factor column, Expr value, List<String> listed) {
    if (column.numerals()
        && value instanceof Expr.Quoted code
        && code.text().matches("0\\d+([.]\\d+)?")) {
      throw value.error(
          "this column is read as numbers, so its leading zeros are lost and no row would match; write the number without quotes");
    }
    if (value instanceof Expr.Quoted quoted
        && !frame.spellsExactly()
        && !column.levels().contains(quoted.text())) {
      String key = Spelling.labelKey(quoted.text());
      if (column.levels().stream()
          .anyMatch(level -> Spelling.labelKey(level).equals(key) && !listed.contains(level))) {
        throw value.error(
            "the rows spell this value otherwise, such as in capitals; spell it alike, or set `spelling: exact` under `data` if the two differ in meaning");
      }
    }
  }

  private DataColumn choose(double[] test, DataColumn yes, DataColumn no) {
    if (yes instanceof Numbers a && no instanceof Numbers b) {
      return each(
          row -> Double.isNaN(test[row]) ? Double.NaN : (test[row] != 0 ? a : b).values()[row],
          a.logical() && b.logical());
    }
    Factor first = yes.asFactor();
    Factor second = no.asFactor();
    List<String> levels =
        Stream.concat(first.levels().stream(), second.levels().stream()).distinct().toList();
    int[] others = second.codesIn(levels);
    int[] codes = new int[test.length];
    Arrays.setAll(
        codes,
        row -> Double.isNaN(test[row]) ? -1 : test[row] != 0 ? first.codes()[row] : others[row]);
    return new Factor(codes, levels, false);
  }

  /** Keeps the listed levels under their labels. Any other value becomes missing. */
  private static Factor relabel(Factor factor, Map<String, String> listed) {
    return listed.isEmpty()
        ? factor
        : Factor.of(
            factor.codesIn(List.copyOf(listed.keySet())), List.copyOf(listed.values()), false);
  }

  private static Factor cut(double[] values, Factors.Intervals intervals) {
    return Factor.of(
        Arrays.stream(values).mapToInt(intervals::find).toArray(), intervals.labels(), false);
  }
}
