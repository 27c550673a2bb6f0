package io.saddlemesh.optim.solve;

import io.saddlemesh.optim.subproblem.ConstraintGroup;
import java.util.List;

/** A convex function with a continuous gradient, over a product of lines, rays and simplices. */
interface SmoothObjective {
  /**
   * The variables {@code from} up to {@code to}, which range as the multipliers of that kind do.
   */
  record Span(ConstraintGroup.Kind kind, int from, int to) {}

  /**
   * A direction in which to move: up in one variable, and down in another of the same simplex.
   *
   * @param down −1 if there is none
   */
  record Move(int up, int down) {}

  List<Span> spans();

  /** The least value of a variable that has one. */
  double lowerBound(int variable);

  /** Sets the current point, at which the other methods evaluate the function. */
  void moveTo(double[] point);

  double slope(Move move);

  /** The rounding error to expect in a slope. */
  double error(Move move);

  /** The second derivatives along some moves. */
  RankRevealingLdl curvature(List<Move> moves);
}
