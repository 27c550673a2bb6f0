package io.saddlemesh.formula;

import io.saddlemesh.common.NameIndex;
import io.saddlemesh.formula.Expr.Call;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** An expression of R with one value for each row, such as a subset or the weights. */
public record Expression(String text, Expr root) {
  /** The column that holds the agent's name. */
  public static final String SITE = "site";

  /** Parses a text, or throws {@link BadInputException} with the place of its first mistake. */
  public static Expression parse(String text) {
    return new Expression(text, checked(FormulaParser.parse(text)));
  }

  /** A column, whatever characters its name has. */
  public static Expression column(String name) {
    return new Expression(name, new Expr.Name(new Expr.Place(name, 0), name));
  }

  public String label() {
    return root.label();
  }

  /** The names of the columns that it reads, {@code site} among them. */
  public Set<String> columns() {
    return distinct(root.names());
  }

  /** The analyses whose fitted values it reads. */
  public Set<String> fitted() {
    return distinct(root.analyses());
  }

  private static Set<String> distinct(List<Expr.Name> names) {
    return new LinkedHashSet<>(names.stream().map(Expr.Name::name).toList());
  }

  /** Refuses the first name that is neither one of these columns nor {@code site}. */
  public void requireColumns(Collection<String> known) {
    NameIndex index = new NameIndex(List.copyOf(known));
    for (Expr.Name name : root.names()) {
      if (!name.name().equals(SITE) && index.find(name.name()) == NameIndex.ABSENT) {
        throw name.unknown(known);
      }
    }
  }

  /** Returns a node after refusing every part of it that has no value for a single row. */
  static Expr checked(Expr node) {
    if (!(node instanceof Call call)) {
      return node;
    }
    List<Expr> operands = call.operands();
    switch (call.operation()) {
      case TILDE -> throw call.error("a ~ can only stand between the outcome and the terms");
      case COMBINE, COLON ->
          throw call.error("a list can only follow %in%, or give breaks, knots or levels");
      case CBIND, SURV ->
          throw call.error(
              call.operation().symbol + "() can only be the whole left side of a formula");
      case SPLINE, OFFSET, STRATA ->
          throw call.error(call.operation().symbol + "() can only be a term of a formula");
      case FITTED -> {
        if (!(operands.get(0) instanceof Expr.Name)) {
          throw call.error("fitted() takes the name of an analysis");
        }
      }
      case CUT -> Factors.Intervals.of(call);
      case FACTOR -> Factors.listed(call);
      case IN, RELEVEL -> {
        if (Literals.of(operands.get(1)).size() > 1 && call.is(Operation.RELEVEL)) {
          throw operands.get(1).error("expected one level here");
        }
      }
      default -> {
        for (Expr operand : operands.subList(1, operands.size())) {
          checked(operand);
        }
      }
    }
    checked(operands.get(0));
    return node;
  }
}
