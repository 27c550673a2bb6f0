package io.saddlemesh.coordinator.graph;

import java.util.Arrays;
import java.util.Random;

/**
 * The least positive and the greatest eigenvalue of a connected graph's unweighted Laplacian.
 *
 * <p>They are the extreme eigenvalues of the tridiagonal matrix that Lanczos' iteration builds on
 * the vectors of zero sum. It needs three vectors only, since lost orthogonality repeats
 * eigenvalues but moves no extreme one. It ends once doubling the steps changes neither value by
 * 0.1%.
 */
record LaplacianSpectrum(double lambda2, double lambdaMax) {
  private static final double SETTLED = 1e-3;
  private static final int FIRST_STEPS = 32;
  private static final long MOST_EDGE_VISITS = 1_000_000_000;

  static LaplacianSpectrum of(Adjacency graph, int edges) {
    if (graph.size() == 1) {
      return new LaplacianSpectrum(0, 0);
    }
    Lanczos lanczos = new Lanczos(graph);
    LaplacianSpectrum last = lanczos.advanceTo(FIRST_STEPS);
    for (int steps = 2 * FIRST_STEPS; (long) steps * edges <= MOST_EDGE_VISITS; steps *= 2) {
      LaplacianSpectrum next = lanczos.advanceTo(steps);
      if (next.lambda2 >= (1 - SETTLED) * last.lambda2
          && next.lambdaMax <= (1 + SETTLED) * last.lambdaMax) {
        return next;
      }
      last = next;
    }
    return last;
  }

  private static final class Lanczos {
    private static final double EXHAUSTED = 1e-9;
    private static final int BISECTIONS = 80;

    private final Adjacency graph;
    private double[] previous;
    private double[] current;
    private double[] diagonal = new double[0];
    private double[] beside = new double[0];
    private double length;
    private int steps;

    /** Starts from the distances to a far vertex, which resemble the slowest mode, plus noise. */
    Lanczos(Adjacency graph) {
      this.graph = graph;
      int size = graph.size();
      int[] distance = graph.distances(graph.farthest(0, new int[size], new int[size]));
      previous = new double[size];
      current = new double[size];
      for (int i = 0; i < size; i++) {
        current[i] = distance[i];
      }
      normalise(current);
      Random noise = new Random(1);
      for (int i = 0; i < size; i++) {
        current[i] += (noise.nextDouble() - 0.5) / Math.sqrt(size);
      }
      normalise(current);
    }

    LaplacianSpectrum advanceTo(int target) {
      diagonal = Arrays.copyOf(diagonal, target);
      beside = Arrays.copyOf(beside, target);
      while (steps < target && (steps == 0 || length > EXHAUSTED)) {
        step();
      }
      return new LaplacianSpectrum(eigenvalue(1), eigenvalue(steps));
    }

    private void step() {
      double[] next = previous;
      double alpha = 0;
      for (int i = 0; i < next.length; i++) {
        double sum = -length * next[i];
        for (int j : graph.neighbours(i)) {
          sum += current[i] - current[j];
        }
        next[i] = sum;
        alpha += sum * current[i];
      }
      for (int i = 0; i < next.length; i++) {
        next[i] -= alpha * current[i];
      }
      diagonal[steps] = alpha;
      beside[steps++] = length;
      length = normalise(next);
      previous = current;
      current = next;
    }

    /** Removes the mean and scales to unit length. Returns the length that was divided by. */
    private static double normalise(double[] vector) {
      double sum = 0;
      for (double value : vector) {
        sum += value;
      }
      double mean = sum / vector.length;
      double squares = 0;
      for (double value : vector) {
        squares += (value - mean) * (value - mean);
      }
      double norm = Math.sqrt(squares);
      double factor = 1 / norm;
      for (int i = 0; i < vector.length; i++) {
        vector[i] = (vector[i] - mean) * factor;
      }
      return norm;
    }

    /** The tridiagonal matrix's eigenvalue of the given rank from 1. None is above N. */
    private double eigenvalue(int rank) {
      double low = 0;
      double high = graph.size();
      for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        if (countBelow(middle) >= rank) {
          high = middle;
        } else {
          low = middle;
        }
      }
      return high;
    }

    /** Sturm's count: the negative pivots of T − shift·I. */
    private int countBelow(double shift) {
      int count = 0;
      double pivot = 1;
      for (int i = 0; i < steps; i++) {
        pivot = diagonal[i] - shift - beside[i] * beside[i] / pivot;
        count += pivot < 0 ? 1 : 0;
      }
      return count;
    }
  }
}
