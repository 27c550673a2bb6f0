package io.saddlemesh.optim.subproblem;

import java.util.List;
import java.util.TreeSet;

/**
 * The sum of some {@link PiecewiseQuadratic}s, cut at their knots into segments on each of which it
 * is quadratic.
 */
public final class PiecewiseQuadraticSum {
  private final PiecewiseQuadratic[] terms;
  private final double[] ends;
  private final double[] anchors;
  private final double[] slopes;
  private final double[] curvatures;

  public PiecewiseQuadraticSum(List<PiecewiseQuadratic> parts) {
    terms = parts.toArray(new PiecewiseQuadratic[0]);
    TreeSet<Double> knots =
        new TreeSet<>(List.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    for (PiecewiseQuadratic term : terms) {
      knots.add(term.firstKnot() + 0.0);
      knots.add(term.lastKnot() + 0.0);
    }
    ends = new double[knots.size()];
    int count = 0;
    for (double knot : knots) {
      ends[count++] = knot;
    }
    anchors = new double[count - 1];
    slopes = new double[count - 1];
    curvatures = new double[count - 1];
    for (int s = 0; s < count - 1; s++) {
      anchors[s] = s == 0 ? 0 : ends[s];
      slopes[s] = rightSlope(ends[s]);
      for (PiecewiseQuadratic term : terms) {
        if (term.firstKnot() <= ends[s] && ends[s + 1] <= term.lastKnot()) {
          curvatures[s] += 1 / (2 * term.a());
        }
      }
    }
  }

  double start(int segment) {
    return ends[segment];
  }

  double end(int segment) {
    return ends[segment + 1];
  }

  double curvature(int segment) {
    return curvatures[segment];
  }

  /** The slope at x of a segment's quadratic plus l1·|x|. Unless l1 is 0, zero must be a knot. */
  double slope(int segment, double x, double l1) {
    return slopes[segment]
        + curvatures[segment] * (x - anchors[segment])
        + (ends[segment] < 0 ? -l1 : l1);
  }

  public double leftSlope(double x) {
    double sum = 0;
    for (PiecewiseQuadratic term : terms) {
      sum += term.leftSlope(x);
    }
    return sum;
  }

  public double rightSlope(double x) {
    double sum = 0;
    for (PiecewiseQuadratic term : terms) {
      sum += term.rightSlope(x);
    }
    return sum;
  }
}
