package io.saddlemesh.optim.subproblem;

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

  /** A pool's cuts without their multipliers, as a checkpoint holds them. */
  public record Saved(List<Plane> planes) {}

  /** The normal and the offset of one cut. */
  public record Plane(double[] normal, double offset) {}

  public Saved saved() {
    return new Saved(
        group.members.stream()
            .map(LinearConstraint.class::cast)
            .map(cut -> new Plane(cut.normal, cut.offset))
            .toList());
  }

  public void restore(Saved saved) {
    group.members.clear();
    saved
        .planes()
        .forEach(plane -> group.add(new LinearConstraint(plane.normal(), plane.offset())));
  }
}
