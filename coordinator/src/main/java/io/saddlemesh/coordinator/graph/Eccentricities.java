package io.saddlemesh.coordinator.graph;

/**
 * The diameter of a connected graph, and a vertex of least eccentricity.
 *
 * <p>A search from s bounds the eccentricity of every v: max(d, e − d) ≤ e(v) ≤ e + d, where e =
 * e(s) and d = d(s, v). Only the vertices whose bounds still allow a new least or greatest
 * eccentricity are searched from, which on most graphs is a small share of them. On a large random
 * graph it is not, and the searches stop early with the best centre so far.
 *
 * @param diameter an upper bound, unless {@code exact}
 * @param radius the eccentricity of the centre
 */
record Eccentricities(int diameter, int centre, int radius, boolean exact) {
  /** A few seconds' work, and enough for every graph with 10,000 vertices and 25,000 edges. */
  private static final long MOST_EDGE_VISITS = 500_000_000;

  static Eccentricities of(Adjacency graph, int edges) {
    return within(graph, MOST_EDGE_VISITS / Math.max(1, 2L * edges));
  }

  static Eccentricities within(Adjacency graph, long mostSearches) {
    int size = graph.size();
    return isRing(graph)
        ? new Eccentricities(size / 2, 0, size / 2, true)
        : new Search(graph).run(mostSearches);
  }

  /** On a ring the bounds rule out no vertex. */
  private static boolean isRing(Adjacency graph) {
    for (int i = 0; i < graph.size(); i++) {
      if (graph.neighbours(i).length != 2) {
        return false;
      }
    }
    return true;
  }

  private static final class Search {
    private final Adjacency graph;
    private final int[] lower;
    private final int[] upper;
    private final int[] distance;
    private final int[] open;
    private int openCount;
    private int diameter;
    private int centre;
    private int radius = Integer.MAX_VALUE;

    Search(Adjacency graph) {
      this.graph = graph;
      openCount = graph.size();
      lower = new int[openCount];
      upper = new int[openCount];
      distance = new int[openCount];
      open = new int[openCount];
      for (int i = 0; i < openCount; i++) {
        upper[i] = Integer.MAX_VALUE;
        open[i] = i;
      }
    }

    Eccentricities run(long mostSearches) {
      int[] queue = new int[graph.size()];
      for (long done = 0; openCount > 0 && done < mostSearches; done++) {
        int source = choose(done % 2 == 1);
        int eccentricity = distance[graph.farthest(source, distance, queue)];
        diameter = Math.max(diameter, eccentricity);
        if (eccentricity < radius) {
          radius = eccentricity;
          centre = source;
        }
        tighten(eccentricity);
      }
      int bound = openCount == 0 ? diameter : Math.max(diameter, upper[choose(true)]);
      return new Eccentricities(bound, centre, radius, bound == diameter);
    }

    private int choose(boolean outermost) {
      int best = open[0];
      for (int k = 1; k < openCount; k++) {
        int v = open[k];
        if (outermost ? upper[v] > upper[best] : lower[v] < lower[best]) {
          best = v;
        }
      }
      return best;
    }

    private void tighten(int eccentricity) {
      int kept = 0;
      for (int k = 0; k < openCount; k++) {
        int v = open[k];
        lower[v] = Math.max(lower[v], Math.max(distance[v], eccentricity - distance[v]));
        upper[v] = Math.min(upper[v], eccentricity + distance[v]);
        if (lower[v] < radius || upper[v] > diameter) {
          open[kept++] = v;
        }
      }
      openCount = kept;
    }
  }
}
