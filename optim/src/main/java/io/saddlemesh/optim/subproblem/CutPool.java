package io.saddlemesh.optim.subproblem;

import io.saddlemesh.common.StateReader;
import io.saddlemesh.common.StateWriter;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Comparator;
import java.util.List;

/**
 * A bounded pool of linear minorants. When it is full, the one that has been idle longest goes; if
 * all are in use, the two lightest merge, which leaves the current solution as it is.
 */
public final class CutPool {
  private static final int MAX_CUTS = 200;

  final ConstraintGroup group;
  private final int capacity;

  CutPool(ConstraintGroup.Kind kind, int dimension) {
    group = new ConstraintGroup(kind);
    capacity = Math.min(MAX_CUTS, 30 + 3 * dimension);
  }

  void add(LinearConstraint cut) {
    List<Constraint> members = group.members;
    // A stable sort: idle cuts stay in the order in which they fell idle.
    members.sort(Comparator.comparingDouble(member -> member.multiplier));
    if (members.size() == capacity) {
      LinearConstraint lightest = (LinearConstraint) members.remove(0);
      if (lightest.multiplier > 0) {
        members.set(0, merge(lightest, (LinearConstraint) members.get(0)));
      }
    }
    group.add(cut);
  }

  private static LinearConstraint merge(LinearConstraint first, LinearConstraint second) {
    double total = first.multiplier + second.multiplier;
    double share = first.multiplier / total;
    double[] normal = Vectors.plus(Vectors.times(share, first.normal), 1 - share, second.normal);
    LinearConstraint merged =
        new LinearConstraint(normal, share * first.offset + (1 - share) * second.offset);
    merged.multiplier = total;
    return merged;
  }

  /** Writes the cuts without their multipliers. */
  public void save(StateWriter out) {
    out.putInt(group.members.size());
    for (Constraint member : group.members) {
      out.putDoubles(((LinearConstraint) member).normal);
      out.putDouble(((LinearConstraint) member).offset);
    }
  }

  public void restore(StateReader in) {
    group.members.clear();
    for (int count = in.getInt(); count > 0; count--) {
      group.add(new LinearConstraint(in.getDoubles(), in.getDouble()));
    }
  }
}
