package io.saddlemesh.optim.model.likelihood;

import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Sums of vectors over ranges of places, in logarithmic time. Running sums would be faster, but
 * they subtract, and so lose the small terms that follow a large one. With n places, node k has the
 * children 2k and 2k + 1, and the nodes from n on are the places.
 */
final class SegmentTree {
  private final int places;
  private final int width;
  private final double[][] nodes;

  /** A tree of zeros, for {@link #add} and then {@link #totals}. */
  SegmentTree(int places, int width) {
    this.places = places;
    this.width = width;
    nodes = new double[2 * places][width];
  }

  /** A tree of one vector for each place, for {@link #sum}. */
  SegmentTree(double[][] values) {
    this(values.length, values.length == 0 ? 0 : values[0].length);
    System.arraycopy(values, 0, nodes, places, places);
    for (int k = places - 1; k > 0; k--) {
      nodes[k] = Vectors.plus(nodes[2 * k], 1, nodes[2 * k + 1]);
    }
  }

  /** Visits the nodes that together cover the places from one up to, but without, another. */
  private void cover(int from, int to, IntConsumer visitor) {
    for (int low = from + places, high = to + places; low < high; low /= 2, high /= 2) {
      if (low % 2 == 1) {
        visitor.accept(low++);
      }
      if (high % 2 == 1) {
        visitor.accept(--high);
      }
    }
  }

  void add(int from, int to, double factor, double[] vector) {
    cover(from, to, k -> Vectors.addTo(nodes[k], factor, vector));
  }

  /** What has been added at each place. The tree is of no further use. */
  double[][] totals() {
    for (int k = 2; k < nodes.length; k++) {
      Vectors.addTo(nodes[k], 1, nodes[k / 2]);
    }
    return Arrays.copyOfRange(nodes, places, nodes.length);
  }

  double[] sum(int from, int to) {
    double[] sum = new double[width];
    cover(from, to, k -> Vectors.addTo(sum, 1, nodes[k]));
    return sum;
  }
}
