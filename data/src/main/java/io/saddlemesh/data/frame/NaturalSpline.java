package io.saddlemesh.data.frame;

import io.saddlemesh.optim.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The basis of R's {@code ns}: the cubic B-splines on the knots without the first, projected onto
 * those whose second derivative is 0 at both boundary knots, and continued as straight lines beyond
 * them. The projection is the Q of a Householder factorisation of the two constraints, as in R.
 */
final class NaturalSpline {
  private static final int ORDER = 4;

  /** The knots, with each boundary knot four times. */
  private final double[] knots;

  private final List<double[]> reflections = new ArrayList<>();

  NaturalSpline(double[] distinct) {
    knots = new double[distinct.length + 2 * (ORDER - 1)];
    Arrays.setAll(knots, k -> distinct[Math.max(0, Math.min(distinct.length - 1, k - ORDER + 1))]);
    for (double end : new double[] {knots[0], knots[knots.length - 1]}) {
      double[] normal = reflect(splines(end, 2));
      int pivot = 1 + reflections.size();
      Arrays.fill(normal, 0, pivot, 0);
      double length = Math.sqrt(Vectors.dot(normal, normal));
      normal[pivot] += normal[pivot] < 0 ? -length : length;
      reflections.add(normal);
    }
  }

  /** The value of each column at a point. */
  double[] at(double x) {
    double nearest = Math.max(knots[0], Math.min(knots[knots.length - 1], x));
    double[] values = splines(nearest, 0);
    if (x != nearest) {
      double[] slopes = splines(nearest, 1);
      Arrays.setAll(values, k -> values[k] + (x - nearest) * slopes[k]);
    }
    return Arrays.copyOfRange(reflect(values), 1 + reflections.size(), values.length);
  }

  private double[] reflect(double[] vector) {
    for (double[] normal : reflections) {
      double factor = 2 * Vectors.dot(normal, vector) / Vectors.dot(normal, normal);
      Arrays.setAll(vector, k -> vector[k] - factor * normal[k]);
    }
    return vector;
  }

  /** A derivative of each B-spline at a point within the boundary, by de Boor's recurrence. */
  private double[] splines(double x, int derivative) {
    int count = knots.length - ORDER;
    int interval = ORDER - 1;
    while (interval < count - 1 && x >= knots[interval + 1]) {
      interval++;
    }
    double[] values = new double[count];
    values[interval] = 1;
    for (int degree = 1; degree < ORDER; degree++) {
      boolean differentiates = degree >= ORDER - derivative;
      for (int k = interval - degree + 1; k <= interval; k++) {
        double share = values[k] / (knots[k + degree] - knots[k]);
        values[k - 1] += share * (differentiates ? -degree : knots[k + degree] - x);
        values[k] = share * (differentiates ? degree : x - knots[k]);
      }
    }
    return values;
  }
}
