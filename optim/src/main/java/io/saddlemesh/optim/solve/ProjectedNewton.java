package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.linalg.Vectors;
import io.saddlemesh.optim.subproblem.ConstraintGroup;
import java.util.ArrayList;
import java.util.List;

/**
 * An active-set Newton method that minimises a {@link SmoothObjective}. Its line search uses
 * derivatives and no function values, so it can go on until the gradient is down to rounding error.
 */
final class ProjectedNewton {
  /** Slopes within this many rounding errors may be as small as they can get. */
  private static final double NOISE_FACTOR = 1e3;

  private static final int MAX_STALLS = 8;
  private static final double MAX_RELATIVE_STEP = 8;

  private final SmoothObjective objective;
  private final List<SmoothObjective.Move> moves = new ArrayList<>();
  private final List<SmoothObjective.Move> entering = new ArrayList<>();
  private double[] point;
  private boolean settled;
  private boolean unbounded;

  /** The largest slope on the face, and among the entering moves, in rounding errors. */
  private double onFace;

  private double offFace;

  private ProjectedNewton(SmoothObjective objective, double[] start) {
    this.objective = objective;
    point = start;
  }

  /** Leaves the objective at the best point found. */
  static ProjectedNewton minimise(SmoothObjective objective, double[] start, int iterations) {
    ProjectedNewton newton = new ProjectedNewton(objective, start);
    objective.moveTo(start);
    newton.findActiveSet();
    for (int left = iterations, stalls = 0;
        left > 0 && stalls < MAX_STALLS && !newton.unbounded;
        left--) {
      double worst = Math.max(newton.onFace, newton.offFace);
      if (!(worst > 1)) {
        break;
      }
      stalls += !newton.step() ? MAX_STALLS / 2 : worst < NOISE_FACTOR ? 1 : 0;
      newton.findActiveSet();
    }
    return newton;
  }

  /** The moves that are open at the final point. */
  List<SmoothObjective.Move> open() {
    return moves;
  }

  boolean converged() {
    return Math.max(onFace, offFace) < NOISE_FACTOR;
  }

  /** Lists the moves on the current face, and in each span the best one that leaves it. */
  private void findActiveSet() {
    moves.clear();
    entering.clear();
    onFace = 0;
    offFace = 0;
    for (SmoothObjective.Span span : objective.spans()) {
      int pivot = span.kind() == ConstraintGroup.Kind.MAXIMUM ? heaviest(span) : -1;
      SmoothObjective.Move best = null;
      double most = 1;
      for (int i = span.from(); i < span.to(); i++) {
        if (i == pivot) {
          continue;
        }
        SmoothObjective.Move move = new SmoothObjective.Move(i, pivot);
        double slope = objective.slope(move);
        if (span.kind() == ConstraintGroup.Kind.EQUALITIES || point[i] > objective.lowerBound(i)) {
          moves.add(move);
          onFace = Math.max(onFace, slope == 0 ? 0 : Math.abs(slope) / objective.error(move));
        } else if (slope < 0 && -slope / objective.error(move) > most) {
          most = -slope / objective.error(move);
          best = move;
        }
      }
      if (best != null) {
        entering.add(best);
        offFace = Math.max(offFace, most);
      }
    }
  }

  private int heaviest(SmoothObjective.Span span) {
    int heaviest = span.from();
    for (int i = span.from(); i < span.to(); i++) {
      heaviest = point[i] > point[heaviest] ? i : heaviest;
    }
    return heaviest;
  }

  /** Takes one step, and says whether it moved the point by more than rounding. */
  private boolean step() {
    int open = moves.size();
    // Leaving a face before its minimum is near can zigzag for ever.
    if (settled || onFace < NOISE_FACTOR) {
      moves.addAll(entering);
    }
    RankRevealingLdl system = objective.curvature(moves);
    double[] rates = direction(system);
    // A move that Newton's direction would take backwards has to wait.
    for (int k = moves.size() - 1; k >= open; k--) {
      if (rates[k] < 0) {
        moves.remove(k);
        system = objective.curvature(moves);
        rates = direction(system);
        k = moves.size();
      }
    }
    double[] before = point;
    LineSearch search = new LineSearch(objective, point, moves, rates);
    point = search.run(firstLength(system, rates));
    settled = search.tookFullStep();
    unbounded = search.isUnbounded();
    for (int i = 0; i < point.length; i++) {
      if (Math.abs(point[i] - before[i]) > Vectors.ROUNDING * Math.abs(before[i])) {
        return true;
      }
    }
    settled = true;
    return false;
  }

  private double[] direction(RankRevealingLdl system) {
    double[] descent = new double[moves.size()];
    double[] errors = new double[moves.size()];
    for (int k = 0; k < descent.length; k++) {
      descent[k] = -objective.slope(moves.get(k));
      errors[k] = objective.error(moves.get(k));
    }
    return system.solve(descent, errors);
  }

  /**
   * Newton's full step, unless that is out of all proportion. Along a null space the objective may
   * level out for good, and a step far onto that plateau would cost every digit.
   */
  private double firstLength(RankRevealingLdl system, double[] rates) {
    double proportionate = 0;
    double full = 0;
    for (int k = 0; k < rates.length; k++) {
      double root = Math.sqrt(system.scale(k));
      proportionate +=
          Math.abs(point[moves.get(k).up()]) * root
              + Math.abs(objective.slope(moves.get(k))) / root;
      full += Math.abs(rates[k]) * root;
    }
    return Math.min(1, MAX_RELATIVE_STEP * proportionate / full);
  }
}
