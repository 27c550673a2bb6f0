package io.saddlemesh.optim.model.penalty;

import io.saddlemesh.optim.conic.ConicProgram;
import io.saddlemesh.optim.linalg.AffineRow;
import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;

/**
 * l1·‖w‖₁ + l2/2·‖w‖² within bounds. Its methods read only the coefficients of a longer array.
 *
 * @param kinked whether there is an l1 term or a bound
 * @param interceptEvery the length of a class's block of variables, if it ends in an intercept,
 *     which the penalty spares; otherwise 0
 */
public record Penalty(
    double l1, double l2, double[] lower, double[] upper, boolean kinked, int interceptEvery) {
  /** The penalty on no coefficient. */
  static final Penalty NONE = new Penalty(0, 0, new double[0], new double[0], false, 0);

  /** One of {@code shares} equal parts of a model's penalty. */
  public static Penalty of(ModelSpec spec, int features, int shares) {
    double[] lower = spec.lower().expand(features);
    double[] upper = spec.upper().expand(features);
    boolean kinked = spec.l1() > 0;
    for (int j = 0; j < features; j++) {
      kinked |= Double.isFinite(lower[j]) || Double.isFinite(upper[j]);
    }
    return new Penalty(spec.l1() / shares, spec.l2() / shares, lower, upper, kinked, 0);
  }

  /** This penalty on each of several blocks, as one on all of their variables. */
  public Penalty repeated(int blocks, boolean intercepts) {
    int width = features() + (intercepts ? 1 : 0);
    double[] below = Vectors.filled(blocks * width, Double.NEGATIVE_INFINITY);
    double[] above = Vectors.filled(blocks * width, Double.POSITIVE_INFINITY);
    for (int block = 0; block < blocks; block++) {
      System.arraycopy(lower, 0, below, block * width, features());
      System.arraycopy(upper, 0, above, block * width, features());
    }
    return new Penalty(l1, l2, below, above, kinked, intercepts ? width : 0);
  }

  /** The same bounds, with other weights on the l1 and l2 terms. */
  public Penalty with(double otherL1, double otherL2) {
    boolean bounded =
        Arrays.stream(lower).anyMatch(Double::isFinite)
            || Arrays.stream(upper).anyMatch(Double::isFinite);
    return new Penalty(otherL1, otherL2, lower, upper, bounded || otherL1 > 0, interceptEvery);
  }

  private boolean spares(int j) {
    return interceptEvery > 0 && (j + 1) % interceptEvery == 0;
  }

  public double l1At(int j) {
    return spares(j) ? 0 : l1;
  }

  public double l2At(int j) {
    return spares(j) ? 0 : l2;
  }

  /** Whether neither a penalty nor a bound depends on a coordinate. */
  public boolean ignores(int j) {
    return l1At(j) == 0
        && l2At(j) == 0
        && Double.isInfinite(lower[j])
        && Double.isInfinite(upper[j]);
  }

  /** Minimises the penalty plus weight/2·w² − rightSide·w in one coordinate. */
  public double minimiser(int j, double weight, double rightSide) {
    double shrunk = rightSide - Vectors.clamp(rightSide, -l1At(j), l1At(j));
    return Vectors.clamp(shrunk / (weight + l2At(j)), lower[j], upper[j]);
  }

  public int features() {
    return lower.length;
  }

  public double value(double[] w) {
    double sum = 0;
    for (int j = 0; j < lower.length; j++) {
      sum += Math.abs(w[j]) * (l1At(j) + l2At(j) / 2 * Math.abs(w[j]));
    }
    return sum;
  }

  public void project(double[] w) {
    for (int j = 0; kinked && j < lower.length; j++) {
      w[j] = Vectors.clamp(w[j], lower[j], upper[j]);
    }
  }

  /** The least subgradient of the l1 term and the bounds in one coordinate. */
  double slopeBelow(int j, double w) {
    return w <= lower[j] ? Double.NEGATIVE_INFINITY : w > 0 ? l1At(j) : -l1At(j);
  }

  /** The greatest such subgradient. */
  double slopeAbove(int j, double w) {
    return w >= upper[j] ? Double.POSITIVE_INFINITY : w < 0 ? -l1At(j) : l1At(j);
  }

  /** The subgradient of the whole penalty in one coordinate that is nearest to the one wanted. */
  public double slopeNear(int j, double w, double wanted) {
    return l2At(j) * w + Vectors.clamp(wanted - l2At(j) * w, slopeBelow(j, w), slopeAbove(j, w));
  }

  /** The first kink or bound met on going up or down from w. */
  double nextKink(int j, double w, boolean up) {
    if (up) {
      return l1At(j) > 0 && w < 0 ? Math.min(0, upper[j]) : upper[j];
    }
    return l1At(j) > 0 && w > 0 ? Math.max(0, lower[j]) : lower[j];
  }

  /** The limit of the penalty at t·d, divided by t. */
  public double recession(double[] d) {
    double slope = 0;
    for (int j = 0; j < lower.length; j++) {
      if (d[j] != 0 && (l2At(j) > 0 || Double.isFinite(d[j] > 0 ? upper[j] : lower[j]))) {
        return Double.POSITIVE_INFINITY;
      }
      slope += l1At(j) * Math.abs(d[j]);
    }
    return slope;
  }

  public void addTo(ConicProgram program) {
    program.addSquaredDistance(l2, new double[features()]);
    for (int j = 0; j < features(); j++) {
      program.addPiecewise(AffineRow.single(j, 1, 0), -l1, l1, 0);
    }
    program.requireBounds(lower, upper);
  }
}
