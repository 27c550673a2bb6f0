package io.saddlemesh.formula;

import io.saddlemesh.formula.Expr.Call;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model formula of R with its terms expanded.
 *
 * @param response the outcome; or the successes and the failures; or the arguments of {@code Surv},
 *     with the event last
 * @param intercept whether the model has one, which a Cox model never does
 * @param variables what the terms are products of
 * @param groups the g of {@code (1 | g)}, or the a and b of {@code (1 | a:b)}
 */
public record Formula(
    Expression whole,
    Kind kind,
    List<Expr> response,
    boolean intercept,
    List<Expr> variables,
    List<Term> terms,
    List<Expr> offsets,
    List<Expr> strata,
    List<Expr> groups) {

  /** What the left side is: one outcome, {@code cbind} or {@code Surv}. */
  public enum Kind {
    SINGLE,
    COUNTS,
    SURVIVAL
  }

  /** A main effect or an interaction, with the places of its variables in the formula's list. */
  public record Term(String label, List<Integer> variables) {}

  /** Parses a text, or throws {@link BadInputException} with the place of its first mistake. */
  public static Formula parse(String text) {
    Expr root = FormulaParser.parse(text);
    if (!(root instanceof Call tilde) || !root.is(Operation.TILDE)) {
      throw root.error("a formula has the outcome, a ~ and the terms, as in y ~ age + sex");
    }
    Expr left = tilde.arguments().get(0);
    Kind kind =
        left.is(Operation.SURV)
            ? Kind.SURVIVAL
            : left.is(Operation.CBIND) ? Kind.COUNTS : Kind.SINGLE;
    List<Expr> response = kind == Kind.SINGLE ? List.of(left) : ((Call) left).operands();
    response.forEach(Expression::checked);
    Expr event = response.get(response.size() - 1);
    if (kind == Kind.SURVIVAL && event.is(Operation.FACTOR)) {
      throw event.error(
          "a factor as the event means competing risks, which are not supported; for the hazard of one cause, write a condition, as in Surv(time, status == 2)");
    }
    if (left.names().isEmpty() && left.analyses().isEmpty()) {
      throw left.error("the outcome names no column");
    }
    TermExpansion expansion = new TermExpansion();
    List<BitSet> sets = expansion.expand(tilde.arguments().get(1));
    List<String> labels = expansion.variables.stream().map(Expr::label).toList();
    if (labels.contains(left.label())) {
      throw expansion
          .variables
          .get(labels.indexOf(left.label()))
          .error("the outcome cannot be a term too");
    }
    List<Term> terms = new ArrayList<>();
    for (BitSet set : sets) {
      List<Integer> members = set.stream().boxed().toList();
      terms.add(new Term(String.join(":", members.stream().map(labels::get).toList()), members));
    }
    List<Expr> strata = arguments(expansion, Operation.STRATA);
    if (!strata.isEmpty() && kind != Kind.SURVIVAL) {
      throw strata.get(0).error("strata() needs Surv(time, event) on the left");
    }
    return new Formula(
        new Expression(text, root),
        kind,
        response,
        expansion.intercept && kind != Kind.SURVIVAL,
        List.copyOf(expansion.variables),
        List.copyOf(terms),
        arguments(expansion, Operation.OFFSET),
        strata,
        List.copyOf(expansion.groups));
  }

  private static List<Expr> arguments(TermExpansion expansion, Operation operation) {
    return expansion.specials.values().stream()
        .filter(call -> call.is(operation))
        .flatMap(call -> call.arguments().stream())
        .toList();
  }

  public String text() {
    return whole.text();
  }

  public String label() {
    return whole.label();
  }

  /** The names of the columns that it reads, {@code site} among them. */
  public Set<String> columns() {
    return whole.columns();
  }

  /** The analyses whose fitted values it reads. */
  public Set<String> fitted() {
    return whole.fitted();
  }

  /** Refuses the first name that is neither one of these columns nor {@code site}. */
  public void requireColumns(Collection<String> known) {
    whole.requireColumns(known);
  }

  public boolean stratifiedBySite() {
    return strata.stream().anyMatch(stratum -> stratum.label().equals(Expression.SITE));
  }

  /** The spline that a variable is; null if it is none. */
  public @Nullable Spline spline(int variable) {
    Expr node = variables.get(variable);
    return node.is(Operation.SPLINE) ? Spline.of(variable, (Call) node) : null;
  }

  /** The splines that take some of their knots from pooled quantiles. */
  public List<Spline> splinesWithoutKnots() {
    return IntStream.range(0, variables.size())
        .boxed()
        .flatMap(variable -> Stream.ofNullable(spline(variable)))
        .filter(spline -> spline.probabilities().length > 0)
        .toList();
  }
}
