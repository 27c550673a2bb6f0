package io.saddlemesh.formula;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Text;
import io.saddlemesh.config.Suggestions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A node of a parsed formula or expression. */
public sealed interface Expr {
  Place place();

  /** The node as R prints it, which is how it appears in the names of coefficients. */
  String label();

  /** A refusal that shows where this node stands in its text. */
  default BadInputException error(String cause) {
    return place().error(cause);
  }

  default boolean is(Operation operation) {
    return this instanceof Call call && call.operation() == operation;
  }

  /** The columns that this node reads, in the order of the text. */
  default List<Name> names() {
    List<Name> names = new ArrayList<>();
    collect(this, false, false, names);
    return names;
  }

  /** The analyses that this node names in {@code fitted(NAME)}. */
  default List<Name> analyses() {
    List<Name> names = new ArrayList<>();
    collect(this, false, true, names);
    return names;
  }

  private static void collect(Expr node, boolean inFitted, boolean wanted, List<Name> names) {
    if (node instanceof Name name && inFitted == wanted) {
      names.add(name);
    } else if (node instanceof Call call) {
      for (Expr argument : call.arguments()) {
        collect(argument, call.is(Operation.FITTED), wanted, names);
      }
    }
  }

  /** A position in a text, from 0. */
  record Place(String text, int index) {
    /** The characters that a refusal shows on each side of the place. */
    private static final int CONTEXT = 45;

    BadInputException error(String cause) {
      int from = Math.max(0, index - CONTEXT);
      int to = Math.min(text.length(), index + CONTEXT);
      String before = (from > 0 ? "..." : "") + text.substring(from, index);
      String line = before + text.substring(index, to) + (to < text.length() ? "..." : "");
      String mark = " ".repeat(before.length()) + "^ character " + (index + 1);
      return new BadInputException(
          Text.printable(cause + "\n    " + line.replaceAll("\\s", " ") + "\n    " + mark));
    }
  }

  /** A number, or if it is logical then TRUE (1), FALSE (0) or NA (NaN). */
  record Numeral(Place place, double value, boolean logical) implements Expr {
    @Override
    public String label() {
      return logical ? Labels.ofTruth(value) : Labels.ofLiteral(value);
    }
  }

  /** Text in quotes. */
  record Quoted(Place place, String text) implements Expr {
    @Override
    public String label() {
      return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
  }

  /** The name of a column, or within {@code fitted} that of an analysis. */
  record Name(Place place, String name) implements Expr {
    static final Pattern PLAIN = Pattern.compile("(\\p{L}|\\.(?!\\d))[\\p{L}\\p{M}\\p{N}._]*");

    @Override
    public String label() {
      return PLAIN.matcher(name).matches() ? name : '`' + name + '`';
    }

    /** The refusal of this name, with the nearest of the columns that there are. */
    public BadInputException unknown(Collection<String> columns) {
      return error("there is no column '" + name + "'" + Suggestions.advice(name, columns));
    }
  }

  /**
   * An operator or a function with its arguments.
   *
   * @param tags the name that was written before each argument, or an empty string
   */
  record Call(Place place, Operation operation, List<Expr> arguments, List<String> tags)
      implements Expr {

    /** The argument for a parameter. As in R, those without a name fill the parameters left. */
    public @Nullable Expr find(String parameter) {
      if (tags.contains(parameter)) {
        return arguments.get(tags.indexOf(parameter));
      }
      List<String> left = new ArrayList<>(operation.parameters());
      left.removeAll(tags);
      int position = left.indexOf(parameter);
      for (int k = 0; k < tags.size(); k++) {
        if (tags.get(k).isEmpty() && position-- == 0) {
          return arguments.get(k);
        }
      }
      return null;
    }

    public Expr get(String parameter) {
      Expr argument = find(parameter);
      if (argument == null) {
        throw error(operation.symbol + "() needs the argument '" + parameter + "'");
      }
      return argument;
    }

    /** The arguments that were given, in the order of the parameters. */
    public List<Expr> operands() {
      return operation.parameters().isEmpty()
          ? arguments
          : operation.parameters().stream().flatMap(p -> Stream.ofNullable(find(p))).toList();
    }

    @Override
    public String label() {
      List<String> parts = new ArrayList<>();
      for (int k = 0; k < tags.size(); k++) {
        parts.add((tags.get(k).isEmpty() ? "" : tags.get(k) + " = ") + arguments.get(k).label());
      }
      String symbol = operation.symbol;
      if (operation.precedence == 0) {
        return symbol + "(" + String.join(", ", parts) + ")";
      }
      boolean tight = List.of("/", "^", ":", "%%", "%/%").contains(symbol);
      return parts.size() == 1
          ? symbol + parts.get(0)
          : String.join(tight ? symbol : " " + symbol + " ", parts);
    }
  }
}
