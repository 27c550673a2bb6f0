package io.saddlemesh.formula;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.Suggestions;
import io.saddlemesh.formula.Expr.Call;
import io.saddlemesh.formula.Expr.Name;
import io.saddlemesh.formula.Expr.Numeral;
import io.saddlemesh.formula.Expr.Place;
import io.saddlemesh.formula.Expr.Quoted;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the text of a formula or an expression, by precedence climbing with R's precedences. */
final class FormulaParser {
  /** The limit on the text, which is room for several hundred terms. */
  private static final int MOST_CHARACTERS = 10_000;

  /** This limit and the next bound the height of the tree, and so the stack of what walks it. */
  private static final int MOST_OPERATORS = 1_000;

  private static final int MOST_NESTING = 50;

  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?L?");
  private static final Pattern TAG = Pattern.compile("([\\w.]+)\\s*=(?!=)");
  private static final Pattern ANALYSIS = Pattern.compile("[\\p{L}\\p{N}._-]+");

  /** What to write in place of some functions of R that formulas often have. */
  private static final Map<String, String> SUBSTITUTES =
      Map.of(
          "as.factor", "factor(x)",
          "as.numeric", "I(1 * x)",
          "log10", "log(x, 10)",
          "log2", "log(x, 2)",
          "poly", "x + I(x^2), or ns(x, df = 2)",
          "bs", "ns(x, df = 3)",
          "scale", "I((x - 50) / 10), with a centre and a scale of your choice",
          "cluster", "the key `cluster` beside the formula");

  private final String text;
  private int at;
  private int nesting;
  private int operators;

  private FormulaParser(String text) {
    this.text = text;
  }

  static Expr parse(String text) {
    if (text.length() > MOST_CHARACTERS) {
      throw new Place(text, MOST_CHARACTERS)
          .error("this is longer than the limit of " + Text.count(MOST_CHARACTERS, "character"));
    }
    FormulaParser parser = new FormulaParser(text);
    Expr root = parser.expression(1);
    if (parser.place().index() < text.length()) {
      throw parser.expected("an operator or the end");
    }
    return root;
  }

  /** Reads operands joined by operators of at least the given precedence. */
  private Expr expression(int least) {
    if (++nesting > MOST_NESTING) {
      throw place().error("this is nested more deeply than the limit of " + MOST_NESTING);
    }
    Expr left = operand();
    for (Operation next = infix(); next != null && next.precedence >= least; next = infix()) {
      Place place = place();
      if (++operators > MOST_OPERATORS) {
        throw place.error(
            "there are more than the limit of " + Text.count(MOST_OPERATORS, "operator"));
      }
      if (next.precedence == Operation.EQUAL.precedence
          && left instanceof Call call
          && call.operation().precedence == next.precedence) {
        throw place.error("comparisons cannot be chained; join them with &, as in 1 < x & x < 5");
      }
      at += next.symbol.length();
      Expr right = expression(next.precedence + (next == Operation.POWER ? 0 : 1));
      left = new Call(place, next, List.of(left, right), List.of("", ""));
    }
    nesting--;
    return left;
  }

  /** The operator of two operands that comes next, if one does. */
  private @Nullable Operation infix() {
    Place place = place();
    if (text.startsWith("&&", at) || text.startsWith("||", at)) {
      throw place.error("write a single " + text.charAt(at) + " to combine conditions on rows");
    }
    if (text.startsWith("<-", at)) {
      throw place.error("nothing can be assigned here; to compare, write a space as in x < -1");
    }
    for (Operation operation : Operation.values()) {
      if (operation.precedence > 0
          && operation != Operation.NOT
          && text.startsWith(operation.symbol, at)) {
        return operation;
      }
    }
    return null;
  }

  private Expr operand() {
    Place place = place();
    if (take("+")) {
      return expression(Operation.NEGATE.precedence);
    }
    for (Operation prefix : List.of(Operation.NEGATE, Operation.NOT)) {
      if (take(prefix.symbol)) {
        return new Call(place, prefix, List.of(expression(prefix.precedence)), List.of(""));
      }
    }
    if (take("(")) {
      return call(place, Operation.PARENTHESES);
    }
    if (take("'") || take("\"")) {
      return new Quoted(place, quoted(place));
    }
    if (take("`")) {
      return new Name(place, quoted(place));
    }
    String number = match(NUMBER, 0);
    if (!number.isEmpty()) {
      return new Numeral(place, Double.parseDouble(number.replace("L", "")), false);
    }
    String name = match(Name.PLAIN, 0);
    if (take("::") || (!name.isEmpty() && take("("))) {
      return call(place, function(place, name));
    }
    return switch (name) {
      case "" -> throw expected("a column, a number or a function");
      case "." -> throw place.error("a dot cannot stand for the other columns; name each one");
      case "TRUE" -> new Numeral(place, 1, true);
      case "FALSE" -> new Numeral(place, 0, true);
      case "NA" -> new Numeral(place, Double.NaN, true);
      case "Inf" -> new Numeral(place, Double.POSITIVE_INFINITY, false);
      default -> new Name(place, name);
    };
  }

  private Operation function(Place place, String name) {
    if (text.startsWith("::", at - 2)) {
      throw place.error("write the function without '" + name + "::'");
    }
    Map<String, Operation> functions = new TreeMap<>();
    for (Operation operation : Operation.values()) {
      if (operation.precedence == 0 && operation != Operation.PARENTHESES) {
        functions.put(operation.symbol, operation);
      }
    }
    Operation function = functions.get(name);
    if (function == null) {
      String advice =
          SUBSTITUTES.containsKey(name)
              ? "; use " + SUBSTITUTES.get(name)
              : Suggestions.advice(name, functions.keySet());
      throw place.error("the function '" + name + "' is not known" + advice);
    }
    return function;
  }

  /** Reads what follows an opening parenthesis. */
  private Call call(Place place, Operation function) {
    List<Expr> arguments = new ArrayList<>();
    List<String> tags = new ArrayList<>();
    List<String> parameters = function.parameters();
    boolean grouping = function == Operation.PARENTHESES;
    do {
      Place start = place();
      String tag = grouping ? "" : match(TAG, 1);
      if (!tag.isEmpty() && (!parameters.contains(tag) || tags.contains(tag))) {
        String takes = parameters.isEmpty() ? "no named arguments" : String.join(", ", parameters);
        throw start.error(
            "%s() cannot take '%s =' here; it takes %s, and a comparison is written =="
                .formatted(function.symbol, tag, takes));
      }
      // The name of an analysis may have hyphens, which are no subtractions here.
      String analysis = function == Operation.FITTED ? match(ANALYSIS, 0) : "";
      Expr argument = analysis.isEmpty() ? expression(1) : new Name(start, analysis);
      boolean named = function == Operation.FITTED && argument instanceof Quoted;
      arguments.add(named ? new Name(start, ((Quoted) argument).text()) : argument);
      tags.add(tag);
    } while (!grouping && take(","));
    if (!take(")")) {
      throw expected("')'");
    }
    int count = arguments.size();
    if (count < function.required || (count > parameters.size() && !parameters.isEmpty())) {
      throw place.error(
          "%s() has %s, but it takes %s"
              .formatted(
                  function.symbol, Text.count(count, "argument"), String.join(", ", parameters)));
    }
    Call call = new Call(place, function, List.copyOf(arguments), List.copyOf(tags));
    parameters.stream().limit(1).forEach(call::get);
    return call;
  }

  /** Reads up to the quote that closes the one at a place. */
  private String quoted(Place open) {
    StringBuilder content = new StringBuilder();
    for (; at < text.length(); at++) {
      if (text.charAt(at) == text.charAt(open.index())) {
        at++;
        return content.toString();
      }
      if (text.charAt(at) == '\\'
          && (++at == text.length() || "\\'\"`".indexOf(text.charAt(at)) < 0)) {
        throw new Place(text, at - 1).error("a backslash can only precede a quote or a backslash");
      }
      content.append(text.charAt(at));
    }
    throw open.error("this quote is never closed");
  }

  /** Passes blanks, and returns the place of what follows them. */
  private Place place() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return new Place(text, at);
  }

  private boolean take(String symbol) {
    boolean found = text.startsWith(symbol, place().index());
    at += found ? symbol.length() : 0;
    return found;
  }

  /** Passes a pattern and returns one of its groups; an empty string if it does not come next. */
  private String match(Pattern pattern, int group) {
    Matcher matcher = pattern.matcher(text).region(place().index(), text.length());
    if (!matcher.lookingAt()) {
      return "";
    }
    at = matcher.end();
    return matcher.group(group);
  }

  private BadInputException expected(String what) {
    Place place = place();
    String found =
        at == text.length() ? "the end" : "'" + Character.toString(text.codePointAt(at)) + "'";
    String advice =
        switch (found) {
          case "'='" -> "; a comparison is written ==";
          case "'~'" -> "; a formula has one ~, with the outcome on its left";
          default -> "";
        };
    return place.error("expected " + what + ", but found " + found + advice);
  }
}
