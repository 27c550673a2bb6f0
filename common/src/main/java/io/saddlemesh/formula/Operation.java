package io.saddlemesh.formula;

import java.util.List;

/** Every operator and function that a formula or an expression may hold. */
public enum Operation {
  TILDE("~", 1),
  OR("|", 2),
  AND("&", 3),
  NOT("!", 4),
  EQUAL("==", 5),
  UNEQUAL("!=", 5),
  AT_MOST("<=", 5),
  AT_LEAST(">=", 5),
  LESS("<", 5),
  GREATER(">", 5),
  PLUS("+", 6),
  MINUS("-", 6),
  TIMES("*", 7),
  DIVIDE("/", 7),
  IN("%in%", 8),
  MODULO("%%", 8),
  QUOTIENT("%/%", 8),
  COLON(":", 9),
  NEGATE("-", 10),
  POWER("^", 11),
  PARENTHESES("", 1, "x"),
  AS_IS("I", 1, "x"),
  LOG("log", 1, "x base"),
  EXP("exp", 1, "x"),
  SQRT("sqrt", 1, "x"),
  ABS("abs", 1, "x"),
  PMIN("pmin", 1, "..."),
  PMAX("pmax", 1, "..."),
  IS_NA("is.na", 1, "x"),
  IFELSE("ifelse", 3, "test yes no"),
  COMBINE("c", 1, "..."),
  FACTOR("factor", 1, "x levels labels"),
  RELEVEL("relevel", 2, "x ref"),
  CUT("cut", 2, "x breaks labels include.lowest right"),
  SPLINE("ns", 1, "x df knots Boundary.knots"),
  OFFSET("offset", 1, "object"),
  CBIND("cbind", 2, "successes failures"),
  SURV("Surv", 2, "time time2 event"),
  STRATA("strata", 1, "..."),
  FITTED("fitted", 1, "object");

  final String symbol;

  /** How tightly an operator binds, in R's order; 0 for a function. */
  final int precedence;

  /** The fewest arguments of a function. */
  final int required;

  private final String parameters;

  Operation(String symbol, int precedence) {
    this.symbol = symbol;
    this.precedence = precedence;
    this.required = 0;
    this.parameters = "...";
  }

  Operation(String name, int required, String parameters) {
    this.symbol = name;
    this.precedence = 0;
    this.required = required;
    this.parameters = parameters;
  }

  /** The names of the parameters in R's order; none if it takes any number of arguments. */
  List<String> parameters() {
    return parameters.equals("...") ? List.of() : List.of(parameters.split(" "));
  }

  /** Whether this is a comparison, or one of {@code & | !}. */
  public boolean isLogical() {
    return precedence >= OR.precedence && precedence <= EQUAL.precedence;
  }

  /**
   * Applies an operation of one number. Here and below NaN stands for NA, TRUE is 1 and FALSE is 0.
   * StrictMath gives the same bits on every machine.
   */
  public double apply(double x) {
    return switch (this) {
      case NEGATE -> -x;
      case NOT -> Double.isNaN(x) ? x : x == 0 ? 1 : 0;
      case LOG -> StrictMath.log(x);
      case EXP -> StrictMath.exp(x);
      case SQRT -> Math.sqrt(x);
      case ABS -> Math.abs(x);
      default -> x;
    };
  }

  /**
   * Applies an operation of two numbers. As in R, {@code NA & FALSE} and {@code 1^NA} are known.
   */
  public double apply(double x, double y) {
    return switch (this) {
      case PLUS -> x + y;
      case MINUS -> x - y;
      case TIMES -> x * y;
      case DIVIDE -> x / y;
      case MODULO -> x % y * Math.signum(y) < 0 ? x % y + y : x % y;
      case QUOTIENT -> y == 0 ? x / y : Math.rint((x - MODULO.apply(x, y)) / y);
      case POWER -> x == 1 ? 1 : y == 2 ? x * x : StrictMath.pow(x, y);
      case LOG -> y == 10 ? StrictMath.log10(x) : StrictMath.log(x) / StrictMath.log(y);
      case PMIN -> Math.min(x, y);
      case PMAX -> Math.max(x, y);
      case AND -> x == 0 || y == 0 ? 0 : truth(true, x, y);
      case OR -> Math.abs(x) > 0 || Math.abs(y) > 0 ? 1 : truth(false, x, y);
      case EQUAL -> truth(x == y, x, y);
      case UNEQUAL -> truth(x != y, x, y);
      case LESS -> truth(x < y, x, y);
      case AT_MOST -> truth(x <= y, x, y);
      case GREATER -> truth(x > y, x, y);
      case AT_LEAST -> truth(x >= y, x, y);
      default -> throw new IllegalStateException(this + " does not take two numbers");
    };
  }

  private static double truth(boolean holds, double x, double y) {
    return Double.isNaN(x) || Double.isNaN(y) ? Double.NaN : holds ? 1 : 0;
  }
}
