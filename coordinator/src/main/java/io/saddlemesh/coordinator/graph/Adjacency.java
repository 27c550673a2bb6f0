package io.saddlemesh.coordinator.graph;

import io.saddlemesh.coordinator.graph.Graph.Edge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The neighbours of each vertex in rising order, and the searches that run over them. */
final class Adjacency {
  private static final int UNSEEN = -1;

  private final int[][] neighbours;
  private final double[][] weights;

  /** The neighbours along the undirected edges of a graph. */
  Adjacency(Graph graph) {
    this(graph.names().size(), GraphSequence.bothWays(graph.edges()));
  }

  /** The vertices to which an arc leads from each vertex. */
  Adjacency(int size, List<Edge> edges) {
    int[] degree = new int[size];
    for (Edge edge : edges) {
      degree[edge.from()]++;
    }
    // Each entry packs a neighbour above the number of its edge, so that sorting keeps them paired.
    long[][] ends = new long[size][];
    for (int i = 0; i < size; i++) {
      ends[i] = new long[degree[i]];
    }
    for (int e = 0; e < edges.size(); e++) {
      Edge edge = edges.get(e);
      ends[edge.from()][--degree[edge.from()]] = ((long) edge.to() << 32) | e;
    }
    neighbours = new int[size][];
    weights = new double[size][];
    for (int i = 0; i < size; i++) {
      Arrays.sort(ends[i]);
      neighbours[i] = new int[ends[i].length];
      weights[i] = new double[ends[i].length];
      for (int k = 0; k < ends[i].length; k++) {
        neighbours[i][k] = (int) (ends[i][k] >>> 32);
        weights[i][k] = edges.get((int) ends[i][k]).weight();
      }
    }
  }

  int size() {
    return neighbours.length;
  }

  int[] neighbours(int vertex) {
    return neighbours[vertex];
  }

  /** Where a neighbour stands among those of a vertex. */
  int position(int vertex, int neighbour) {
    return Arrays.binarySearch(neighbours[vertex], neighbour);
  }

  double[] weights(int vertex) {
    return weights[vertex];
  }

  /** The distance from a vertex to each other one, which is negative if no path leads there. */
  int[] distances(int source) {
    int[] distance = new int[size()];
    farthest(source, distance, new int[size()]);
    return distance;
  }

  /** Fills in the distances from a vertex of a connected graph, and returns the farthest vertex. */
  int farthest(int source, int[] distance, int[] queue) {
    Arrays.fill(distance, UNSEEN);
    return queue[search(source, distance, queue) - 1];
  }

  /** The vertices of each component. */
  List<int[]> components() {
    int[] distance = new int[size()];
    int[] queue = new int[size()];
    Arrays.fill(distance, UNSEEN);
    List<int[]> components = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      if (distance[i] == UNSEEN) {
        components.add(Arrays.copyOf(queue, search(i, distance, queue)));
      }
    }
    return components;
  }

  /** Searches the unseen vertices breadth first, and returns how many it has put in the queue. */
  private int search(int source, int[] distance, int[] queue) {
    distance[source] = 0;
    queue[0] = source;
    int reached = 1;
    for (int next = 0; next < reached && reached < queue.length; next++) {
      int vertex = queue[next];
      int beyond = distance[vertex] + 1;
      for (int neighbour : neighbours[vertex]) {
        if (distance[neighbour] == UNSEEN) {
          distance[neighbour] = beyond;
          queue[reached++] = neighbour;
        }
      }
    }
    return reached;
  }
}
