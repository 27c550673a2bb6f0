package io.saddlemesh.formula;

import io.saddlemesh.common.RunFailedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the sites must agree on before a formula gives them all the same columns: the type of each
 * variable, the levels that occur and the knots of splines.
 *
 * @param response the outcome's classes; or under {@code Surv}, the codes of the event
 */
public record FormulaCoding(List<Variable> variables, Variable response) {

  /** What a variable holds. Of two types at different sites, the later one holds for both. */
  public enum Type {
    /** No row has a value. */
    NONE,
    LOGICAL,
    NUMBER,
    /** A factor made of numbers, whose levels go by size. */
    NUMERALS,
    /** A factor whose levels go by code points. */
    TEXT,
    /** Numbers at one site and text at another, which no model can use. */
    MIXED
  }

  /**
   * The coding of one variable.
   *
   * @param levels those that occur, in the order of the type; see {@link #levelsOf}
   * @param knots all those of a spline; otherwise none
   */
  public record Variable(Type type, List<String> levels, double[] knots) {
    public static final Variable NONE = of(Type.NONE, List.of());

    public static Variable of(Type type, Collection<String> levels) {
      Comparator<String> order =
          type == Type.NUMERALS
              ? Comparator.comparingDouble(
                  level -> Double.parseDouble(level.replace("Inf", "Infinity")))
              : (a, b) -> Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray());
      List<String> sorted =
          type == Type.NUMBER ? List.of() : levels.stream().distinct().sorted(order).toList();
      return new Variable(type, sorted, new double[0]);
    }

    public boolean isFactor() {
      return type == Type.LOGICAL || type == Type.NUMERALS || type == Type.TEXT;
    }

    public Variable merge(Variable other) {
      if (type.compareTo(other.type) < 0) {
        return other.merge(this);
      }
      if (other.type == Type.NONE || type == Type.NUMBER) {
        return this;
      }
      boolean clash =
          other.type == Type.NUMBER || (other.type == Type.LOGICAL && type == Type.NUMERALS);
      return of(
          clash ? Type.MIXED : type,
          Stream.concat(levels.stream(), other.levels.stream()).toList());
    }

    /** The levels in R's order, which {@code relevel}, {@code cut} and {@code factor} may set. */
    public List<String> levelsOf(Expr variable) {
      if (type == Type.MIXED) {
        throw variable.error(
            "%s holds numbers at some sites and text at others; list a code for no value under `missing-values`, or write factor(%1$s)"
                .formatted(variable.label()));
      }
      return levels.isEmpty() ? levels : Factors.order(variable, levels);
    }

    private Map<String, Object> toPlain() {
      Map<String, Object> plain = new LinkedHashMap<>();
      plain.put("type", type.name().toLowerCase(Locale.ROOT));
      plain.put("levels", levels);
      plain.put("knots", Arrays.stream(knots).boxed().toList());
      plain.values().removeIf(List.of()::equals);
      return plain;
    }
  }

  /** The coding for the rows of both. {@link ModelColumns#of} refuses types that clash. */
  public FormulaCoding merge(FormulaCoding other) {
    if (variables.size() != other.variables.size()) {
      throw new RunFailedException("two sites sent the codings of different formulas");
    }
    return new FormulaCoding(
        IntStream.range(0, variables.size())
            .mapToObj(k -> variables.get(k).merge(other.variables.get(k)))
            .toList(),
        response.merge(other.response));
  }

  /** Fills in a spline's knots from the pooled quantiles at {@link Spline#probabilities}. */
  public FormulaCoding withQuantiles(Spline spline, double[] quantiles) {
    List<Variable> filled = new ArrayList<>(variables);
    filled.set(spline.variable(), new Variable(Type.NUMBER, List.of(), spline.knots(quantiles)));
    return new FormulaCoding(List.copyOf(filled), response);
  }

  /** Maps and lists for a result file. */
  public Map<String, Object> toPlain() {
    Map<String, Object> plain = new LinkedHashMap<>();
    plain.put("response", response.toPlain());
    plain.put("variables", variables.stream().map(Variable::toPlain).toList());
    return plain;
  }
}
