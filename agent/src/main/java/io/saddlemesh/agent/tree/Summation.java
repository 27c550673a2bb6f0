package io.saddlemesh.agent.tree;

import io.saddlemesh.optim.linalg.Vectors;
import java.util.Arrays;

/** A reduction whose answers are plain sums, of the same shape at every agent. It can be masked. */
public interface Summation extends Reduction {
  @Override
  default double[][] merge(double[][] first, double[][] second) {
    double[][] sum = new double[first.length][];
    Arrays.setAll(sum, k -> Vectors.plus(first[k], 1, second[k]));
    return sum;
  }
}
