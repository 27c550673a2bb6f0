package io.saddlemesh.formula;

import io.saddlemesh.common.BadInputException;
import io.saddlemesh.common.Spelling;
import io.saddlemesh.common.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The columns of a formula's model matrix under an agreed coding, as R's {@code model.matrix} gives
 * them with treatment contrasts. The intercept is not among them.
 */
public final class ModelColumns {
  public static final String INTERCEPT = "(Intercept)";

  /** The limit on columns. Each step of a fit sends and factorises a matrix of this order. */
  static final int MOST = 2_000;

  /** More levels than regions, wards or diagnoses in a model usually have. */
  private static final int MANY_LEVELS = 100;

  /**
   * The columns that one variable brings to a term. The term has all their products, in which the
   * first variable's columns vary fastest.
   *
   * @param levels a factor's levels in order; otherwise none
   * @param skipped 1 if the first level has no column, and otherwise 0
   * @param knots a spline's knots; otherwise none
   */
  public record Part(int variable, List<String> levels, int skipped, double[] knots) {
    public int width() {
      return knots.length > 0 ? knots.length - 1 : Math.max(1, levels.size() - skipped);
    }

    private String suffix(int column) {
      return !levels.isEmpty()
          ? levels.get(column + skipped)
          : width() > 1 ? "" + (column + 1) : "";
    }
  }

  private final Formula formula;
  private final FormulaCoding coding;
  private final List<List<Part>> parts = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final List<Integer> terms = new ArrayList<>();
  private final List<BitSet> earlier = new ArrayList<>();

  /**
   * Whether the first factor is still to come, which keeps every level if there is no intercept.
   */
  private boolean lacksConstant;

  private ModelColumns(Formula formula, FormulaCoding coding) {
    this.formula = formula;
    this.coding = coding;
    this.lacksConstant = !formula.intercept() && formula.kind() != Formula.Kind.SURVIVAL;
  }

  /** Lays out the columns, or throws {@link BadInputException} if the rows give no such model. */
  public static ModelColumns of(Formula formula, FormulaCoding coding) {
    if (coding.variables().size() != formula.variables().size()) {
      throw new BadInputException("the coding is not that of the formula " + formula.label());
    }
    ModelColumns columns = new ModelColumns(formula, coding);
    formula.terms().forEach(columns::add);
    return columns;
  }

  private void add(Formula.Term term) {
    BitSet members = new BitSet();
    term.variables().forEach(members::set);
    List<Part> factors = new ArrayList<>();
    List<String> products = List.of("");
    for (int variable : term.variables()) {
      Part part = part(variable, members);
      Expr node = formula.variables().get(variable);
      if (names.size() + (long) products.size() * part.width() > MOST) {
        throw node.error(
            "with the term %s, the model has more than the limit of %s"
                .formatted(term.label(), Text.count(MOST, "column")));
      }
      String label = (factors.isEmpty() ? "" : ":") + node.label();
      List<String> longer = new ArrayList<>();
      for (int column = 0; column < part.width(); column++) {
        for (String product : products) {
          longer.add(product + label + part.suffix(column));
        }
      }
      products = longer;
      factors.add(part);
    }
    for (String name : products) {
      if (names.contains(name)) {
        throw formula
            .variables()
            .get(term.variables().get(0))
            .error("two coefficients would be called '" + name + "'; put this column in I()");
      }
      names.add(name);
      terms.add(parts.size());
    }
    parts.add(List.copyOf(factors));
    earlier.add(members);
  }

  private Part part(int variable, BitSet term) {
    Expr node = formula.variables().get(variable);
    FormulaCoding.Variable coded = coding.variables().get(variable);
    List<String> levels = coded.levelsOf(node);
    Spline spline = formula.spline(variable);
    if (coded.type() == FormulaCoding.Type.NONE) {
      throw node.error("no site has a row with all the values that this analysis needs");
    }
    if (spline != null) {
      double[] knots = spline.probabilities().length == 0 ? spline.given() : coded.knots();
      if (knots.length != spline.given().length || !Spline.rise(knots)) {
        throw node.error("the coding lacks the knots of this spline");
      }
      return new Part(variable, List.of(), 0, knots);
    }
    if (!coded.isFactor()) {
      return new Part(variable, List.of(), 0, new double[0]);
    }
    if (levels.size() < 2) {
      throw node.error(
          node.label()
              + " has only one level in the rows used, so it has no effect to estimate; remove it");
    }
    boolean full = lacksConstant || !hasMargin(term, variable);
    lacksConstant = false;
    return new Part(variable, levels, full ? 0 : 1, new double[0]);
  }

  /** R's rule for contrasts: the term without the variable is empty, or lies in an earlier term. */
  private boolean hasMargin(BitSet term, int variable) {
    int[] margin = term.stream().filter(other -> other != variable).toArray();
    return margin.length == 0
        || earlier.stream().anyMatch(other -> Arrays.stream(margin).allMatch(other::get));
  }

  /** R's name for the coefficient of each column. */
  public List<String> names() {
    return List.copyOf(names);
  }

  /** For each column, the place of its term in the formula's list. */
  public int[] termOf() {
    return terms.stream().mapToInt(Integer::intValue).toArray();
  }

  /** The parts of each term. */
  public List<List<Part>> parts() {
    return List.copyOf(parts);
  }

  /** The classes of an outcome that has them, with the baseline first. */
  public List<String> classes() {
    return coding.response().levelsOf(formula.response().get(formula.response().size() - 1));
  }

  /** A sentence for each factor with very many levels, or with such as Male and male. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (int k = -1; k < formula.variables().size(); k++) {
      Expr node = k < 0 ? formula.response().get(0) : formula.variables().get(k);
      int levels = (k < 0 ? coding.response() : coding.variables().get(k)).levels().size();
      if (levels > MANY_LEVELS) {
        warnings.add(
            "%s is a factor with %s levels; a date or an id is read as text, so give a date as a number of days"
                .formatted(node.label(), levels));
      }
      Map<String, String> seen = new HashMap<>();
      for (String level : (k < 0 ? coding.response() : coding.variables().get(k)).levels()) {
        String twin = seen.put(Spelling.labelKey(level), level);
        if (twin != null) {
          warnings.add(
              "%s has the levels '%s' and '%s', which differ only in spelling and are kept apart"
                  .formatted(node.label(), twin, level));
          break;
        }
      }
    }
    return warnings;
  }
}
