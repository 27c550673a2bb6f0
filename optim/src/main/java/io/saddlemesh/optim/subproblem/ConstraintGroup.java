package io.saddlemesh.optim.subproblem;

import java.util.ArrayList;
import java.util.List;

/** Constraints whose multipliers range over one simple set. */
public final class ConstraintGroup {
  /** What the members mean. */
  public enum Kind {
    /** Each is zero; the multipliers are free. */
    EQUALITIES,
    /** Each is at most zero; the multipliers are not negative. */
    INEQUALITIES,
    /** Their maximum is a term; the multipliers are not negative and sum to 1. */
    MAXIMUM
  }

  public final Kind kind;
  public final List<Constraint> members = new ArrayList<>();

  public ConstraintGroup(Kind kind) {
    this.kind = kind;
  }

  public void add(Constraint member) {
    if (kind == Kind.MAXIMUM && members.isEmpty()) {
      member.multiplier = 1;
    }
    members.add(member);
  }

  /** Forgets the warm start. */
  public void reset() {
    for (int i = 0; i < members.size(); i++) {
      members.get(i).multiplier = kind == Kind.MAXIMUM && i == 0 ? 1 : 0;
    }
  }

  double largest(double[] x) {
    double largest = Double.NEGATIVE_INFINITY;
    for (Constraint member : members) {
      largest = Math.max(largest, member.value(x));
    }
    return largest;
  }

  boolean allows(double[] x, double error) {
    for (Constraint member : members) {
      double value = member.value(x);
      if (!((kind == Kind.EQUALITIES ? Math.abs(value) : value) <= error * member.size(x))) {
        return false;
      }
    }
    return true;
  }

  /** Adds the slope that the multipliers give at x, and returns the ε of that slope. */
  public double addSlope(double[] x, double[] slope) {
    double top = kind == Kind.MAXIMUM ? largest(x) : 0;
    double epsilon = 0;
    for (Constraint member : members) {
      if (member.multiplier != 0) {
        member.addSlope(x, slope);
        epsilon += Math.max(0, member.multiplier * (top - member.value(x)));
      }
    }
    return epsilon;
  }
}
