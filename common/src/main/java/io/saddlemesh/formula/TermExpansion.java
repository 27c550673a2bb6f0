package io.saddlemesh.formula;

import io.saddlemesh.common.Text;
import io.saddlemesh.formula.Expr.Call;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Expands the right side of a formula by the rules of R's {@code terms} (Wilkinson and Rogers,
 * 1973). A term is the set of its variables, which are numbered as they first appear.
 */
final class TermExpansion {
  /** The limit on products of two terms, which keeps any expansion within a moment. */
  private static final int MOST_PRODUCTS = 500_000;

  final List<Expr> variables = new ArrayList<>();

  /** The values that together make the group of a random intercept. */
  final List<Expr> groups = new ArrayList<>();

  /** The offsets and strata, by their labels. */
  final Map<String, Call> specials = new LinkedHashMap<>();

  boolean intercept = true;

  private final Map<String, Integer> numbers = new HashMap<>();
  private int products;

  /** How a node is reached from the top of the formula. */
  private enum Role {
    ADDED,
    REMOVED,
    CROSSED
  }

  /** The terms of a right side, with the main effects first. */
  List<BitSet> expand(Expr side) {
    return terms(side, Role.ADDED).stream()
        .sorted(Comparator.comparingInt(BitSet::cardinality))
        .toList();
  }

  private Set<BitSet> terms(Expr node, Role role) {
    if (node instanceof Expr.Numeral numeral) {
      if ((numeral.value() != 0 && numeral.value() != 1) || role == Role.CROSSED) {
        throw node.error(
            "only 0 or 1 can be added as a term; put arithmetic in I(), as in I(2 * x)");
      }
      intercept = (numeral.value() == 1) == (role == Role.ADDED);
      return new LinkedHashSet<>();
    }
    if (!(node instanceof Call call)) {
      return variable(node);
    }
    Expr left = call.arguments().get(0);
    Expr right = call.arguments().get(call.arguments().size() - 1);
    Set<BitSet> terms = new LinkedHashSet<>();
    switch (call.operation()) {
      case PARENTHESES ->
          terms = left.is(Operation.OR) ? special((Call) left, role) : terms(left, role);
      case OFFSET, STRATA -> terms = special(call, role);
      case PLUS -> {
        terms = terms(left, role);
        terms.addAll(terms(right, role));
      }
      case MINUS, NEGATE -> {
        terms = call.is(Operation.MINUS) ? terms(left, role) : terms;
        Role opposite =
            role == Role.ADDED ? Role.REMOVED : role == Role.REMOVED ? Role.ADDED : role;
        terms.removeAll(terms(right, opposite));
      }
      case TIMES, COLON -> {
        Set<BitSet> first = terms(left, Role.CROSSED);
        Set<BitSet> second = terms(right, Role.CROSSED);
        if (call.is(Operation.TIMES)) {
          terms.addAll(first);
          terms.addAll(second);
        }
        terms.addAll(cross(first, second, call));
      }
      case POWER -> terms = power(call, terms(left, Role.CROSSED), Literals.number(right));
      case DIVIDE, IN, OR ->
          throw call.error(
              "'%s' cannot join terms; put a computation in I(), and write nested terms as a + a:b and a random intercept as (1 | group)"
                  .formatted(call.operation().symbol));
      default -> terms = variable(call);
    }
    return withinLimit(terms, call);
  }

  private Set<BitSet> variable(Expr node) {
    if (node.names().isEmpty() && node.analyses().isEmpty()) {
      throw node.error(
          "this term names no column; write a column without quotes, or in `backticks`");
    }
    if (numbers.putIfAbsent(node.label(), variables.size()) == null) {
      Expression.checked(node.is(Operation.SPLINE) ? Spline.of(0, (Call) node).argument() : node);
      variables.add(node);
    }
    BitSet term = new BitSet();
    term.set(Objects.requireNonNull(numbers.get(node.label())));
    return new LinkedHashSet<>(List.of(term));
  }

  private Set<BitSet> special(Call call, Role role) {
    if (role != Role.ADDED) {
      throw call.error("this can only be added to the other terms, and not crossed or removed");
    }
    if (call.is(Operation.OR)) {
      if (!call.arguments().get(0).label().equals("1")) {
        throw call.error("random slopes are not supported, only a random intercept: (1 | group)");
      }
      Expr group = call.arguments().get(1);
      if (group.is(Operation.DIVIDE) || !groups.isEmpty()) {
        throw group.error(
            "a model has one random intercept at most; for groups within sites, write site + (1 | site:group)");
      }
      addGroups(group);
    } else {
      call.arguments().forEach(Expression::checked);
      specials.putIfAbsent(call.label(), call);
    }
    return new LinkedHashSet<>();
  }

  private void addGroups(Expr node) {
    if (node instanceof Call call && call.is(Operation.COLON)) {
      call.arguments().forEach(this::addGroups);
    } else if (node.names().isEmpty()) {
      throw node.error("this group names no column");
    } else {
      groups.add(Expression.checked(node));
    }
  }

  private Set<BitSet> power(Call call, Set<BitSet> base, double exponent) {
    if (exponent < 1 || exponent != Math.rint(exponent) || base.size() == 1) {
      throw call.error(
          "between terms, ^ crosses them, as in (a + b + c)^2; write a power as I(x^2)");
    }
    Set<BitSet> terms = base;
    for (int k = 1; k < Math.min(exponent, base.size()); k++) {
      terms = cross(base, terms, call);
    }
    return terms;
  }

  private Set<BitSet> cross(Set<BitSet> first, Set<BitSet> second, Call call) {
    products += first.size() * second.size();
    if (products > MOST_PRODUCTS) {
      throw call.error(
          "this takes more than the limit of "
              + Text.count(MOST_PRODUCTS, "product")
              + " of terms");
    }
    Set<BitSet> terms = new LinkedHashSet<>();
    for (BitSet one : first) {
      for (BitSet other : second) {
        BitSet both = (BitSet) one.clone();
        both.or(other);
        terms.add(both);
      }
      withinLimit(terms, call);
    }
    return terms;
  }

  private static Set<BitSet> withinLimit(Set<BitSet> terms, Call call) {
    if (terms.size() > ModelColumns.MOST) {
      throw call.error(
          "this expands to more than the limit of " + Text.count(ModelColumns.MOST, "column"));
    }
    return terms;
  }
}
