package io.saddlemesh.agent.metric;

import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;

/**
 * A substitute curvature for max-affine terms. They are piecewise linear and have no curvature, but
 * the metric must still reflect their units. In each coordinate, the substitute is the sum of their
 * mean squared slopes, divided by the mean distance between their pieces. The slopes of norm terms
 * are included, so that no coordinate gets a weight far too small for those terms.
 */
final class MaxAffineScaling {
  private double[] squares = {};
  private double everywhere;
  private double width;
  private double terms;

  static MaxAffineScaling of(double[] packed) {
    MaxAffineScaling slopes = new MaxAffineScaling();
    slopes.everywhere = packed[0];
    slopes.width = packed[1];
    slopes.terms = packed[2];
    slopes.squares = Arrays.copyOfRange(packed, 3, packed.length);
    return slopes;
  }

  double[] packed() {
    double[] packed = Arrays.copyOf(new double[] {everywhere, width, terms}, 3 + squares.length);
    System.arraycopy(squares, 0, packed, 3, squares.length);
    return packed;
  }

  void addPieces(double[] meanSquares, double spread) {
    addSquares(meanSquares);
    width += spread;
    terms++;
  }

  void addNorm(double slope) {
    everywhere += slope * slope;
  }

  void add(MaxAffineScaling other) {
    addSquares(other.squares);
    everywhere += other.everywhere;
    width += other.width;
    terms += other.terms;
  }

  /**
   * Adds the substitute curvature to the weights. If all pieces meet at zero, they give only the
   * ratios between coordinates, which are used only when there is no other curvature.
   */
  void addTo(double[] weights) {
    if (width > 0 || Arrays.stream(weights).allMatch(weight -> weight == 0)) {
      for (int j = 0; j < squares.length; j++) {
        weights[j] += (squares[j] + everywhere) / (width > 0 ? width / terms : 1);
      }
    }
  }

  private void addSquares(double[] more) {
    if (more.length > 0) {
      squares = Arrays.copyOf(squares, more.length);
      Vectors.addTo(squares, 1, more);
    }
  }
}
