package io.saddlemesh.formula;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.formula.Expr.Call;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The arguments that are the same for every row, such as breaks, knots and sets of levels. */
public final class Literals {
  /** The limit on a list, which a range such as 1:1e9 would otherwise escape. */
  private static final int MOST_VALUES = 2_000;

  private Literals() {}

  /** The entries of {@code c(...)}, of a range or of a lone value, each a Numeral or a Quoted. */
  public static List<Expr> of(Expr node) {
    if (node instanceof Expr.Numeral || node instanceof Expr.Quoted) {
      return List.of(node);
    }
    if (!(node instanceof Call call)) {
      throw notLiteral(node);
    }
    List<Expr> values = new ArrayList<>();
    List<Expr> operands = call.operands();
    switch (call.operation()) {
      case COMBINE, PARENTHESES -> {
        for (int k = 0; k < operands.size() && values.size() <= MOST_VALUES; k++) {
          values.addAll(of(operands.get(k)));
        }
      }
      case COLON -> {
        double from = number(operands.get(0));
        double span = number(operands.get(1)) - from;
        for (int k = 0; !(k > Math.abs(span)) && k <= MOST_VALUES; k++) {
          values.add(new Expr.Numeral(node.place(), from + Math.copySign(k, span), false));
        }
      }
      case NEGATE, PLUS, MINUS, TIMES, DIVIDE, POWER, LOG, EXP, SQRT -> {
        double x = number(operands.get(0));
        Operation operation = call.operation();
        double value =
            operands.size() == 1 ? operation.apply(x) : operation.apply(x, number(operands.get(1)));
        values.add(new Expr.Numeral(node.place(), value, Double.isNaN(value)));
      }
      default -> throw notLiteral(node);
    }
    if (values.size() > MOST_VALUES) {
      throw node.error("this list is longer than the limit of " + Text.count(MOST_VALUES, "value"));
    }
    return values;
  }

  private static BadInputException notLiteral(Expr node) {
    return node.error("expected fixed values here, such as 2, 'male' or c(40, 60)");
  }

  /** The entries as the names of levels. NA is left out. */
  public static List<String> levels(Expr node) {
    List<String> levels = new ArrayList<>();
    for (Expr value : of(node)) {
      if (value instanceof Expr.Quoted quoted) {
        levels.add(quoted.text());
      } else if (value instanceof Expr.Numeral numeral && !Double.isNaN(numeral.value())) {
        levels.add(numeral.logical() ? numeral.label() : Labels.ofLevel(numeral.value()));
      }
    }
    return levels;
  }

  /** The entries as numbers in rising order, which must differ. */
  static double[] rising(Expr node) {
    double[] values = of(node).stream().mapToDouble(Literals::number).sorted().toArray();
    if (Arrays.stream(values).map(value -> value + 0.0).distinct().count() < values.length) {
      throw node.error("these numbers must all differ");
    }
    return values;
  }

  static double number(Expr node) {
    List<Expr> values = of(node);
    if (values.size() == 1
        && values.get(0) instanceof Expr.Numeral one
        && !Double.isNaN(one.value())) {
      return one.value();
    }
    throw node.error("expected one number here");
  }

  static boolean flag(@Nullable Expr node, boolean otherwise) {
    if (node instanceof Expr.Name name && List.of("T", "F").contains(name.name())) {
      throw node.error("write TRUE or FALSE in full");
    }
    return node == null ? otherwise : number(node) != 0;
  }
}
